import { once } from "node:events";
import { type Command, expectOperands, type Invocation, portOf } from "../command.ts";
import { concerning } from "../failure.ts";
import type { Reporter } from "../terminal.ts";

const DEFAULT_PORT = 8787;
const LOOPBACK = "127.0.0.1";

async function serve(invocation: Invocation, reporter: Reporter): Promise<void> {
  expectOperands(invocation, 0, "serve only options");
  const { flags } = invocation;
  const [host, data] = [flags.get("host") ?? LOOPBACK, flags.get("data")];
  const port = portOf(invocation) ?? DEFAULT_PORT;

  const { startServer } = await import("../../server/index.ts");
  const server = await concerning(`Cannot serve on ${host}:${port}`, () =>
    startServer({ host, port, data, environment: process.env }),
  );
  const stopped = Promise.race([once(process, "SIGINT"), once(process, "SIGTERM")]);
  if (data === undefined && (process.env.API_TOKEN || process.env.WEBHOOK_SECRET)) {
    reporter.warn(["Without --data, stored scenes and queued jobs are lost when the server stops."]);
  }
  reporter.status(`Ready on ${server.url}`);
  await stopped;
  await server.stop();
  // A request that is still waiting for another server must not hold the process.
  process.exit(0);
}

export const command: Command = {
  head: `Runs the service on this machine, with no Cloudflare account.

Usage:
  excaledge serve [--port N] [--host ADDRESS] [--data FOLDER]

Its settings, such as API_TOKEN, are environment variables. It logs a line of JSON for each request.`,
  examples: `  excaledge serve
  API_TOKEN=secret excaledge serve --host 0.0.0.0 --data /var/lib/excaledge`,
  flags: {
    port: { short: "p", value: "number", description: `The port; 0 takes a free one (default ${DEFAULT_PORT})` },
    host: { value: "address", description: `The address to listen on (default ${LOOPBACK})` },
    data: { value: "folder", description: "Where stored scenes and queued jobs are kept" },
  },
  needsNoOperands: true,
  run: serve,
};

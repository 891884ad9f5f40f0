import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, rm } from "node:fs/promises";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { OFFLINE } from "./offline.ts";

const ROOT = fileURLToPath(new URL("../../..", import.meta.url));

/** A loopback server that answers through a function from `Request` to `Response`. */
export async function serve(answer) {
  const server = createServer(async (incoming, outgoing) => {
    const chunks = await incoming.toArray();
    const body = chunks.length > 0 ? Buffer.concat(chunks) : undefined;
    const { method, headers } = incoming;
    const response = await answer(new Request(`http://${headers.host}${incoming.url}`, { method, headers, body }));
    outgoing.writeHead(response.status, Object.fromEntries(response.headers));
    outgoing.end(Buffer.from(await response.arrayBuffer()));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const stop = () => {
    server.closeAllConnections();
    server.close();
  };
  return { url: `http://127.0.0.1:${server.address().port}`, stop };
}

/** Real `wrangler dev` on a free port, with empty storage. */
export async function startDevServer(variables = {}, { inspectorPort = 0 } = {}) {
  const state = await mkdtemp(join(tmpdir(), "excaledge-dev-"));
  const flags = ["--ip", "127.0.0.1", "--port", "0", "--inspector-port", String(inspectorPort), "--persist-to", state];
  const vars = Object.entries(variables).flatMap(([name, value]) => ["--var", `${name}:${value}`]);
  const server = await launch(["node_modules/wrangler/bin/wrangler.js", "dev", ...flags, ...vars], OFFLINE);
  return {
    ...server,
    stop: () => server.stop().then(() => rm(state, { recursive: true, force: true, maxRetries: 5 })),
  };
}

/** The built command's `serve`, on a free port. */
export async function startNodeServer(variables = {}, flags = []) {
  const { COMMAND } = await import("../../node/cli/support.ts");
  return launch([COMMAND, "serve", "--port", "0", ...flags], variables);
}

export const HOSTS = { workerd: startDevServer, node: startNodeServer };

async function launch(args, variables) {
  const env = { ...process.env, ...variables, NO_COLOR: "1" };
  const child = spawn(process.execPath, args, { cwd: ROOT, env, stdio: ["ignore", "pipe", "pipe"] });
  const exited = once(child, "exit");
  let output = "";
  const url = await new Promise((resolve, reject) => {
    const listen = (text) => {
      output += text;
      if (text.includes("Ready on")) resolve(/Ready on (http\S+)/.exec(output)[1]);
    };
    child.stdout.on("data", listen);
    child.stderr.on("data", listen);
    exited.then(() => reject(new Error(`The server ended:\n${output}`)));
  });
  const stop = async (signal = "SIGTERM") => {
    child.kill(signal);
    return (await exited)[0];
  };
  return { url, stop, output: () => output };
}

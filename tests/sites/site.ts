// Builds and serves one copy of an example.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { serve } from "@hono/node-server";
import { serveStatic } from "@hono/node-server/serve-static";
import { Hono } from "hono";
import { ROOT, run } from "../package/machine.ts";

const QUIET = {
  ASTRO_TELEMETRY_DISABLED: "1",
  ASTRO_DISABLE_UPDATE_CHECK: "true",
  NEXT_TELEMETRY_DISABLED: "1",
  NO_UPDATE_NOTIFIER: "1",
  NO_COLOR: "1",
};
const MAX_TRIES = 240;

const commandOf = (site, [generator, ...args]) => [join(site.folder, "node_modules/.bin", generator), ...args];

export const lockOf = (name) => join(import.meta.dirname, `locks/${name}.json`);

export function copySite({ folders, folder }) {
  const filter = (path) => !/(?:node_modules|package-lock\.json)$/.test(path);
  for (const each of folders) cpSync(join(ROOT, each), folder, { recursive: true, filter });
}

export function build(site) {
  run(site.folder, site.node, commandOf(site, site.build), QUIET);
}

/** Tries until `attempt` no longer throws. */
export async function eventually(attempt) {
  for (let tries = 1; ; tries++) {
    try {
      return await attempt();
    } catch (error) {
      if (tries === MAX_TRIES) throw error;
      await sleep(250);
    }
  }
}

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** Serves the built files while `use` has their URL. */
export async function serving(site, use) {
  const root = join(site.folder, site.outputs[0]);
  const app = new Hono().use(
    "/docs/*",
    serveStatic({ root, rewriteRequestPath: (path) => path.slice("/docs".length) }),
  );
  const server = serve({ fetch: app.fetch, hostname: "127.0.0.1", port: 0, overrideGlobalObjects: false });
  await once(server, "listening");
  try {
    await use(`http://127.0.0.1:${server.address().port}/docs/`);
  } finally {
    server.close().closeAllConnections();
  }
}

/** Runs the generator's dev server while `use` has its URL and a way to read its log. */
export async function developing(site, use) {
  const port = await freePort();
  const server = spawn(site.node, [...commandOf(site, site.dev), "--host", "127.0.0.1", "--port", String(port)], {
    cwd: site.folder,
    env: { PATH: process.env.PATH, HOME: process.env.HOME, ...QUIET },
  });
  const exited = once(server, "exit");
  let log = "";
  for (const stream of [server.stdout, server.stderr]) stream.on("data", (text) => (log += text));
  const url = `http://127.0.0.1:${port}/docs/`;
  try {
    await eventually(() => fetch(url));
    await use(url, () => log);
  } catch (error) {
    throw new Error(`${error.message}\n${log}`);
  } finally {
    server.kill();
    await exited;
  }
}

/** While `use` runs, it can save edits of the file's first text, by rename as many editors do. */
export async function editing(site, file, use) {
  const path = join(site.folder, file);
  const original = readFileSync(path, "utf8");
  const save = (edit) => {
    writeFileSync(`${path}.saving`, edit(original));
    renameSync(`${path}.saving`, path);
  };
  try {
    await use(save);
  } finally {
    save((text) => text);
  }
}

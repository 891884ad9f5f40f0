// Builds and serves one copy of an example.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, renameSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { run } from "../package/machine.ts";

const QUIET = { ASTRO_TELEMETRY_DISABLED: "1", ASTRO_DISABLE_UPDATE_CHECK: "true", NO_COLOR: "1" };
const MAX_TRIES = 240;

const generatorOf = (site) => join(site.folder, "node_modules/.bin", site.example);

export function build(site) {
  run(site.folder, site.node, [generatorOf(site), "build"], QUIET);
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

/** Runs the generator's `dev` or `preview` server while `use` has its URL and a way to read its log. */
export async function serving(site, command, use) {
  const port = await freePort();
  const server = spawn(site.node, [generatorOf(site), command, "--host", "127.0.0.1", "--port", String(port)], {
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

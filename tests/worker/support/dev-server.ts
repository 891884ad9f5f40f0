import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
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

/** Changes to wrangler.toml, one for each Worker to be run. */
const LAYOUTS = {
  /** As earlier releases were deployed. */
  alone: ({ kv_namespaces }) => [
    { kv_namespaces: [{ binding: "FONTS" }, ...kv_namespaces], durable_objects: undefined, exports: undefined },
  ],
  /** The objects have an isolate of their own. The Worker has wasm only if the variable HAS_WASM is set. */
  split: ({ durable_objects: { bindings } }) => [
    {
      main: join(ROOT, "tests/worker/support/split/front.ts"),
      durable_objects: { bindings: [{ ...bindings[0], script_name: "objects" }] },
      exports: undefined,
    },
    { main: join(ROOT, "tests/worker/support/split/objects.ts"), name: "objects", queues: undefined },
  ],
};

async function configFlags(layout, folder) {
  if (!layout) return [];
  const { experimental_readRawConfig } = await import("wrangler");
  const { rawConfig } = experimental_readRawConfig({ config: join(ROOT, "wrangler.toml") });
  const paths = {
    main: join(ROOT, rawConfig.main),
    assets: { ...rawConfig.assets, directory: join(ROOT, rawConfig.assets.directory) },
  };
  const alias = Object.fromEntries(
    Object.entries(rawConfig.alias).map(([from, to]) => [from, join(ROOT, "node_modules", to)]),
  );
  const flags = LAYOUTS[layout](rawConfig).map(async (changes, index) => {
    const path = join(folder, `wrangler-${index}.json`);
    await writeFile(path, JSON.stringify({ ...rawConfig, ...paths, alias, ...changes }));
    return ["--config", path];
  });
  return (await Promise.all(flags)).flat();
}

/** Real `wrangler dev` on a free port, with empty storage. */
export async function startDevServer(variables = {}, { inspectorPort = 0, layout } = {}) {
  const state = await mkdtemp(join(tmpdir(), "excaledge-dev-"));
  const flags = ["--ip", "127.0.0.1", "--port", "0", "--inspector-port", String(inspectorPort), "--persist-to", state];
  flags.push(...(await configFlags(layout, state)));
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

export const HOSTS = {
  "workerd with objects": (variables) => startDevServer(variables, { layout: "split" }),
  "workerd alone": (variables) => startDevServer(variables, { layout: "alone" }),
  node: startNodeServer,
};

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

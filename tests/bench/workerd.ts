// The Worker under `wrangler dev`, rendering by itself as an object would.
import { startDevServer } from "../worker/support/dev-server.ts";
import { freePort, inspect, TRACE_FLAGS } from "./inspector.ts";

let padding = 0;

/** A scene's bytes with other trailing whitespace each time, so that no cache knows them. */
function unseen(bytes) {
  return Buffer.concat([bytes, Buffer.from((padding++).toString(2).replaceAll("0", " ").replaceAll("1", "\n"))]);
}

export async function timed(url, cache, body) {
  const started = performance.now();
  const response = await fetch(url, { method: body ? "POST" : "GET", body });
  const { byteLength } = await response.arrayBuffer();
  if (!response.ok || response.headers.get("X-Cache") !== cache || byteLength === 0) {
    throw new Error(`${url} gave ${response.status} with X-Cache ${response.headers.get("X-Cache")}.`);
  }
  return performance.now() - started;
}

export async function withWorker(work, v8Flags = []) {
  // Miniflare passes these on to workerd.
  process.env.MINIFLARE_WORKERD_V8_FLAGS = v8Flags.join(" ");
  const inspectorPort = await freePort();
  const server = await startDevServer(
    { RATE_LIMIT: "off", ALLOWED_HOSTS: "127.0.0.1" },
    { inspectorPort, layout: "alone" },
  );
  const render = (bytes, target) => timed(`${server.url}/render.${target}`, "MISS", unseen(bytes));
  try {
    return await work({ server, render, inspectorPort });
  } finally {
    await server.stop();
  }
}

/** As `withWorker`, with a reader of its memory. */
export function withInspector(work, v8Flags = []) {
  return withWorker(
    async (worker) => {
      const inspector = await inspect(worker);
      const peakOf = async (run) => {
        await inspector.retainedMegabytes();
        return (await inspector.peaksOf(run)).all;
      };
      return work({ ...worker, inspector, peakOf }).finally(inspector.close);
    },
    [...TRACE_FLAGS, ...v8Flags],
  );
}

export function sixAtOnce(run) {
  return Promise.all(Array.from({ length: 6 }, run));
}

export async function repeat(count, run) {
  const results = [];
  for (let index = 0; index < count; index++) results.push(await run(index));
  return results;
}

/** The four scenes whose element counts are nearest 100. */
export function typicalOf(scenes) {
  const distance = ({ bytes }) => Math.abs(JSON.parse(bytes).elements.length - 100);
  return scenes.toSorted((a, b) => distance(a) - distance(b)).slice(0, 4);
}

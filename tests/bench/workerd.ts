// The Worker under `wrangler dev`: time per request, cold start and memory.
import { setTimeout as sleep } from "node:timers/promises";
import { FORMATS } from "../../shared-render/index.ts";
import { median } from "../support/statistics.ts";
import { serve, startDevServer } from "../worker/support/dev-server.ts";
import { freePort, inspect } from "./inspector.ts";
import { largestInputs } from "./largest-inputs.ts";

const MEMORY_TARGET = 100;
let padding = 0;

/** A scene's bytes with other trailing whitespace each time, so that no cache knows them. */
function unseen(bytes) {
  return Buffer.concat([bytes, Buffer.from((padding++).toString(2).replaceAll("0", " ").replaceAll("1", "\n"))]);
}

async function timed(url, cache, body) {
  const started = performance.now();
  const response = await fetch(url, { method: body ? "POST" : "GET", body });
  const { byteLength } = await response.arrayBuffer();
  if (!response.ok || response.headers.get("X-Cache") !== cache || byteLength === 0) {
    throw new Error(`${url} gave ${response.status} with X-Cache ${response.headers.get("X-Cache")}.`);
  }
  return performance.now() - started;
}

async function withWorker(work) {
  const inspectorPort = await freePort();
  const server = await startDevServer({ RATE_LIMIT: "off", ALLOWED_HOSTS: "127.0.0.1" }, { inspectorPort });
  const render = (bytes, target) => timed(`${server.url}/render.${target}`, "MISS", unseen(bytes));
  try {
    return await work({ server, render, inspectorPort });
  } finally {
    await server.stop();
  }
}

async function repeat(count, run) {
  const results = [];
  for (let index = 0; index < count; index++) results.push(await run(index));
  return results;
}

/** The four scenes whose element counts are nearest 100. */
function typicalOf(scenes) {
  const distance = ({ bytes }) => Math.abs(JSON.parse(bytes).elements.length - 100);
  return scenes.toSorted((a, b) => distance(a) - distance(b)).slice(0, 4);
}

/** The mean of the times in the Worker's own last log lines. They include waiting, so they are no less than its CPU. */
async function loggedMilliseconds(server, count) {
  await sleep(500);
  const times = [...server.output().matchAll(/"milliseconds":(\d+)/g)].slice(-count).map((match) => Number(match[1]));
  return times.reduce((sum, time) => sum + time) / count;
}

export async function workerTimes(scenes) {
  const typical = typicalOf(scenes);
  const starts = await repeat(5, () =>
    withWorker(async ({ server, render }) => {
      // Wrangler's own proxy starts on the first request.
      await timed(`${server.url}/health`, null);
      const first = await render(typical[0].bytes, "svg");
      return { first, warm: median((await repeat(60, () => render(typical[0].bytes, "svg"))).slice(30)) };
    }),
  );
  const warm = median(starts.map((start) => start.warm));
  const origin = await serve(() => new Response(typical[0].bytes));
  const measures = await withWorker(async ({ server, render }) => {
    await repeat(300, (index) => render(typical[index % typical.length].bytes, "svg"));
    const inWorker = await loggedMilliseconds(server, 200);
    const link = `${server.url}/render.svg?url=${origin.url}/scene.excalidraw`;
    await timed(link, "MISS");
    const pairs = await repeat(500, async () => [await timed(`${server.url}/health`, null), await timed(link, "HIT")]);
    const [health, hit] = [0, 1].map((side) => median(pairs.map((pair) => pair[side])));
    return [
      { measure: "100-element SVG inside workerd, ms", value: inWorker, atMost: 10 },
      { measure: "/health, ms", value: health },
      { measure: "cache hit over /health", value: hit / health, atMost: 2 },
    ];
  }).finally(origin.stop);
  return [
    ...measures,
    { measure: "warm SVG over HTTP, ms", value: warm },
    { measure: "first SVG over HTTP, ms", value: median(starts.map(({ first }) => first)), atMost: 5 * warm + 50 },
  ];
}

export function workerMemory(scenes) {
  return withWorker(async ({ render, inspectorPort }) => {
    const inspector = await inspect(inspectorPort);
    const peakOf = async (work) => {
      await inspector.retainedMegabytes();
      return inspector.peakMegabytes(work);
    };
    const [typical] = typicalOf(scenes);
    await render(typical.bytes, "svg");
    const instancesForSvg = await inspector.wasmInstances();

    const peaks = [];
    for (const { name, bytes } of scenes) {
      const times = [];
      const megabytes = await peakOf(async () => {
        for (const format of FORMATS) times.push(await render(bytes, format));
      });
      peaks.push({ name, bytes, megabytes, ms: Math.max(...times) });
    }
    const [worst] = peaks.toSorted((a, b) => b.megabytes - a.megabytes);
    const heaviest = peaks.toSorted((a, b) => b.ms - a.ms).slice(0, 8);
    const largest = await peakOf(() => render(heaviest[0].bytes, "png?scale=100"));
    const together = await peakOf(() => Promise.all(heaviest.map(({ bytes }) => render(bytes, "png"))));

    const light = peaks.toSorted((a, b) => a.ms - b.ms).slice(0, 30);
    const retainedAfter = async (count) => {
      await repeat(count, (index) => render(light[Math.floor(index / 3) % light.length].bytes, FORMATS[index % 3]));
      return inspector.retainedMegabytes();
    };
    const [before, after] = [await retainedAfter(500), await retainedAfter(2000)];
    const atLimits = [];
    for (const { name, bytes } of largestInputs()) {
      const each = await repeat(FORMATS.length, (index) => peakOf(() => render(bytes, FORMATS[index])));
      atLimits.push({ measure: `peak MB, ${name} at the limit`, value: Math.max(...each), atMost: MEMORY_TARGET });
    }
    inspector.close();
    return [
      { measure: "wasm instances after an SVG (HarfBuzz alone is 1)", value: instancesForSvg, atMost: 1 },
      { measure: `peak MB, worst scene (${worst.name})`, value: worst.megabytes, atMost: MEMORY_TARGET },
      { measure: "peak MB, 64-megapixel PNG", value: largest, atMost: MEMORY_TARGET },
      { measure: "peak MB, 8 large PNGs at once", value: together, atMost: MEMORY_TARGET },
      { measure: "retained MB after 500 renders", value: before },
      { measure: "retained MB after 2,000 more", value: after, atMost: 1.1 * before },
      ...atLimits,
    ];
  });
}

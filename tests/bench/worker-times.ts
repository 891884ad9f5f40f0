// The Worker's time for a request, a cache hit and a cold start.
import { setTimeout as sleep } from "node:timers/promises";
import { median } from "../support/statistics.ts";
import { serve } from "../worker/support/dev-server.ts";
import { repeat, timed, typicalOf, withWorker } from "./workerd.ts";

/** The mean of the times in the Worker's own last log lines. They include waiting, so they are no less than its CPU. */
async function loggedMilliseconds(server, count) {
  await sleep(500);
  const times = [...server.output().matchAll(/"milliseconds":(\d+)/g)].slice(-count).map((match) => Number(match[1]));
  return times.reduce((sum, time) => sum + time) / count;
}

export async function workerTimes({ scenes }) {
  const typical = typicalOf(scenes);
  const starts = await repeat(3, () =>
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
    const pairs = await repeat(200, async () => [await timed(`${server.url}/health`, null), await timed(link, "HIT")]);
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

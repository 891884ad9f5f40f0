// Local workerd has no memory limit, so its peaks hold garbage. Under a cap on the heap it must collect, or die.

import { setTimeout as sleep } from "node:timers/promises";
import { FORMATS } from "../../shared-render/index.ts";
import { V8_MEGABYTE } from "./inspector.ts";
import { largestInputs } from "./largest-inputs.ts";
import { repeat, sixAtOnce, withInspector } from "./workerd.ts";

/** Caps on the old generation, in V8's megabytes. */
const CAPS = [24, 32, 40, 48, 56, 72, 96];
/** The young generation takes three times this, beside the cap. */
const SEMI_SPACE = 2;
const WORKER_MEGABYTES = 128;

/** Gives the peak of array buffers and wasm, or nothing if the heap did not fit. */
function outsideHeap(cap, run) {
  const flags = [`--max-old-space-size=${cap}`, `--max-semi-space-size=${SEMI_SPACE}`];
  return withInspector(async ({ server, render, inspector }) => {
    try {
      return (await inspector.peaksOf(() => run(render))).outsideHeap;
    } catch (error) {
      // The crash report comes after the failed response.
      await sleep(300);
      if (!server.output().includes("heap out of memory")) throw error;
      return undefined;
    }
  }, flags);
}

async function smallestCap(run) {
  let smallest = { heap: Infinity, outside: Infinity };
  for (let low = 0, high = CAPS.length; low < high; ) {
    const middle = (low + high) >> 1;
    const outside = await outsideHeap(CAPS[middle], run);
    if (outside === undefined) {
      low = middle + 1;
    } else {
      high = middle;
      smallest = { heap: (CAPS[middle] + 3 * SEMI_SPACE) * V8_MEGABYTE, outside };
    }
  }
  return smallest;
}

export async function heapCaps({ heavy }) {
  const cases = [
    [`six of ${heavy.name} as PNG`, (render) => sixAtOnce(() => render(heavy.bytes, "png"))],
    ...largestInputs().map(({ name, bytes }) => [
      `${name} at 95% of the limit`,
      (render) => repeat(FORMATS.length, (index) => render(bytes, FORMATS[index])),
    ]),
  ];
  const measures = [];
  for (const [name, run] of cases) {
    const { heap, outside } = await smallestCap(run);
    measures.push(
      { measure: `${name}: smallest heap, MB`, value: heap },
      { measure: `${name}: with buffers and wasm, MB`, value: heap + outside, atMost: WORKER_MEGABYTES },
    );
  }
  return measures;
}

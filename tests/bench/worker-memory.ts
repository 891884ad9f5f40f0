// The Worker's peak memory: for the samples, for one heavy drawing, and for generated ones at the limits.
import { FORMATS } from "../../shared-render/index.ts";
import { median } from "../support/statistics.ts";
import { largestInputs } from "./largest-inputs.ts";
import { repeat, sixAtOnce, typicalOf, withInspector, withWorker } from "./workerd.ts";

const MAX_SAMPLE_MEGABYTES = 100;
const MAX_HEAVY_MEGABYTES = 90;
const MAX_MEGABYTES_AT_LIMITS = 110;

export async function heavyDrawing({ heavy: { name, bytes }, scenes }) {
  // Timed in an isolate of its own, because the log slows it.
  const [first, ...later] = await withWorker(async ({ render }) => {
    await render(typicalOf(scenes)[0].bytes, "png");
    return repeat(4, () => render(bytes, "png"));
  });
  const [alone, together] = await withInspector(async ({ render, peakOf }) => [
    await peakOf(() => render(bytes, "png")),
    await peakOf(() => sixAtOnce(() => render(bytes, "png"))),
  ]);
  return [
    { measure: `${name} as PNG in workerd, the first time, ms`, value: first, atMost: 1200 },
    { measure: `${name} as PNG in workerd, the next three, ms`, value: median(later), atMost: 1200 },
    { measure: "its peak MB, alone", value: alone, atMost: MAX_HEAVY_MEGABYTES },
    { measure: "its peak MB, six at once", value: together, atMost: MAX_HEAVY_MEGABYTES },
  ];
}

export function memoryAtLimits() {
  return withInspector(async ({ render, peakOf }) => {
    const measures = [];
    for (const { name, bytes } of largestInputs()) {
      for (const format of FORMATS) {
        const value = await peakOf(() => render(bytes, format));
        measures.push({
          measure: `peak MB, ${name} at 95% of the limit, ${format}`,
          value,
          atMost: MAX_MEGABYTES_AT_LIMITS,
        });
      }
    }
    return measures;
  });
}

export function sampleMemory({ scenes }) {
  return withInspector(async ({ render, inspector, peakOf }) => {
    await render(typicalOf(scenes)[0].bytes, "svg");
    const instancesForSvg = await inspector.wasmInstances();

    const timings = [];
    const inTurn = await peakOf(async () => {
      for (const { bytes } of scenes) {
        timings.push({ bytes, ms: Math.max(...(await repeat(3, (index) => render(bytes, FORMATS[index])))) });
      }
    });
    const rising = timings.toSorted((a, b) => a.ms - b.ms).map(({ bytes }) => bytes);
    const largest = await peakOf(() => render(rising.at(-1), "png?scale=100"));
    const together = await peakOf(() => Promise.all(rising.slice(-8).map((bytes) => render(bytes, "png"))));

    const light = rising.slice(0, 20);
    const retainedAfter = async (count) => {
      await repeat(count, (index) => render(light[Math.floor(index / 3) % light.length], FORMATS[index % 3]));
      return inspector.retainedMegabytes();
    };
    const [before, after] = [await retainedAfter(200), await retainedAfter(600)];
    return [
      { measure: "wasm instances after an SVG (HarfBuzz alone is 1)", value: instancesForSvg, atMost: 1 },
      { measure: "peak MB, every scene in turn", value: inTurn, atMost: MAX_SAMPLE_MEGABYTES },
      { measure: "peak MB, the slowest scene as large as allowed", value: largest, atMost: MAX_SAMPLE_MEGABYTES },
      { measure: "peak MB, 8 large PNGs at once", value: together, atMost: MAX_SAMPLE_MEGABYTES },
      { measure: "retained MB after 200 renders", value: before },
      { measure: "retained MB after 600 more", value: after, atMost: 1.1 * before },
    ];
  });
}

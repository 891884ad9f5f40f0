// Ours beside Excalidraw's exporter in a warm Chromium, from file bytes to output bytes, in turns.
import { gzipSync } from "node:zlib";
import { startExporter } from "../reference/exporter.ts";
import { renderScene } from "../support/render.ts";
import { geometricMean, median } from "../support/statistics.ts";

async function ours(bytes, format) {
  const started = performance.now();
  const { body } = await renderScene(bytes, { format });
  return { bytes: body, ms: performance.now() - started };
}

/** Gives each scene's median times and output sizes. A first round warms both sides and is not counted. */
async function measure(scenes, rounds) {
  const exporter = await startExporter();
  const contenders = {
    svg: (bytes) => ours(bytes, "svg"),
    theirSvg: (bytes) => exporter.render(bytes, { format: "svg" }),
    png: (bytes) => ours(bytes, "png"),
    theirPng: (bytes) => exporter.render(bytes, { format: "png" }),
    pdf: (bytes) => ours(bytes, "pdf"),
  };
  const rows = scenes.map(({ name }) => ({ name, times: {}, sizes: {} }));
  try {
    for (let round = 0; round <= rounds; round++) {
      for (const [index, { bytes }] of scenes.entries()) {
        for (const [key, run] of Object.entries(contenders)) {
          const result = await run(bytes);
          const { times, sizes } = rows[index];
          if (round === 0) sizes[key] = (/svg/i.test(key) ? gzipSync(result.bytes) : result.bytes).length;
          else times[key] = [...(times[key] ?? []), result.ms];
        }
      }
    }
  } finally {
    await exporter.stop();
  }
  return rows.map(({ name, times, sizes }) => ({
    name,
    sizes,
    ms: Object.fromEntries(Object.entries(times).map(([key, each]) => [key, median(each)])),
  }));
}

export async function againstExporter(scenes, rounds) {
  const rows = await measure(scenes, rounds);
  const inTenths = (ms) =>
    Object.fromEntries(Object.entries(ms).map(([key, value]) => [key, Number(value.toFixed(1))]));
  console.table(Object.fromEntries(rows.map(({ name, ms }) => [name, inTenths(ms)])));
  const mean = (ratio) => geometricMean(rows.map(ratio));
  const slowest = rows.toSorted((a, b) => b.ms.png / b.ms.theirPng - a.ms.png / a.ms.theirPng)[0];
  return [
    ...Object.keys(rows[0].ms).map((key) => ({
      measure: `median ${key}, ms`,
      value: median(rows.map(({ ms }) => ms[key])),
    })),
    { measure: "SVG, times faster", value: mean(({ ms }) => ms.theirSvg / ms.svg), atLeast: 10 },
    { measure: "PNG, times faster", value: mean(({ ms }) => ms.theirPng / ms.png), atLeast: 1.5 },
    { measure: `PNG, worst time ratio (${slowest.name})`, value: slowest.ms.png / slowest.ms.theirPng, atMost: 1.5 },
    { measure: "PDF time over SVG time", value: mean(({ ms }) => ms.pdf / ms.svg), atMost: 3 },
    { measure: "gzipped SVG bytes over theirs", value: mean(({ sizes }) => sizes.svg / sizes.theirSvg), atMost: 0.8 },
    { measure: "PNG bytes over theirs", value: mean(({ sizes }) => sizes.png / sizes.theirPng), atMost: 0.6 },
  ];
}

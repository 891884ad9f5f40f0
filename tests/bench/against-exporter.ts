// Ours beside Excalidraw's exporter in Chromium, from file bytes to output bytes, on drawings that neither has seen.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { buildSync } from "esbuild";
import { ROOT } from "../package/machine.ts";
import { startExporter } from "../reference/exporter.ts";
import { geometricMean, median } from "../support/statistics.ts";
import { builtPackage } from "./built-package.ts";
import { halvesOf, warmThenTime } from "./halves.ts";

/** Node 20 runs no TypeScript. */
const SCRIPT = join(ROOT, "node_modules/.cache/unseen-process.mjs");

function ours(node, format, plan) {
  const input = JSON.stringify({ library: builtPackage().library, format, ...plan });
  return JSON.parse(execFileSync(node, [SCRIPT, input], { encoding: "utf8" }));
}

async function theirs(format, plan) {
  const exporter = await startExporter();
  return warmThenTime(plan, (path) => exporter.render(readFileSync(path), { format })).finally(exporter.stop);
}

/** Each contender gets a fresh process for each format and half. */
async function measure({ scenes, rounds, node }) {
  const entryPoints = [join(import.meta.dirname, "unseen-process.ts")];
  buildSync({ entryPoints, outfile: SCRIPT, bundle: true, platform: "node", format: "esm" });
  const contenders = {
    svg: (plan) => ours(node, "svg", plan),
    theirSvg: (plan) => theirs("svg", plan),
    png: (plan) => ours(node, "png", plan),
    theirPng: (plan) => theirs("png", plan),
    pdf: (plan) => ours(node, "pdf", plan),
  };
  const rows = new Map(scenes.map(({ path }) => [path, {}]));
  for (const halves of halvesOf([...rows.keys()])) {
    for (const [key, run] of Object.entries(contenders)) {
      for (const result of await run({ ...halves, rounds })) rows.get(result.path)[key] = result;
    }
  }
  return [...rows.values()];
}

export async function againstExporter(setting) {
  const rows = await measure(setting);
  const nameOf = ({ png }) => basename(png.path, ".excalidraw");
  const timesOf = (row) => Object.fromEntries(Object.entries(row).map(([key, { ms }]) => [key, Number(ms.toFixed(1))]));
  console.table(Object.fromEntries(rows.map((row) => [nameOf(row), timesOf(row)])));
  const ratio = (field, over, under) => geometricMean(rows.map((row) => row[over][field] / row[under][field]));
  const lag = ({ png, theirPng }) => png.ms / theirPng.ms;
  const [slowest] = rows.toSorted((a, b) => lag(b) - lag(a));
  return [
    { measure: "PNG, unseen scenes, times faster", value: ratio("ms", "theirPng", "png"), atLeast: 2.3 },
    { measure: "SVG, unseen scenes, times faster", value: ratio("ms", "theirSvg", "svg"), atLeast: 18 },
    { measure: "PNG bytes over theirs", value: ratio("size", "png", "theirPng"), atMost: 0.5 },
    { measure: "gzipped SVG bytes over theirs", value: ratio("gzipped", "svg", "theirSvg"), atMost: 0.8 },
    { measure: `PNG, worst time over theirs (${nameOf(slowest)})`, value: lag(slowest) },
    { measure: "PDF time over SVG time", value: ratio("ms", "pdf", "svg"), atMost: 3 },
    ...Object.keys(rows[0]).map((key) => ({
      measure: `median ${key}, ms`,
      value: median(rows.map((row) => row[key].ms)),
    })),
  ];
}

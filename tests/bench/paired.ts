// This build against another, on scenes that neither has seen. Single runs vary by more than most gains, and pairs do not.
import { execFileSync } from "node:child_process";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { geometricMean, median } from "../support/statistics.ts";
import { builtPackage } from "./built-package.ts";
import { halvesOf } from "./halves.ts";

/** Processes for each half. In every second one the libraries change places. */
const REPEATS = 4;

function timesOf(format, libraries, { scenes, rounds }) {
  const runs = new Map(scenes.map(({ path }) => [path, []]));
  for (let repeat = 0; repeat < REPEATS; repeat++) {
    const inTurn = (pair) => (repeat % 2 ? pair.toReversed() : pair);
    for (const halves of halvesOf([...runs.keys()])) {
      const plan = JSON.stringify({ libraries: inTurn(libraries), format, rounds, ...halves });
      const output = execFileSync(process.execPath, [join(import.meta.dirname, "paired-process.ts"), plan]);
      for (const [path, pair] of JSON.parse(output)) runs.get(path).push(inTurn(pair));
    }
  }
  const sideOf = (pairs, side) => ({ ms: median(pairs.map((pair) => pair[side].ms)), size: pairs[0][side].size });
  return [...runs.values()].map((pairs) => ({ ours: sideOf(pairs, 0), theirs: sideOf(pairs, 1) }));
}

export function paired(setting) {
  if (!setting.against) return [];
  const libraries = [builtPackage().library, pathToFileURL(resolve(setting.against, "dist/library.js")).href];
  return setting.formats.flatMap((format) => {
    const rows = timesOf(format, libraries, setting);
    const gains = rows.map(({ ours, theirs }) => theirs.ms / ours.ms);
    const total = (side) => rows.reduce((sum, row) => sum + row[side].ms, 0);
    return [
      { measure: `${format}, times faster`, value: geometricMean(gains) },
      { measure: `${format}, times faster in total`, value: total("theirs") / total("ours") },
      { measure: `${format}, times faster on the worst scene`, value: Math.min(...gains) },
      {
        measure: `${format}, bytes over theirs`,
        value: geometricMean(rows.map(({ ours, theirs }) => ours.size / theirs.size)),
      },
    ];
  });
}

// Usage: npm run conformance -- [DIR] [--only REGEX] [--random COUNT] [--out DIR]
// Scores our pictures against Excalidraw's own export. `--only` is matched against "group/name".
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { startExporter } from "../reference/exporter.ts";
import { decodePng, mismatch } from "../reference/mismatch.ts";
import { sideBySide } from "../reference/side-by-side.ts";
import { median } from "../support/statistics.ts";
import { listCases, THRESHOLDS } from "./cases.ts";
import { EXCEPTIONS } from "./exceptions.ts";

const WORST_SHOWN = 3;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    only: { type: "string", default: "" },
    random: { type: "string", default: "200" },
    out: { type: "string", default: "reports/conformance" },
  },
});
if (positionals.length > 1) throw new Error("Name one folder of scenes: npm run conformance -- DIR");

async function score(testCase) {
  const [reference, ours] = (await Promise.all([testCase.reference(), testCase.ours()])).map(decodePng);
  return { reference, ours, ...mismatch(reference, ours) };
}

async function judge(testCase) {
  try {
    const { percent, sameSize, reference, ours } = await score(testCase);
    const { worst } = THRESHOLDS[testCase.group];
    const wrongSize = `${ours.width} x ${ours.height}, not ${reference.width} x ${reference.height}`;
    const exception = EXCEPTIONS.get(`${testCase.group}/${testCase.name}`);
    if (exception) console.log(`EXCEPTION ${testCase.name}: ${exception}`);
    const excess = percent > worst && !exception ? `${percent.toFixed(2)}% is over ${worst}%` : undefined;
    return { ...testCase, percent, fault: sameSize ? excess : wrongSize };
  } catch (error) {
    return { ...testCase, percent: 100, fault: error.message.split("\n")[0], isBroken: true };
  }
}

function printScenes(results) {
  const table = {};
  for (const { group, name, percent } of results) {
    if (group !== "random") table[name] = { ...table[name], [group]: Number(percent.toFixed(2)) };
  }
  const columns = Object.keys(THRESHOLDS).filter((group) => Object.values(table).some((row) => group in row));
  if (columns.length > 0) console.table(table, columns);
}

/** Prints each group's figures, and returns the faults of medians. */
function printGroups(groups) {
  const rows = [...groups].map(([group, results]) => {
    const percents = results.map(({ percent }) => percent);
    return { group, pictures: results.length, median: median(percents), worst: Math.max(...percents) };
  });
  console.table(
    rows.map((row) => ({ ...row, median: Number(row.median.toFixed(3)), worst: Number(row.worst.toFixed(2)) })),
  );
  return rows
    .filter((row) => row.median > (THRESHOLDS[row.group].median ?? Infinity))
    .map((row) => `${row.group}: the median is over ${THRESHOLDS[row.group].median}%`);
}

async function writeWorst(groups) {
  mkdirSync(values.out, { recursive: true });
  for (const [group, results] of groups) {
    const folder = join(values.out, group);
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder);
    const ranked = results.filter(({ isBroken }) => !isBroken).sort((a, b) => b.percent - a.percent);
    for (const result of ranked.filter(({ fault }, rank) => fault || rank < WORST_SHOWN)) {
      const { reference, ours, wrongPixels } = await score(result);
      writeFileSync(
        join(folder, `${result.name.replace(/[^\w.-]/g, "_")}.png`),
        sideBySide(reference, ours, wrongPixels),
      );
    }
  }
  console.log(`The worst pictures are in ${values.out}: the reference, ours, and the wrong pixels.`);
}

const exporter = await startExporter();
try {
  const results = [];
  for (const testCase of listCases(positionals[0], Number(values.random), exporter)) {
    const isChosen = new RegExp(values.only).test(`${testCase.group}/${testCase.name}`);
    if (isChosen && ((await testCase.applies?.()) ?? true)) results.push(await judge(testCase));
  }
  const groups = Map.groupBy(results, ({ group }) => group);
  printScenes(results);
  const faulty = results.filter(({ fault }) => fault);
  const faults = [...faulty.map(({ group, name, fault }) => `${group}/${name}: ${fault}`), ...printGroups(groups)];
  await writeWorst(groups);
  for (const fault of faults) console.log(`FAIL ${fault}`);
  console.log(`${results.length - faulty.length} passed, ${faults.length} failed`);
  process.exitCode = faults.length > 0 || results.length === 0 ? 1 : 0;
} finally {
  await exporter.stop();
}

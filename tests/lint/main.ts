// Measures `lint` on a folder of good drawings: how often it speaks, and how many planted faults it finds.
//   node tests/lint/main.ts FOLDER [--only REGEX] [--half 0|1] [--trials N] [--seed N] [--list] [--keep FOLDER]
// `--half` takes every other file, so that rules can be tuned on one half and judged on the other.
// `--list` prints the warnings and misses too, and `--keep` saves each drawing whose fault was missed.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { lint } from "../../node/inspect.ts";
import { RULE_NAMES } from "../../shared-render/index.ts";
import { createRandom } from "../support/random.ts";
import { PLANTERS, partsOf } from "./faults.ts";

const MAX_WITH_ERRORS = 0.05;
const MIN_FOUND = 0.95;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    only: { type: "string", default: "" },
    half: { type: "string" },
    trials: { type: "string", default: "3" },
    seed: { type: "string", default: "1" },
    keep: { type: "string" },
    list: { type: "boolean" },
  },
});
if (positionals.length !== 1) throw new Error("Name one folder of .excalidraw files.");
const files = readdirSync(positionals[0])
  .filter((name) => name.endsWith(".excalidraw") && new RegExp(values.only).test(name))
  .sort()
  .filter((_, index) => values.half === undefined || index % 2 === Number(values.half));

const rows = Object.fromEntries(RULE_NAMES.map((rule) => [rule, { errors: 0, warnings: 0, planted: 0, found: 0 }]));
const random = createRandom(Number(values.seed));
let withErrors = 0;
for (const name of files) {
  const source = readFileSync(join(positionals[0], name), "utf8");
  const { findings } = await lint(source);
  if (findings.some(({ severity }) => severity === "error")) withErrors++;
  for (const { rule, severity, message } of findings) {
    if (values.list || severity === "error") console.log(`${name}: ${severity} ${rule}: ${message}`);
  }
  const known = new Set(findings.map(({ message }) => message));
  for (const [rule, row] of Object.entries(rows)) {
    for (const severity of ["error", "warning"]) {
      if (findings.some((each) => each.rule === rule && each.severity === severity)) row[`${severity}s`]++;
    }
    for (let trial = 0; trial < Number(values.trials); trial++) {
      const scene = JSON.parse(source);
      const id = PLANTERS[rule](partsOf(scene), random);
      if (id === undefined) continue;
      const after = await lint(scene, { ignore: RULE_NAMES.filter((other) => other !== rule) });
      const isFound = after.findings.some(
        ({ message, elements }) => !known.has(message) && (!id || elements.includes(id)),
      );
      row.planted++;
      if (isFound) row.found++;
      else if (values.list) console.log(`${name}: missed ${rule} at ${id}`);
      if (!isFound && values.keep) writeFileSync(join(values.keep, `${rule}-${trial}-${name}`), JSON.stringify(scene));
    }
  }
}

const [planted, found] = ["planted", "found"].map((key) => Object.values(rows).reduce((sum, row) => sum + row[key], 0));
console.log("\n| Rule | Drawings with an error | With a warning | Faults planted | Found |\n|---|---|---|---|---|");
for (const [rule, row] of Object.entries(rows)) console.log(`| \`${rule}\` | ${Object.values(row).join(" | ")} |`);
console.log(
  `\n${withErrors} of ${files.length} drawings have an error. ${found} of ${planted} planted faults were found.`,
);
if (withErrors > MAX_WITH_ERRORS * files.length || found < MIN_FOUND * planted) process.exitCode = 1;

// Usage: npm run bench -- DIR [--only PART,PART] [--rounds N]
// Prints each measure beside its target. A missed target is reported, and does not fail the run.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { cpus } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { againstExporter } from "./against-exporter.ts";
import { growth } from "./growth.ts";
import { hostileInputs } from "./hostile.ts";
import { againstCommandLine } from "./processes.ts";
import { workerMemory, workerTimes } from "./workerd.ts";

const PARTS = {
  exporter: againstExporter,
  processes: againstCommandLine,
  worker: workerTimes,
  memory: workerMemory,
  growth,
  hostile: hostileInputs,
};

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    only: { type: "string", default: Object.keys(PARTS).join() },
    rounds: { type: "string", default: "5" },
  },
});
if (positionals.length !== 1) throw new Error("Name the folder of scenes: npm run bench -- DIR");

const folder = existsSync(join(positionals[0], "editor")) ? join(positionals[0], "editor") : positionals[0];
const scenes = readdirSync(folder)
  .filter((file) => file.endsWith(".excalidraw"))
  .map((file) => ({
    name: file.replace(".excalidraw", ""),
    path: join(folder, file),
    bytes: readFileSync(join(folder, file)),
  }));

function toRow({ value, atLeast, atMost }) {
  const row = { value: Number(value.toPrecision(3)) };
  if (atLeast === undefined && atMost === undefined) return row;
  const isMet = value >= (atLeast ?? -Infinity) && value <= (atMost ?? Infinity);
  return {
    ...row,
    target: atLeast === undefined ? `<= ${Number(atMost.toPrecision(3))}` : `>= ${atLeast}`,
    met: isMet,
  };
}

const measures = [];
for (const part of values.only.split(",")) {
  if (!PARTS[part]) throw new Error(`"${part}" is not one of ${Object.keys(PARTS).join(", ")}.`);
  measures.push(...(await PARTS[part](scenes, Number(values.rounds))));
}
console.log(`${scenes.length} scenes, ${cpus().length} cores of ${cpus()[0].model}, Node ${process.version}`);
console.table(Object.fromEntries(measures.map((each) => [each.measure, toRow(each)])));

// Usage: npm run bench -- DIR [--only PART,PART] [--rounds N] [--node PATH] [--heavy FILE] [--against FOLDER] [--formats LIST]
// Prints each measure beside its target. A missed target is reported, and does not fail the run.
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { cpus } from "node:os";
import { basename, join } from "node:path";
import { parseArgs } from "node:util";
import { ROOT, run } from "../package/machine.ts";
import { againstExporter } from "./against-exporter.ts";
import { frontCpu } from "./front-cpu.ts";
import { growth } from "./growth.ts";
import { heapCaps } from "./heap-caps.ts";
import { hostileInputs } from "./hostile.ts";
import { paired } from "./paired.ts";
import { againstCommandLine, versionOf } from "./processes.ts";
import { routing } from "./routing.ts";
import { soak } from "./soak.ts";
import { heavyDrawing, memoryAtLimits, sampleMemory } from "./worker-memory.ts";
import { workerTimes } from "./worker-times.ts";

const PARTS = {
  paired,
  exporter: againstExporter,
  processes: againstCommandLine,
  heavy: heavyDrawing,
  limits: memoryAtLimits,
  growth,
  caps: heapCaps,
  worker: workerTimes,
  front: frontCpu,
  memory: sampleMemory,
  soak,
  routing,
  hostile: hostileInputs,
};

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    only: { type: "string", default: Object.keys(PARTS).join() },
    rounds: { type: "string", default: "3" },
    node: { type: "string" },
    heavy: { type: "string" },
    against: { type: "string" },
    formats: { type: "string", default: "png,svg" },
  },
});
if (positionals.length !== 1) throw new Error("Name the folder of scenes: npm run bench -- DIR");
const parts = values.only.split(",");
const stranger = parts.find((part) => !Object.hasOwn(PARTS, part));
if (stranger !== undefined) throw new Error(`"${stranger}" is not one of ${Object.keys(PARTS).join(", ")}.`);

function sceneAt(path) {
  return { name: basename(path, ".excalidraw"), path, bytes: readFileSync(path) };
}

/** The drawings in a subfolder of DIR, or in DIR if it has no such subfolder. */
function drawingsIn(subfolder, pattern) {
  const folder = [join(positionals[0], subfolder), positionals[0]].find(existsSync) ?? positionals[0];
  const files = readdirSync(folder).filter((file) => pattern.test(file));
  if (files.length === 0) throw new Error(`${folder} holds no drawings.`);
  return files.map((file) => join(folder, file));
}

const bySize = (a, b) => statSync(b).size - statSync(a).size;
const setting = {
  scenes: drawingsIn("editor", /\.excalidraw$/).map(sceneAt),
  heavy: sceneAt(values.heavy ?? drawingsIn("vault", /\.(?:excalidraw|md)$/).sort(bySize)[0]),
  rounds: Number(values.rounds),
  against: values.against,
  formats: values.formats.split(","),
  // npm scripts run on the Node that this repository installs. Users have the machine's own.
  node: values.node ?? run(ROOT, "node", ["--print", "process.execPath"]).toString().trim(),
};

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

const machine = `${cpus().length} cores of ${cpus()[0].model}`;
console.log(`${setting.scenes.length} scenes, ${machine}, the library on Node ${versionOf(setting.node)}`);
for (const part of parts) {
  const started = performance.now();
  const measures = await PARTS[part](setting);
  console.log(`${part}, measured in ${Math.round((performance.now() - started) / 1000)} s`);
  console.table(Object.fromEntries(measures.map((each) => [each.measure, toRow(each)])));
}

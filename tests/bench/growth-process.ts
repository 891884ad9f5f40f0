// Usage: node --expose-gc growth-process.ts KIND FORMAT FACTOR. Prints one scene's time and memory.
import { readFileSync, writeFileSync } from "node:fs";
import { PNG } from "pngjs";
import { renderScene } from "../support/render.ts";
import { median } from "../support/statistics.ts";

const [kind, format, factor] = process.argv.slice(2);
const times = (count, make) => Array.from({ length: count * Number(factor) }, (_, index) => make(index));
const cell = (index) => ({ x: (index % 25) * 60, y: Math.floor(index / 25) * 60, seed: index + 1 });

function imageFile(index) {
  const png = new PNG({ width: 64, height: 64 });
  png.data = png.data.map((_, at) => (at % 4 === 3 ? 255 : (at * (index + 3)) >> 4));
  return [`f${index}`, { dataURL: `data:image/png;base64,${PNG.sync.write(png).toString("base64")}` }];
}

const SCENES = {
  elements: () => ({
    elements: times(1000, (index) => ({
      type: ["rectangle", "ellipse", "diamond", "arrow"][index % 4],
      ...cell(index),
      width: 50,
      height: 40,
      backgroundColor: "teal",
      fillStyle: "hachure",
    })),
  }),
  points: () => ({
    elements: [{ type: "freedraw", points: times(10_000, (step) => [300 + 300 * Math.sin(step / 30), step / 10]) }],
  }),
  text: () => ({
    elements: [
      { type: "text", text: times(150, (line) => `Line ${line} of ${line * 7919} quick brown foxes`).join("\n") },
    ],
  }),
  images: () => ({
    elements: times(300, (index) => ({ type: "image", fileId: `f${index}`, ...cell(index), width: 50, height: 50 })),
    files: Object.fromEntries(times(300, imageFile)),
  }),
};

const bytes = Buffer.from(JSON.stringify({ type: "excalidraw", ...SCENES[kind]() }));
await renderScene([{ type: "text", text: "warm" }], { format });
globalThis.gc();
// Linux's mark of peak memory, reset here. `maxRSS` would include the parent process's.
const peakBytes = () => 1024 * Number(/VmHWM:\s*(\d+)/.exec(readFileSync("/proc/self/status", "utf8"))[1]);
writeFileSync("/proc/self/clear_refs", "5");
const before = peakBytes();
await renderScene(bytes, { format });
const grown = peakBytes() - before;

const samples = [];
for (let run = 0; run < 3; run++) {
  const started = performance.now();
  await renderScene(bytes, { format });
  samples.push(performance.now() - started);
}
console.log(JSON.stringify({ ms: median(samples), bytes: grown }));

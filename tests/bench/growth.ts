// How time and memory grow when a scene has ten times the elements, points, text or images.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { PNG } from "pngjs";
import { FORMATS } from "../../shared-render/index.ts";
import { times } from "./largest-inputs.ts";

const cell = (index) => ({ x: (index % 25) * 60, y: Math.floor(index / 25) * 60, seed: index + 1 });

function imageFile(index) {
  const png = new PNG({ width: 64, height: 64 });
  png.data = png.data.map((_, at) => (at % 4 === 3 ? 255 : (at * (index + 3)) >> 4));
  return [`f${index}`, { dataURL: `data:image/png;base64,${PNG.sync.write(png).toString("base64")}` }];
}

const SCENES = {
  elements: (factor) => ({
    elements: times(1000 * factor, (index) => ({
      type: ["rectangle", "ellipse", "diamond", "arrow"][index % 4],
      ...cell(index),
      width: 50,
      height: 40,
      backgroundColor: "teal",
      fillStyle: "hachure",
    })),
  }),
  points: (factor) => ({
    elements: [
      { type: "freedraw", points: times(10_000 * factor, (step) => [300 + 300 * Math.sin(step / 30), step / 10]) },
    ],
  }),
  text: (factor) => ({
    elements: [
      {
        type: "text",
        text: times(150 * factor, (line) => `Line ${line} of ${line * 7919} quick brown foxes`).join("\n"),
      },
    ],
  }),
  images: (factor) => ({
    elements: times(300 * factor, (index) => ({
      type: "image",
      fileId: `f${index}`,
      ...cell(index),
      width: 50,
      height: 50,
    })),
    files: Object.fromEntries(times(300 * factor, imageFile)),
  }),
};

/** The scene is built here, or a small render would hide in the memory that building it had freed. */
function measure(scene, format) {
  const args = ["--expose-gc", join(import.meta.dirname, "growth-process.ts"), format];
  const input = JSON.stringify({ type: "excalidraw", ...scene });
  return JSON.parse(execFileSync(process.execPath, args, { input, encoding: "utf8" }));
}

export function growth() {
  return Object.entries(SCENES).flatMap(([kind, sceneOf]) => {
    const scenes = [sceneOf(1), sceneOf(10)];
    const pairs = FORMATS.map((format) => scenes.map((scene) => measure(scene, format)));
    const worst = (key) => Math.max(...pairs.map(([small, large]) => large[key] / small[key]));
    return [
      { measure: `10x ${kind}, time in the worst format`, value: worst("ms"), atMost: 12 },
      { measure: `10x ${kind}, memory in the worst format`, value: worst("bytes"), atMost: 12 },
    ];
  });
}

// Drawings just inside the Worker's limits, one for each way of being large.
import { createHash } from "node:crypto";
import { deflateSync } from "node:zlib";
import { assemblePng } from "../../shared-render/codecs/png/assemble.ts";
import { WORKER_LIMITS } from "../../shared-render/index.ts";

const FILL = 0.95;
export const times = (count, make) => Array.from({ length: Math.floor(count) }, (_, index) => make(index));
const cell = (index) => ({ x: (index % 200) * 12, y: Math.floor(index / 200) * 12, seed: index + 1 });

/** A megabyte of noise, which compresses as badly as a photograph. */
function photo(index) {
  const lines = createHash("shake128", { outputLength: 500 * 1501 })
    .update(String(index))
    .digest();
  for (let row = 0; row < 500; row++) lines[row * 1501] = 0;
  const png = assemblePng({ width: 500, height: 500, channels: 3 }, [["IDAT", deflateSync(lines, { level: 0 })]]);
  return [`f${index}`, { dataURL: `data:image/png;base64,${Buffer.from(png).toString("base64")}` }];
}

export function largestInputs() {
  const { inputBytes, elements, pathSegments, characters } = WORKER_LIMITS;
  const photos = (FILL * inputBytes) / 1e6;
  const line = (index) => `${index} quick brown foxes jump over the lazy dog`.padEnd(50, ".");
  const scenes = {
    photographs: {
      elements: times(photos, (index) => ({
        type: "image",
        fileId: `f${index}`,
        x: index * 300,
        width: 300,
        height: 300,
      })),
      files: Object.fromEntries(times(photos, photo)),
    },
    elements: {
      elements: times(FILL * elements, (index) => ({ type: "rectangle", ...cell(index), width: 9, height: 9 })),
    },
    "pen strokes": {
      elements: times((FILL * pathSegments) / 250, (index) => ({
        type: "freedraw",
        ...cell(index),
        points: times(250, (step) => [step / 3, Math.round(900 * Math.sin(step / 9)) / 100]),
      })),
    },
    text: {
      elements: times((FILL * characters) / 50, (index) => ({
        type: "text",
        text: line(index),
        fontSize: 8,
        x: (index % 10) * 250,
        y: index,
      })),
    },
  };
  return Object.entries(scenes).map(([name, scene]) => ({
    name,
    bytes: Buffer.from(JSON.stringify({ type: "excalidraw", ...scene })),
  }));
}

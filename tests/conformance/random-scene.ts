// Seeded scenes that range over every element property and old field spelling that the editor still reads.
import { PNG } from "pngjs";
import { ARROWHEADS, FILL_STYLES, STROKE_STYLES } from "../../shared-render/read/scene.ts";
import { createRandom } from "../support/random.ts";

const INKS = ["#1e1e1e", "#e03131", "#1971c2", "#2f9e44", "#000", "navy", "rgb(90, 20, 120)", "#c2255cb0"];
const FILLS = ["transparent", "#ffc9c9", "#b2f2bb", "#228be6", "orange", "hsl(280, 60%, 50%)", "#fa525280"];
const HEADS = [null, null, ...ARROWHEADS, "dot", "crowfoot_one", "crowfoot_many", "crowfoot_one_or_many"];
const WORDS = "AVATAR office Type queue -> != <=> 1,024 fjord Über café (x) {y} WAVE To. g&j".split(" ");
const CELL = 260;

function baseOf(random, id, x, y) {
  const isSmall = random.chance(0.2);
  const size = () => (isSmall ? random.between(4, 45) : random.between(45, 200));
  const corners = random.pick([
    { roundness: null },
    { roundness: { type: random.integer(1, 3) } },
    { roundness: { type: 3, value: random.between(2, 40) } },
    { strokeSharpness: random.pick(["round", "sharp"]) },
  ]);
  const element = {
    id,
    x: x + random.between(0, 40),
    y: y + random.between(0, 40),
    width: size(),
    height: size(),
    angle: random.chance(0.4) ? random.between(0, 2 * Math.PI) : 0,
    strokeColor: random.pick(INKS),
    backgroundColor: random.pick(FILLS),
    fillStyle: random.pick(FILL_STYLES),
    strokeWidth: random.pick([0, 0.5, 1, 1, 1.3, 2, 2, 4, 7]),
    strokeStyle: random.pick(STROKE_STYLES),
    roughness: random.pick([0, 0.5, 1, 1, 2, 3]),
    opacity: random.pick([100, 100, 100, 60, 30]),
    seed: random.integer(1, 2 ** 33),
    groupIds: random.chance(0.2) ? ["group"] : [],
    ...(random.chance(0.1) ? { boundElementIds: ["gone"] } : {}),
    ...corners,
  };
  if (random.chance(0.3)) {
    delete element[random.pick(["fillStyle", "strokeWidth", "strokeStyle", "roughness", "opacity", "seed", "angle"])];
  }
  return element;
}

function textOf(random, base) {
  const line = () => Array.from({ length: random.integer(1, 2) }, () => random.pick(WORDS)).join(" ");
  const lines = Array.from({ length: random.integer(1, 3) }, line);
  const fontSize = random.pick([13.5, 16, 20, 28]);
  const lineHeight = random.pick([1.15, 1.25, 1.6]);
  return {
    ...base,
    type: "text",
    text: lines.join("\n"),
    width: 0.7 * fontSize * Math.max(...lines.map((each) => each.length + 2)),
    height: lines.length * fontSize * lineHeight,
    textAlign: random.pick(["left", "center", "right"]),
    ...random.pick([{ lineHeight }, { baseline: 18 }]),
    ...(random.chance(0.15)
      ? { font: `${fontSize}px ${random.pick(["Virgil", "Cascadia", "Helvetica"])}` }
      : { fontSize, fontFamily: random.pick([1, 2, 3, 5, 6, 7, 8, 9]) }),
  };
}

function withLabel(random, container) {
  if (!random.chance(0.4)) return [container];
  const label = textOf(random, { id: `${container.id}-label`, x: container.x + 5, y: container.y + 5, seed: 1 });
  if (random.chance(0.4)) label.labelPosition = random.between(0, 1);
  const boundElements = random.chance(0.8) ? [{ type: "text", id: label.id }] : null;
  return [
    { ...container, boundElementIds: undefined, boundElements },
    { ...label, containerId: container.id, frameId: container.frameId },
  ];
}

function pointsOf(random, count, isLoop) {
  const start = random.chance(0.8) ? [0, 0] : [random.between(0, 30), random.between(0, 30)];
  const others = Array.from({ length: count - 1 }, () => [random.between(-20, 200), random.between(-20, 200)]);
  return [start, ...others, ...(isLoop ? [[start[0] + random.between(0, 5), start[1]]] : [])];
}

function elbowPoints(random) {
  const points = [[0, 0]];
  for (let axis = random.integer(0, 1), left = random.integer(1, 4); left > 0; left--, axis = 1 - axis) {
    points.push(points.at(-1).with(axis, random.between(-20, 200)));
  }
  return points;
}

function penOf(random, base) {
  const count = random.integer(2, 60);
  const turn = random.chance(0.4) ? 2 * Math.PI : random.between(1, 9);
  const points = Array.from({ length: count }, (_, index) => {
    const angle = (turn * index) / (count - 1);
    return [60 - 60 * Math.cos(angle) + random.between(0, 3), 70 * Math.sin(angle)];
  });
  const simulatePressure = random.pick([true, false, undefined]);
  return {
    ...base,
    type: "freedraw",
    y: base.y + 70,
    points,
    simulatePressure,
    pressures: simulatePressure ? [] : points.map(() => random.between(0.1, 1)),
    strokeOptions: random.pick([undefined, { variability: random.pick(["constant", "variable"]), streamline: 0.2 }]),
  };
}

const MAKERS = {
  shape(random, base) {
    const isNegative = random.chance(0.1);
    const shape = { ...base, type: random.pick(["rectangle", "diamond", "ellipse"]) };
    return withLabel(random, isNegative ? { ...shape, width: -base.width, height: -base.height } : shape);
  },
  line: (random, base) => [
    {
      ...base,
      type: random.pick(["line", "line", "draw"]),
      points: pointsOf(random, random.integer(2, 6), random.chance(0.5)),
    },
  ],
  arrow(random, base) {
    const course = random.chance(0.25)
      ? { elbowed: true, angle: 0, points: random.chance(0.8) ? elbowPoints(random) : pointsOf(random, 2, false) }
      : { points: pointsOf(random, random.integer(2, 5), false) };
    const heads = { startArrowhead: random.pick(HEADS), endArrowhead: random.pick([undefined, ...HEADS]) };
    return withLabel(random, { ...base, type: "arrow", ...course, ...heads });
  },
  pen: (random, base) => [penOf(random, base)],
  text: (random, base) => [textOf(random, base)],
  image: (random, base) => [
    {
      ...base,
      type: "image",
      fileId: "tiles",
      scale: [random.pick([1, -1]), random.pick([1, -1])],
      crop: random.chance(0.5) ? { x: random.between(0, 30), y: random.between(0, 20), width: 50, height: 40 } : null,
    },
  ],
  note: (random, base) => withLabel(random, { ...base, type: "stickynote", created: random.pick([null, 1.6e12]) }),
  embed: (random, base) => [
    {
      ...base,
      type: random.pick(["embeddable", "iframe"]),
      width: base.width + 80,
      strokeColor: random.pick([base.strokeColor, "transparent"]),
      link: random.pick([null, "https://example.com/a-long/path/to-a-page?with=query"]),
    },
  ],
  frame(random, base) {
    const name = random.pick([null, "Short", "A name too long for a frame of this width"]);
    const frame = { ...base, type: random.pick(["frame", "magicframe"]), name, angle: 0, width: 180, height: 150 };
    const child = { ...baseOf(random, `${base.id}-child`, base.x + 20, base.y + 20), frameId: base.id };
    return [...MAKERS[random.pick(["shape", "arrow", "text"])](random, child), frame];
  },
};

function tilesImage() {
  const png = new PNG({ width: 90, height: 60 });
  for (let at = 0; at < 90 * 60; at++) {
    const [column, row] = [Math.floor((at % 90) / 15), Math.floor(at / 90 / 15)];
    png.data.set([column * 50, row * 80, (column + row) % 2 ? 220 : 30, row === 3 && column === 0 ? 90 : 255], 4 * at);
  }
  return {
    id: "tiles",
    mimeType: "image/png",
    dataURL: `data:image/png;base64,${PNG.sync.write(png).toString("base64")}`,
  };
}

export function randomScene(seed) {
  const random = createRandom(seed);
  const kinds = [...Object.keys(MAKERS), "shape", "shape", "arrow", "arrow", "line"];
  const elements = Array.from({ length: 6 }, (_, cell) =>
    MAKERS[random.pick(kinds)](random, baseOf(random, `e${cell}`, (cell % 3) * CELL, Math.floor(cell / 3) * CELL)),
  ).flat();
  const appState = { viewBackgroundColor: random.pick(["#ffffff", "#ffffff", "#fffce8", "#e7f5ff"]) };
  return JSON.stringify({ type: "excalidraw", version: 2, elements, appState, files: { tiles: tilesImage() } });
}

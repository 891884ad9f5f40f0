// Model-written Obsidian drawings. `NAME.png` was exported by the plugin's editor, @zsviczian/excalidraw 0.18.138.
// That editor does not draw what the plugin itself adds, so for those the picture is our own, `NAME.reviewed.png`.
import { join } from "node:path";
import { filled, frame, QUARTERS, rectangle, text } from "../../support/elements.ts";
import { obsidian, showing } from "../../support/vault.ts";

const wave = Array.from({ length: 31 }, (_, step) => [5 * step, Math.round(9 * Math.sin(step / 3))]);
const pressures = wave.map((_, step) => 0.15 + step / 40);
const tip = (taper, easing = "linear", cap = true) => ({ taper, easing, cap });
const pen = (row, options, more = {}, fields = {}) => ({
  ...{ type: "freedraw", x: 0, y: 40 * row, points: wave, pressures, simulatePressure: false, strokeWidth: 2 },
  ...{ strokeColor: "#1864ab", backgroundColor: "#ffd43b", ...fields },
  customData: { strokeOptions: { ...more, options } },
});

const ball = (color, x, y, size, fields = {}) =>
  filled(color, { type: "ellipse", x, y, width: size, height: size, ...fields });
const framed = (fields = {}) => [
  filled("#a5d8ff", { id: "box", x: 60, y: 20, width: 70, height: 30, frameId: "frame" }),
  frame({ name: "One", width: 100, height: 70, ...fields }),
  ball("#ffc9c9", 140, 10, 40),
];

const INNER = obsidian([
  rectangle({
    id: "left",
    width: 80,
    backgroundColor: "#a5d8ff",
    fillStyle: "hachure",
    roughness: 1,
    groupIds: ["pair"],
  }),
  text("Inner", { x: 12, y: 18, groupIds: ["pair"] }),
  ball("#ffc9c9", 110, 10, 70, { frameId: "frame", strokeColor: "#000000", strokeStyle: "dashed" }),
  frame({ name: "Right", x: 100, width: 60, height: 60 }),
]);

const FILES = {
  "inner.excalidraw.md": INNER,
  "quarters.png": QUARTERS,
  "icon.svg": `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 30 10"><path d="M0 0h9v9H0z"/><path d="M10 0h9v9h-9z" fill="#ABC"/><path d="M21 1h7v7h-7z" style="fill: none;stroke:black"/></svg>`,
  "cut.excalidraw.md": obsidian([showing("[[quarters.png]]", { width: 80 }), ball("#000000", 20, 20, 40)], {
    settings: { mask: true },
  }),
  "Plan.md":
    "---\ntags: [a]\n---\n# Plan\nSome **bold** words and a [[Link|name]], long enough to be wrapped.\n\n1. first\n\t- inner\n- [x] done\n> quoted\n```\nlet a;\n```",
};

const FROM_EDITOR = {
  pens: [
    [
      pen(0, { thinning: 0 }, { hasOutline: true, outlineWidth: 4 }),
      pen(1, { thinning: 1, easing: "easeInOutCubic", start: tip(0, "linear", false) }),
      pen(2, { thinning: -0.6, smoothing: 0.3, streamline: 0.2, start: tip(40, "easeOutQuad"), end: tip(true) }),
      pen(
        3,
        { simulatePressure: true, easing: "easeOutBounce", end: { taper: 60 } },
        { hasOutline: true },
        { backgroundColor: "transparent" },
      ),
    ],
  ],
  "marker-frames": [[...framed(), frame({ id: "marker", frameRole: "marker", x: -40, y: -40, width: 300 })]],
  "frames-off": [framed(), { frameRendering: { enabled: false, clip: true, name: true, outline: true } }],
  "frame-names-off": [framed(), { frameRendering: { enabled: true, clip: true, name: false, outline: true } }],
  "saved-dark": [
    framed({ customData: { frameColor: { stroke: "#e03131", nameColor: "#2f9e44" } } }),
    { theme: "dark" },
  ],
};

const REVIEWED = {
  drawings: obsidian([
    showing("[[inner.excalidraw]]", { width: 180, height: 100 }),
    showing("[[inner.excalidraw#^group=left]]", { x: 190, width: 100, angle: 0.3, opacity: 50 }),
    showing("[[inner.excalidraw#^clippedframe=Right]]", { y: 110, width: 60, height: 60, scale: [-1, 1] }),
    showing('[[inner.excalidraw#^frame=Right]] {"#ffc9c9":"#b2f2bb"}', { x: 70, y: 110, width: 60, height: 60 }),
    showing("[[inner.excalidraw#^area=left,padding=40]]", { x: 140, y: 110, width: 80, height: 70 }),
    showing("[[inner.excalidraw]]", {
      x: 230,
      y: 110,
      width: 60,
      height: 60,
      crop: { x: 100, y: 60, width: 140, height: 140, naturalWidth: 360, naturalHeight: 201 },
    }),
  ]),
  formulas: obsidian([
    showing("$$\\int_0^1 \\color{red}{x}\\,dx=\\frac12$$", { width: 130, height: 52 }),
    showing("$$\\left(\\begin{array}{c|c}a&b\\\\\\hline\nc&d\\\\e&f\\\\g&h\\end{array}\\right)$$", {
      x: 150,
      width: 70,
      height: 95,
    }),
    showing("$$\\ce{A <=> B}\\;\\cancel{y}\\;\\text{é}$$", { y: 65, width: 130, height: 26 }),
  ]),
  note: obsidian([showing("[[Plan|260]]", { width: 260, height: 240 })]),
  cards: obsidian([
    showing("[[papers/handout.pdf#page=3&rect=1,2,3,4]]", { width: 150, height: 100 }),
    { type: "image", x: 160, width: 150, height: 100, customData: { mermaidText: 'pie\n "Tea": 60\n "Milk": 40' } },
  ]),
  "color-maps": obsidian([
    showing("[[icon.svg]]", { height: 40 }),
    showing('[[icon.svg]] {"fill":"#e03131","#abc":"#2f9e44","black":"#1971c2"}', { y: 45, height: 40 }),
  ]),
  mask: obsidian(
    [
      showing("[[quarters.png]]", { width: 120, height: 120 }),
      filled("#000000", { width: 120, height: 120, opacity: 30 }),
      ball("#ffffff", 15, 15, 90),
      filled("#808080", { x: 50, width: 20, height: 120 }),
      frame({ x: 10, y: 10, width: 100, height: 80 }),
    ],
    { settings: { mask: true } },
  ),
  "linked-mask": obsidian([
    filled("#ffec99", { width: 140, height: 100 }),
    showing("[[cut.excalidraw]]", { x: 30, y: 10, width: 80, angle: 0.2 }),
  ]),
};

const sceneOf = (name, input, suffix) => ({
  name: `obsidian/${name}`,
  input,
  files: FILES,
  options: { scale: 2, theme: "saved" },
  referencePath: join(import.meta.dirname, `${name}${suffix}.png`),
});

export const OBSIDIAN_SCENES = [
  ...Object.entries(FROM_EDITOR).map(([name, [elements, appState]]) =>
    sceneOf(name, obsidian(elements, { appState }), ""),
  ),
  ...Object.entries(REVIEWED).map(([name, input]) => sceneOf(name, input, ".reviewed")),
];

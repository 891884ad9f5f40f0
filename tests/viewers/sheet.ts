// A model-written sheet with every element type, one case in each cell.
import { readFileSync } from "node:fs";
import { QUARTERS } from "../support/elements.ts";

export const CELL = { width: 160, height: 120 };
const COLUMNS = 6;

const shape = (type, fields = {}) => ({ type, x: 20, y: 25, width: 120, height: 70, seed: 7, ...fields });
const through = (type, points, fields = {}) => ({ type, x: 15, y: 60, points, seed: 7, ...fields });
const words = (text, fields = {}) => ({ type: "text", x: 15, y: 30, text, ...fields });
const image = (fileId, fields = {}) => shape("image", { fileId, x: 45, width: 70, ...fields });
const filled = (fillStyle, backgroundColor = "#74c0fc") => ({ fillStyle, backgroundColor });
// biome-ignore format: a point to a line would hide the shapes
const [STRAIGHT, BENT, STAR] = [
  [[0, 0], [130, 0]],
  [[0, 0], [40, -35], [90, 35], [130, 0]],
  [[0, 0], [110, 0], [20, 50], [55, -35], [90, 50], [0, 0]],
];

export const CASES = {
  rectangle: [shape("rectangle", { ...filled("hachure"), roundness: { type: 3 }, label: "Box" })],
  diamond: [shape("diamond", { ...filled("cross-hatch"), strokeStyle: "dashed" })],
  ellipse: [shape("ellipse", { ...filled("solid"), strokeStyle: "dotted", opacity: 50 })],
  "turned and linked": [
    shape("rectangle", { ...filled("zigzag"), angle: 0.3, link: "https://example.com", label: "Go" }),
  ],
  "even-odd line": [through("line", STAR, filled("solid"))],
  "curved arrow": [
    through("arrow", BENT, { roundness: { type: 2 }, startArrowhead: "circle", endArrowhead: "triangle" }),
  ],
  "labelled arrow": [through("arrow", STRAIGHT, { label: "o   o", strokeWidth: 4 })],
  pen: [through("freedraw", BENT, { simulatePressure: true, strokeColor: "#e03131" })],
  text: [words("Orders\nAVATAR fig")],
  "other fonts": [words("x => y", { fontFamily: 3 }), words("Nunito", { fontFamily: 6, y: 65, opacity: 60 })],
  scripts: [words("مرحبا بك\n漢字 🙂")],
  frame: [
    shape("ellipse", { ...filled("solid"), x: 70, y: 50, width: 85, height: 65, frameId: "frame" }),
    shape("frame", { id: "frame", name: "Frame", y: 30, width: 100, height: 60 }),
  ],
  "labelled arrow in a frame": [
    through("arrow", STRAIGHT, { label: "o o", strokeWidth: 4, frameId: "magic" }),
    shape("magicframe", { id: "magic", name: "Magic", x: 35, y: 30, width: 90 }),
  ],
  "sticky note": [shape("stickynote", { ...filled("solid", "#ffec99"), y: 10, height: 100, label: "Note" })],
  embeddable: [shape("embeddable", { link: "https://a.test" })],
  iframe: [shape("iframe")],
  image: [image("png")],
  "cropped image": [
    image("png", { crop: { x: 10, y: 10, width: 30, height: 30 }, scale: [-1, 1], roundness: { type: 3 }, angle: 0.3 }),
  ],
  "faint image": [image("png", { opacity: 40 })],
  JPEG: [image("jpeg")],
  "SVG image": [image("svg")],
  placeholder: [image("absent")],
  formula: [shape("image", { fileId: "tex", customData: { latex: String.raw`\sqrt{\frac{a+b}{c}}` } })],
};

const fileOf = (bytes) => ({ dataURL: `data:;base64,${Buffer.from(bytes).toString("base64")}` });
const FILES = {
  png: fileOf(QUARTERS),
  jpeg: fileOf(readFileSync(new URL("../shared-render/codecs/fixtures/2x2.jpg", import.meta.url))),
  svg: fileOf(
    '<svg xmlns="http://www.w3.org/2000/svg" width="70" height="70"><circle cx="35" cy="35" r="30" fill="teal"/></svg>',
  ),
};

export function cornerOf(name) {
  const index = Object.keys(CASES).indexOf(name);
  return [CELL.width * (index % COLUMNS), CELL.height * Math.floor(index / COLUMNS)];
}

const height = CELL.height * Math.ceil(Object.keys(CASES).length / COLUMNS);
const paper = shape("rectangle", { x: 0, y: 0, width: CELL.width * COLUMNS, height, strokeColor: "transparent" });
const placed = Object.entries(CASES).flatMap(([name, elements]) => {
  const [left, top] = cornerOf(name);
  return elements.map((element) => ({ ...element, x: left + element.x, y: top + element.y }));
});

/** Its cells are in place when it is rendered without padding. */
export const SHEET = { type: "excalidraw", elements: [paper, ...placed], files: FILES };

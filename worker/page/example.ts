import { createDocument, type JsonObject, serializeDocument } from "../../shared-render/index.ts";

function shape(type: string, text: string, [x, y, width, height]: number[], backgroundColor: string): JsonObject {
  const roundness = type === "rectangle" ? { type: 3 } : null;
  const label = { text, fontSize: 20 };
  return { type, x, y, width, height, backgroundColor, fillStyle: "hachure", roundness, seed: x + y + 7, label };
}

function arrow([x, y]: number[], points: number[][], more: JsonObject = {}): JsonObject {
  return { type: "arrow", x, y, points: [[0, 0], ...points], roundness: { type: 2 }, seed: x + y, ...more };
}

const elements = [
  shape("rectangle", "flow\n.excalidraw", [0, 88, 150, 84], "#ffec99"),
  arrow([158, 130], [[68, 0]]),
  { ...shape("ellipse", "excaledge", [234, 78, 164, 104], "#d0bfff"), fillStyle: "solid" },
  arrow(
    [388, 92],
    [
      [36, -42],
      [94, -58],
    ],
  ),
  arrow([406, 130], [[76, 0]]),
  arrow(
    [388, 168],
    [
      [36, 42],
      [94, 58],
    ],
  ),
  shape("rectangle", "SVG", [490, 4, 104, 60], "#b2f2bb"),
  shape("rectangle", "PNG", [490, 100, 104, 60], "#a5d8ff"),
  shape("rectangle", "PDF", [490, 196, 104, 60], "#ffc9c9"),
  { type: "text", x: 118, y: 222, text: "push, and the README follows", fontSize: 16, strokeColor: "#e03131" },
  arrow(
    [108, 232],
    [
      [-30, -14],
      [-40, -50],
    ],
    { strokeColor: "#e03131", strokeWidth: 1 },
  ),
];

/** The model-written drawing that the page opens with. */
export const EXAMPLE: string = serializeDocument(createDocument(elements, { name: "How excaledge works" }));

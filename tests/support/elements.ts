// Model-written elements, small and exact enough to reason about pixel by pixel.
import { PNG } from "pngjs";

const exact = { x: 0, y: 0, seed: 7, roughness: 0, strokeColor: "#000000" };

export const rectangle = (fields = {}) => ({ type: "rectangle", ...exact, width: 100, height: 60, ...fields });
export const filled = (color, fields = {}) =>
  rectangle({ backgroundColor: color, strokeColor: "transparent", ...fields });
export const text = (content, fields = {}) => ({ type: "text", ...exact, text: content, ...fields });
export const frame = (fields = {}) => ({ type: "frame", id: "frame", x: 0, y: 0, width: 200, height: 100, ...fields });
export const arrow = (to, fields = {}) => ({ type: "arrow", ...exact, points: [[0, 0], to], ...fields });

export const scene = (elements, fields = {}) => ({ type: "excalidraw", elements, ...fields });

/** A 40 by 40 image: red and green on top, blue and black below. */
function quartersPng() {
  const png = new PNG({ width: 40, height: 40 });
  for (let at = 0; at < 1600; at++) {
    const quarter = Number(at % 40 >= 20) + 2 * Number(at >= 800);
    png.data.set([0, 1, 2].map((channel) => (channel === quarter ? 255 : 0)).concat(255), 4 * at);
  }
  return PNG.sync.write(png);
}

export const QUARTERS = quartersPng();

export function imageScene(fields = {}, bytes = QUARTERS, others = []) {
  const image = { type: "image", fileId: "picture", x: 0, y: 0, width: 80, height: 80, ...fields };
  return scene([image, ...others], {
    files: { picture: { dataURL: `data:image/png;base64,${Buffer.from(bytes).toString("base64")}` } },
  });
}

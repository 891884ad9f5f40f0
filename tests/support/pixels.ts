import { decodePng } from "../reference/mismatch.ts";
import { renderScene } from "./render.ts";

export const WHITE = [255, 255, 255, 255];
export const RED = [255, 0, 0, 255];
export const GREEN = [0, 255, 0, 255];
export const BLUE = [0, 0, 255, 255];
export const BLACK = [0, 0, 0, 255];

/** Renders a PNG and gives ways to look at it. */
export async function paint(scene, options = {}, setting = {}) {
  const result = await renderScene(scene, { ...options, format: "png" }, setting);
  const png = decodePng(result.body);
  const at = (x, y) => [...png.data.subarray(4 * (y * png.width + x), 4 * (y * png.width + x) + 4)];
  const isInk = (x, y) => {
    const offset = 4 * (y * png.width + x);
    return png.data[offset + 3] > 64 && Math.min(png.data[offset], png.data[offset + 1], png.data[offset + 2]) < 200;
  };
  /** The count of, and the box around, the pixels of a region that are neither clear nor near white. */
  const ink = (x0 = 0, y0 = 0, x1 = png.width, y1 = png.height) => {
    const box = { count: 0, left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity };
    for (let y = y0; y < y1; y++) {
      for (let x = x0; x < x1; x++) {
        if (!isInk(x, y)) continue;
        box.count++;
        box.left = Math.min(box.left, x);
        box.top = Math.min(box.top, y);
        box.right = Math.max(box.right, x + 1);
        box.bottom = Math.max(box.bottom, y + 1);
      }
    }
    return box;
  };
  return { ...result, png, at, ink };
}

export async function svgOf(scene, options = {}) {
  return Buffer.from((await renderScene(scene, { ...options, format: "svg" })).body).toString();
}

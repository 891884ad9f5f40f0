import type { Color } from "../../color.ts";
import { type Box, widthOf } from "../../geometry/box.ts";

/** Premultiplied pixels, red in the lowest byte, that cover `area` of the page. */
export interface Surface {
  pixels: Int32Array;
  area: Box;
}

export const OPAQUE = 0xff << 24;
/** Edges are smoothed in this many steps, as resvg smooths them. Few steps make few colours, and a small file. */
export const FULL_COVERAGE = 16;
const ALTERNATE_BYTES = 0x00ff00ff;
const HALF = 0x00800080;

export function asPixels(rgba: Uint8Array): Int32Array {
  return new Int32Array(rgba.buffer, rgba.byteOffset, rgba.length / 4);
}

export function offsetOf({ area }: Surface, x: number, y: number): number {
  return (y - area.top) * widthOf(area) + x - area.left;
}

/** Goes `share` 256ths of the way from one pixel to another, two channels at a time. */
export function mix(from: number, to: number, share: number): number {
  const rest = 256 - share;
  const even = (Math.imul(from & ALTERNATE_BYTES, rest) + Math.imul(to & ALTERNATE_BYTES, share) + HALF) | 0;
  const odd =
    (Math.imul((from >>> 8) & ALTERNATE_BYTES, rest) + Math.imul((to >>> 8) & ALTERNATE_BYTES, share) + HALF) | 0;
  return ((even >>> 8) & ALTERNATE_BYTES) | (odd & ~ALTERNATE_BYTES);
}

/** Multiplies every channel by `alpha` 255ths, rounding exactly, so that `over` can never carry between channels. */
export function times(pixel: number, alpha: number): number {
  const even = (Math.imul(pixel & ALTERNATE_BYTES, alpha) + HALF) | 0;
  const odd = (Math.imul((pixel >>> 8) & ALTERNATE_BYTES, alpha) + HALF) | 0;
  return (
    (((even + ((even >>> 8) & ALTERNATE_BYTES)) >>> 8) & ALTERNATE_BYTES) |
    ((odd + ((odd >>> 8) & ALTERNATE_BYTES)) & ~ALTERNATE_BYTES)
  );
}

export function over(top: number, bottom: number): number {
  const alpha = top >>> 24;
  return alpha === 0xff ? top : (top + times(bottom, 0xff - alpha)) | 0;
}

export function pixelOf({ r, g, b, a }: Color, coverage: number = 1): number {
  return times(OPAQUE | (b << 16) | (g << 8) | r, Math.round(0xff * a * coverage));
}

/** The pixel for each coverage. */
export function shadesOf(color: Color): Int32Array {
  const shades = new Int32Array(FULL_COVERAGE + 1);
  for (let coverage = 1; coverage <= FULL_COVERAGE; coverage++)
    shades[coverage] = pixelOf(color, coverage / FULL_COVERAGE);
  return shades;
}

/** Multiplies a mask by the pixels' alpha. */
export function narrow(mask: Uint8Array, pixels: Int32Array): void {
  for (let at = 0; at < mask.length; at++) if (pixels[at] !== -1) mask[at] = times(mask[at], pixels[at] >>> 24);
}

/** Multiplies a mask by the luminance of opaque pixels, with the weights of an SVG mask in 256ths. */
export function narrowByLight(mask: Uint8Array, pixels: Int32Array): void {
  for (let at = 0; at < mask.length; at++) {
    const pixel = pixels[at];
    const light = (54 * (pixel & 0xff) + 183 * ((pixel >> 8) & 0xff) + 19 * ((pixel >> 16) & 0xff)) >> 8;
    mask[at] = times(mask[at], light);
  }
}

export function overlay(target: Surface, { pixels, area }: Surface, mask?: Uint8Array): void {
  const below = target.pixels;
  for (let y = area.top, from = 0; y < area.bottom; y++) {
    let to = offsetOf(target, area.left, y);
    for (const rowEnd = from + widthOf(area); from < rowEnd; from++, to++) {
      if (pixels[from] !== 0) below[to] = over(mask ? times(pixels[from], mask[from]) : pixels[from], below[to]);
    }
  }
}

/** Blends a part of `source` onto `target` and clears it there, so that parts may overlap. */
export function moveOnto(target: Surface, source: Surface, part: Box): void {
  const [above, below] = [source.pixels, target.pixels];
  for (let y = part.top; y < part.bottom; y++) {
    let from = offsetOf(source, part.left, y) | 0;
    const shift = (offsetOf(target, part.left, y) - from) | 0;
    for (const rowEnd = (from + widthOf(part)) | 0; from < rowEnd; from++) {
      // Most pixels are clear, so those are passed four at a time.
      while (from + 4 < rowEnd && (above[from] | above[from + 1] | above[from + 2] | above[from + 3]) === 0) from += 4;
      const pixel = above[from];
      if (pixel === 0) continue;
      below[from + shift] = over(pixel, below[from + shift]);
      above[from] = 0;
    }
  }
}

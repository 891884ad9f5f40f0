/**
 * Turns premultiplied RGBA into PNG scanlines. They are left unfiltered: a drawing repeats few exact colours, and
 * every filter made our samples larger.
 */
import { viewOf } from "../../bytes.ts";
import type { PngHeader } from "./assemble.ts";

export function scanlineSize({ width, channels }: PngHeader): number {
  return 1 + width * channels;
}

function packOpaque(pixels: Int32Array, width: number, lines: Uint8Array): void {
  const out = viewOf(lines);
  let to = 0;
  for (let from = 0; from < pixels.length; ) {
    lines[to++] = 0;
    const rowEnd = from + width;
    // Four pixels make three words.
    for (; from + 4 <= rowEnd; from += 4, to += 12) {
      const second = pixels[from + 1];
      const third = pixels[from + 2];
      out.setInt32(to, (pixels[from] & 0xffffff) | (second << 24), true);
      out.setInt32(to + 4, ((second >> 8) & 0xffff) | (third << 16), true);
      out.setInt32(to + 8, ((third >> 16) & 0xff) | (pixels[from + 3] << 8), true);
    }
    for (; from < rowEnd; from++, to += 3) {
      out.setUint16(to, pixels[from], true);
      lines[to + 2] = pixels[from] >> 16;
    }
  }
}

export function unpremultiply(pixel: number): number {
  const alpha = pixel >>> 24;
  if (alpha === 0 || alpha === 0xff) return pixel;
  const gain = 0xff / alpha;
  const red = Math.min(0xff, (pixel & 0xff) * gain + 0.5);
  const green = Math.min(0xff, ((pixel >> 8) & 0xff) * gain + 0.5);
  const blue = Math.min(0xff, ((pixel >> 16) & 0xff) * gain + 0.5);
  return red | (green << 8) | (blue << 16) | (alpha << 24);
}

function packTranslucent(pixels: Int32Array, width: number, lines: Uint8Array): void {
  const out = viewOf(lines);
  let to = 0;
  for (let from = 0; from < pixels.length; ) {
    lines[to++] = 0;
    for (const rowEnd = from + width; from < rowEnd; from++, to += 4)
      out.setInt32(to, unpremultiply(pixels[from]), true);
  }
}

/** The scanlines of whole rows of pixels. They are written at the start of `buffer`, if there is one. */
export function packScanlines(pixels: Int32Array, header: PngHeader, buffer?: Uint8Array): Uint8Array {
  const size = (pixels.length / header.width) * scanlineSize(header);
  const lines = buffer?.subarray(0, size) ?? new Uint8Array(size);
  (header.channels === 3 ? packOpaque : packTranslucent)(pixels, header.width, lines);
  return lines;
}

import type { Chunk } from "./assemble.ts";
import { unpremultiply } from "./scanlines.ts";

const MAX_COLORS = 256;

/** How many pixels before `end` repeat the one at `start`. Most of a drawing is long runs, so it takes four at a time. */
function runLength(pixels: Int32Array, start: number, end: number): number {
  const color = pixels[start];
  let at = start + 1;
  for (; at + 4 <= end; at += 4) {
    if ((pixels[at] ^ color) | (pixels[at + 1] ^ color) | (pixels[at + 2] ^ color) | (pixels[at + 3] ^ color)) break;
  }
  while (at < end && pixels[at] === color) at++;
  return at - start;
}

export class Palette {
  readonly #width: number;
  /** Premultiplied, in the order in which they were met. */
  readonly #colors: number[] = [];
  readonly #indexes = new Map<number, number>();

  constructor(width: number) {
    this.#width = width;
  }

  #indexOf(color: number): number {
    const known = this.#indexes.get(color);
    if (known !== undefined) return known;
    this.#indexes.set(color, this.#colors.length);
    return this.#colors.push(color) - 1;
  }

  /** The scanlines of whole rows of pixels, or nothing once there are too many colours. */
  toScanlines(pixels: Int32Array): Uint8Array | undefined {
    const width = this.#width;
    const lines = new Uint8Array(pixels.length + pixels.length / width);
    for (let from = 0, to = 1; from < pixels.length; to++) {
      for (const rowEnd = from + width; from < rowEnd; ) {
        const length = runLength(pixels, from, rowEnd);
        const index = this.#indexOf(pixels[from]);
        // The first colour is nearly always the background, and the lines hold its index already.
        if (index !== 0) for (let at = to; at < to + length; at++) lines[at] = index;
        from += length;
        to += length;
      }
      if (this.#colors.length > MAX_COLORS) return undefined;
    }
    return lines;
  }

  toPixels(lines: Uint8Array): Int32Array {
    const width = this.#width;
    const colors = Int32Array.from(this.#colors);
    const pixels = new Int32Array(lines.length - lines.length / (width + 1));
    for (let from = 1, to = 0; to < pixels.length; from++) {
      for (const rowEnd = to + width; to < rowEnd; ) pixels[to++] = colors[lines[from++]];
    }
    return pixels;
  }

  chunks(hasAlpha: boolean): Chunk[] {
    const colors = this.#colors.map(unpremultiply);
    const rgb = Uint8Array.from(colors.flatMap((color) => [color, color >> 8, color >> 16]));
    const alphas: Chunk[] = hasAlpha ? [["tRNS", Uint8Array.from(colors, (color) => color >> 24)]] : [];
    return [["PLTE", rgb], ...alphas];
  }
}

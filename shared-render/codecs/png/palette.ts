import type { Chunk } from "./assemble.ts";
import { unpremultiply } from "./scanlines.ts";

const MAX_COLORS = 256;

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
    let color = pixels[0];
    let index = this.#indexOf(color);
    for (let from = 0, to = 1; from < pixels.length; to++) {
      for (const rowEnd = from + width; from < rowEnd; from++, to++) {
        if (pixels[from] !== color) {
          color = pixels[from];
          index = this.#indexOf(color);
        }
        lines[to] = index;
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

import type { Chunk } from "./assemble.ts";

const MAX_COLORS = 256;
const SLOT_BITS = 10;

/** The colours of a picture, in the order in which they were met. */
export class Palette {
  readonly colors = new Int32Array(MAX_COLORS);
  #count = 0;
  /** A hash table of each colour's index plus one. A `Map` would allocate its keys, which have 32 bits. */
  readonly #slots = new Uint16Array(1 << SLOT_BITS);

  /** Gives nothing once there are too many colours. */
  indexesOf(pixels: Int32Array): Uint8Array | undefined {
    const [slots, colors] = [this.#slots, this.colors];
    const indexes = new Uint8Array(pixels.length);
    for (let at = 0; at < pixels.length; at++) {
      let slot = Math.imul(pixels[at], 0x9e3779b1) >>> (32 - SLOT_BITS);
      while (slots[slot] !== 0 && colors[slots[slot] - 1] !== pixels[at]) slot = (slot + 1) % slots.length;
      if (slots[slot] === 0) {
        if (this.#count === MAX_COLORS) return undefined;
        colors[this.#count] = pixels[at];
        slots[slot] = ++this.#count;
      }
      indexes[at] = slots[slot] - 1;
    }
    return indexes;
  }

  chunks(hasAlpha: boolean): Chunk[] {
    const colors = [...this.colors.subarray(0, this.#count)];
    const rgb = Uint8Array.from(colors.flatMap((color) => [color, color >> 8, color >> 16]));
    const alphas: Chunk[] = hasAlpha ? [["tRNS", Uint8Array.from(colors, (color) => color >> 24)]] : [];
    return [["PLTE", rgb], ...alphas];
  }
}

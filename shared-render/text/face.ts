import type { Color } from "../color.ts";
import { trueTypeOutlines } from "./glyf.ts";
import { EM, Glyph, type OutlineReader } from "./glyph.ts";
import { DamagedFont, type FontTables, readTables, tableOf } from "./sfnt.ts";

/** The most points, or instructions that make them, in one glyph. The most ornate fonts have a few thousand. */
const MAX_STEPS = 25_000;

/** A TrueType font. Glyphs are decoded when first used. */
export class Face {
  readonly bytes: Uint8Array;
  /** Converts the font's units to thousandths of an em. */
  readonly unit: number;
  readonly isColor: boolean;
  /** The work that decoding has taken so far. */
  protected steps = 0;
  readonly #tables: FontTables;
  readonly #outlines: OutlineReader;
  readonly #glyphs = new Map<number, Glyph>();

  /** `outlines` is for a font whose glyphs are not in `bytes`. */
  constructor(bytes: Uint8Array, outlines?: OutlineReader) {
    this.bytes = bytes;
    this.#tables = readTables(bytes);
    this.#outlines = outlines ?? trueTypeOutlines(this.#tables);
    this.unit = EM / this.#table("head").getUint16(18);
    this.isColor = this.#tables.has("COLR");
  }

  get decodedGlyphs(): number {
    return this.#glyphs.size;
  }

  #table(tag: string): DataView {
    return tableOf(this.#tables, tag);
  }

  protected decode(id: number): Glyph {
    const maxSteps = this.steps + MAX_STEPS;
    const contours = this.#outlines(id, (steps) => {
      this.steps += steps;
      if (this.steps > maxSteps) throw new DamagedFont("a glyph is too complex");
    });
    for (const point of contours.flat()) {
      point.x = Math.round(point.x * this.unit);
      point.y = Math.round(point.y * this.unit);
    }
    const lastMetric = this.#table("hhea").getUint16(34) - 1;
    return new Glyph(contours, Math.round(this.#table("hmtx").getUint16(4 * Math.min(id, lastMetric)) * this.unit));
  }

  glyph(id: number): Glyph {
    let glyph = this.#glyphs.get(id);
    if (!glyph) {
      glyph = this.decode(id);
      this.#glyphs.set(id, glyph);
    }
    return glyph;
  }

  /** The layers of a colour glyph, from the `COLR` table's version 0 records. */
  layers(id: number): { glyph: Glyph; color: Color }[] {
    const table = this.#table("COLR");
    const recordAt = (index: number): number => table.getUint32(4) + 6 * index;
    let low = 0;
    for (let high = table.getUint16(2) - 1; low < high; ) {
      const middle = (low + high) >> 1;
      if (table.getUint16(recordAt(middle)) < id) low = middle + 1;
      else high = middle;
    }
    if (table.getUint16(recordAt(low)) !== id) return [];
    return Array.from({ length: table.getUint16(recordAt(low) + 4) }, (_, index) => {
      const layerAt = table.getUint32(8) + 4 * (table.getUint16(recordAt(low) + 2) + index);
      return { glyph: this.glyph(table.getUint16(layerAt)), color: this.#paletteColor(table.getUint16(layerAt + 2)) };
    });
  }

  #paletteColor(index: number): Color {
    const palette = this.#table("CPAL");
    const [b, g, r, a] = [0, 1, 2, 3].map((channel) => palette.getUint8(palette.getUint32(8) + 4 * index + channel));
    return { r, g, b, a: a / 255 };
  }
}

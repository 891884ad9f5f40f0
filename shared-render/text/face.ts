import { viewOf } from "../bytes.ts";
import type { Color } from "../color.ts";
import { readContours } from "./glyf.ts";
import { type Contour, EM, Glyph } from "./glyph.ts";
import { type FontTables, readTables } from "./sfnt.ts";

/** One of our own font shards. Glyphs are decoded when first used. */
export class Face {
  readonly bytes: Uint8Array;
  /** Converts the font's units to thousandths of an em. */
  readonly unit: number;
  readonly isColor: boolean;
  readonly #tables: FontTables;
  readonly #glyphs = new Map<number, Glyph>();

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
    this.#tables = readTables(bytes);
    this.unit = EM / this.#table("head").getUint16(18);
    this.isColor = this.#tables.has("COLR");
  }

  get decodedGlyphs(): number {
    return this.#glyphs.size;
  }

  #table(tag: string): DataView {
    const table = this.#tables.get(tag);
    if (!table) throw new Error(`A font shard has no ${tag} table.`);
    return viewOf(table);
  }

  #contours(id: number): Contour[] {
    const offsets = this.#table("loca");
    const isLong = this.#table("head").getUint16(50) === 1;
    const [start, end] = [id, id + 1].map((at) => (isLong ? offsets.getUint32(4 * at) : 2 * offsets.getUint16(2 * at)));
    const records = this.#table("glyf");
    return readContours(new DataView(records.buffer, records.byteOffset + start, end - start), (part) =>
      this.#contours(part),
    );
  }

  glyph(id: number): Glyph {
    let glyph = this.#glyphs.get(id);
    if (!glyph) {
      const contours = this.#contours(id);
      for (const point of contours.flat()) {
        point.x = Math.round(point.x * this.unit);
        point.y = Math.round(point.y * this.unit);
      }
      const lastMetric = this.#table("hhea").getUint16(34) - 1;
      glyph = new Glyph(contours, Math.round(this.#table("hmtx").getUint16(4 * Math.min(id, lastMetric)) * this.unit));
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

/** Writes small TrueType fonts from glyphs that are already shaped, so they need no layout tables. */

import { ByteWriter } from "../bytes.ts";
import { type Box, boxAround, boxAt, union } from "../geometry/box.ts";
import {
  cmapTable,
  type FontSummary,
  headTable,
  hheaTable,
  maxpTable,
  nameTable,
  os2Table,
  postTable,
  table,
} from "./font-tables.ts";
import { writeContours } from "./glyf-writer.ts";
import type { Contour, Glyph } from "./glyph.ts";
import type { FontTables } from "./sfnt.ts";
import type { PlacedGlyph } from "./shaped-line.ts";

/** One glyph of a subset. It may merge several of the original, such as a letter and its accents. */
export interface SubsetGlyph {
  parts: readonly PlacedGlyph[];
  advance: number;
}

export interface Subset {
  tables: FontTables;
  /** By glyph id. */
  outlines: (readonly Contour[])[];
}

interface GlyphRecord {
  bytes: Uint8Array;
  /** With y pointing up, so `top` is the lowest point. */
  box: Box;
  points: number;
  contours: readonly Contour[];
}

/** More would not fit a format 4 character map. */
export const MAX_CHARACTERS = 8000;
/** TrueType counts points and measures in 16 bits. A letter under hundreds of accents is cut off there. */
const MAX_POINTS = 30_000;
const MAX_OFFSET = 12_000;
const BLANK: GlyphRecord = { bytes: new Uint8Array(0), box: boxAt(0, 0, 0, 0), points: 0, contours: [] };

const records = new WeakMap<Glyph, GlyphRecord>();

function encode(contours: readonly Contour[]): GlyphRecord {
  if (contours.length === 0) return BLANK;
  const points = contours.flat();
  const box = boxAround(points.map(({ x, y }) => [x, y]));
  const out = new ByteWriter(4 * points.length + 32);
  writeContours(out, contours, box);
  return { bytes: out.alignTo(2).finish(), box, points: points.length, contours };
}

export function isOneGlyph(parts: readonly PlacedGlyph[]): boolean {
  return parts.length === 1 && parts[0].x === 0 && parts[0].y === 0;
}

/** Equal for equal outlines. */
export function outlineKey(parts: readonly PlacedGlyph[]): string {
  return parts.map(({ glyph, x, y }) => `${glyph.key},${Math.round(x)},${Math.round(y)}`).join(";");
}

function recordOf({ parts }: SubsetGlyph): GlyphRecord {
  if (isOneGlyph(parts)) {
    const record = records.get(parts[0].glyph) ?? encode(parts[0].glyph.contours);
    records.set(parts[0].glyph, record);
    return record;
  }
  const contours: Contour[] = [];
  let points = 0;
  for (const { glyph, x, y } of parts) {
    for (const contour of glyph.contours) {
      points += contour.length;
      if (points > MAX_POINTS || Math.hypot(x, y) > MAX_OFFSET) return encode(contours);
      contours.push(contour.map((point) => ({ ...point, x: point.x + Math.round(x), y: point.y + Math.round(y) })));
    }
  }
  return encode(contours);
}

/** Glyph 0 is the blank `.notdef`, so `glyphs[i]` gets the id `i + 1`. `name` is ASCII without spaces. */
export function buildSubset(
  name: string,
  glyphs: readonly SubsetGlyph[],
  glyphIds: ReadonlyMap<number, number>,
): Subset {
  const all = [BLANK, ...glyphs.map(recordOf)];
  const advances = [0, ...glyphs.map(({ advance }) => Math.min(Math.max(advance, 0), MAX_OFFSET))];
  const glyf = new ByteWriter(all.reduce((size, { bytes }) => size + bytes.length, 4));
  const loca = new ByteWriter().u32(0);
  for (const { bytes } of all) loca.u32(glyf.bytes(bytes).length);
  const largest = (values: number[]): number => values.reduce((a, b) => Math.max(a, b));
  const summary: FontSummary = {
    glyphCount: all.length,
    box: all.reduce((around, record) => union(around, record.box), BLANK.box),
    maxAdvance: largest(advances),
    maxPoints: largest(all.map(({ points }) => points)),
    maxContours: largest(all.map(({ contours }) => contours.length)),
  };
  const characters = [...glyphIds].sort(([a], [b]) => a - b);
  const tables: FontTables = new Map([
    ["OS/2", os2Table(characters)],
    ["cmap", cmapTable(characters)],
    // Browsers reject a font whose glyph table is empty.
    ["glyf", glyf.u32(0).finish()],
    ["head", headTable(summary)],
    ["hhea", hheaTable(summary)],
    ["hmtx", table({ advancesAndLeftBearings: all.flatMap(({ box }, id) => [advances[id], box.left]) })],
    ["loca", loca.finish()],
    ["maxp", maxpTable(summary)],
    ["name", nameTable(name)],
    ["post", postTable()],
  ]);
  return { tables, outlines: all.map(({ contours }) => contours) };
}

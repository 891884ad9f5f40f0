/** Writes small TrueType fonts from glyphs that are already shaped, so they need no layout tables. */
import { ByteWriter } from "../bytes.ts";
import { type Box, boxAround, boxAt, union } from "../geometry/box.ts";
import { writeContours } from "./glyf.ts";
import { type Contour, EM, type Glyph } from "./glyph.ts";
import { type FontTables, searchFields, TRUETYPE_VERSION } from "./sfnt.ts";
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

export const ASCENT = 900;
export const DESCENT = 300;
/** More would not fit a format 4 character map. */
export const MOST_CHARACTERS = 8000;
/** TrueType counts points and measures in 16 bits. A letter under hundreds of accents is cut off there. */
const MOST_POINTS = 30_000;
const FARTHEST_OFFSET = 12_000;
const BLANK: GlyphRecord = { bytes: new Uint8Array(0), box: boxAt(0, 0, 0, 0), points: 0, contours: [] };
export const LAST_BASIC_CODE_POINT = 0xffff;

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
      if (points > MOST_POINTS || Math.hypot(x, y) > FARTHEST_OFFSET) return encode(contours);
      contours.push(contour.map((point) => ({ ...point, x: point.x + Math.round(x), y: point.y + Math.round(y) })));
    }
  }
  return encode(contours);
}

function words(values: readonly number[]): Uint8Array {
  return new ByteWriter(2 * values.length).u16s(values).finish();
}

function zeros(count: number): number[] {
  return new Array(count).fill(0);
}

function characterMap(entries: readonly [codePoint: number, glyphId: number][]): Uint8Array {
  const basic = [...entries.filter(([codePoint]) => codePoint < LAST_BASIC_CODE_POINT), [LAST_BASIC_CODE_POINT, 0]];
  const codes = basic.map(([codePoint]) => codePoint);
  const format4 = [4, 16 + 8 * basic.length, 0, 2 * basic.length, ...searchFields(basic.length, 2)]
    .concat(codes, 0, codes)
    .concat(
      basic.map(([codePoint, glyphId]) => glyphId - codePoint),
      zeros(basic.length),
    );
  if (basic.length > entries.length) return words([0, 1, 3, 1, 0, 12].concat(format4));
  const out = new ByteWriter()
    .u16s([0, 2, 3, 1, 0, 20, 3, 10])
    .u32(20 + 2 * format4.length)
    .u16s(format4);
  out
    .u16s([12, 0])
    .u32(16 + 12 * entries.length)
    .u32(0)
    .u32(entries.length);
  for (const [codePoint, glyphId] of entries) out.u32(codePoint).u32(codePoint).u32(glyphId);
  return out.finish();
}

/** The same text as family, style, full and PostScript name. */
function nameTable(name: string): Uint8Array {
  const nameIds = [1, 2, 4, 6];
  const nameRecords = nameIds.flatMap((id) => [3, 1, 0x409, id, 2 * name.length, 0]);
  return words([
    0,
    nameIds.length,
    6 + 12 * nameIds.length,
    ...nameRecords,
    ...Array.from(name, (each) => each.charCodeAt(0)),
  ]);
}

/** Glyph 0 is the blank `.notdef`, so `glyphs[i]` gets the id `i + 1`. `name` is ASCII without spaces. */
export function buildSubset(
  name: string,
  glyphs: readonly SubsetGlyph[],
  glyphIds: ReadonlyMap<number, number>,
): Subset {
  const all = [BLANK, ...glyphs.map(recordOf)];
  const advances = [0, ...glyphs.map(({ advance }) => Math.min(Math.max(advance, 0), FARTHEST_OFFSET))];
  const glyf = new ByteWriter(all.reduce((size, { bytes }) => size + bytes.length, 4));
  const loca = new ByteWriter().u32(0);
  for (const { bytes } of all) loca.u32(glyf.bytes(bytes).length);
  const box = all.reduce((around, record) => union(around, record.box), BLANK.box);
  const most = (values: number[]): number => values.reduce((a, b) => Math.max(a, b));
  const characters = [...glyphIds].sort(([a], [b]) => a - b);
  const [first, last] = [characters[0], characters.at(-1)].map((entry) =>
    Math.min(entry?.[0] ?? 0, LAST_BASIC_CODE_POINT),
  );
  const version = [TRUETYPE_VERSION >> 16, 0];
  const magic = [0x5f0f, 0x3cf5];
  const tables: FontTables = new Map([
    [
      "OS/2",
      words([
        2,
        500,
        400,
        5,
        ...zeros(27),
        0x40,
        first,
        last,
        ASCENT,
        -DESCENT,
        0,
        ASCENT,
        DESCENT,
        0,
        1,
        0,
        0,
        500,
        700,
        0,
        32,
        0,
      ]),
    ],
    ["cmap", characterMap(characters)],
    // Browsers reject a font whose glyph table is empty.
    ["glyf", glyf.u32(0).finish()],
    [
      "head",
      words([
        ...version,
        ...version,
        0,
        0,
        ...magic,
        3,
        EM,
        ...zeros(8),
        box.left,
        box.top,
        box.right,
        box.bottom,
        0,
        8,
        2,
        1,
        0,
      ]),
    ],
    [
      "hhea",
      words([...version, ASCENT, -DESCENT, 0, most(advances), box.left, 0, box.right, 1, ...zeros(7), all.length]),
    ],
    ["hmtx", words(all.flatMap((record, id) => [advances[id], record.box.left]))],
    ["loca", loca.finish()],
    [
      "maxp",
      words([
        ...version,
        all.length,
        most(all.map(({ points }) => points)),
        most(all.map(({ contours }) => contours.length)),
        0,
        0,
        1,
        ...zeros(8),
      ]),
    ],
    ["name", nameTable(name)],
    ["post", words([3, ...zeros(15)])],
  ]);
  return { tables, outlines: all.map(({ contours }) => contours) };
}

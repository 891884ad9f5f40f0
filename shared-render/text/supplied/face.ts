/** A font that a caller or a vault supplied. It is untrusted, and lives for one render. */
import { ByteWriter } from "../../bytes.ts";
import type { Limits } from "../../limits.ts";
import { Face } from "../face.ts";
import { trueTypeOutlines } from "../glyf.ts";
import { EM, type Glyph, type OutlineReader, pointCount } from "../glyph.ts";
import type { HarfBuzz, ShapedGlyph } from "../harfbuzz.ts";
import { DamagedFont, type FontTables, tableOf, writeTables } from "../sfnt.ts";
import { cffOutlines } from "./cff.ts";
import { Cursor } from "./cursor.ts";
import { layoutCost } from "./layout-cost.ts";
import { type UnpackedFont, unpackFont } from "./unpack.ts";
import { woff2Outlines } from "./woff2-outlines.ts";

/** HarfBuzz gets no outlines, which are most of a font. */
const SHAPING_TABLES = ["head", "hhea", "hmtx", "maxp", "cmap", "OS/2", "GDEF", "GSUB", "GPOS", "kern"];
const [MIN_UNITS, MAX_UNITS] = [16, 16_384];
/** No outline, advance or offset goes further. A subset measures in 16 bits. */
const MAX_DISTANCE = 12 * EM;
const MAX_GLYPHS_PER_CHARACTER = 8;
/** An ordinary glyph has up to this many points, and an outline up to this long. */
const [ORDINARY_POINTS, ORDINARY_LENGTH] = [60, 6 * EM];
/** The "points" limit covers shaping too, at this many comparisons of glyphs to a point. */
const COMPARISONS_PER_POINT = 25;
const REGULAR_WEIGHT = 400;
const POSTSCRIPT_NAME = 6;
const MAX_NAME_LENGTH = 40;

function outlinesOf({ tables, transformed }: UnpackedFont): OutlineReader {
  const [glyf, cff] = [tables.get("glyf"), tables.get("CFF ")];
  if (glyf) return transformed.has("glyf") ? woff2Outlines(glyf) : trueTypeOutlines(tables);
  if (cff) return cffOutlines(cff);
  throw new DamagedFont("it has neither TrueType nor CFF outlines");
}

function shapingFile({ tables, transformed }: UnpackedFont): Uint8Array {
  const kept: FontTables = new Map([...tables].filter(([tag]) => SHAPING_TABLES.includes(tag)));
  if (transformed.has("hmtx")) {
    // After a byte of flags come the advances. Nothing reads the side bearings.
    const [packed, metrics] = [tableOf(tables, "hmtx"), new ByteWriter()];
    const count = tableOf(tables, "hhea").getUint16(34);
    for (let id = 0; id < count; id++) metrics.u16s([packed.getUint16(1 + 2 * id), 0]);
    kept.set("hmtx", metrics.finish());
  }
  return writeTables(kept);
}

/** Its own name, cut down to what CSS and PDF take as it is. */
function nameOf(tables: FontTables): string {
  const table = tables.get("name") ?? new Uint8Array(6);
  const cursor = new Cursor(table, 2);
  for (let left = cursor.u16(), strings = cursor.u16(); left > 0; left--) {
    const [, , , id, length, offset] = Array.from({ length: 6 }, () => cursor.u16());
    if (id !== POSTSCRIPT_NAME) continue;
    // In either of its encodings, an ASCII letter is that byte.
    const bytes = table.subarray(strings + offset, strings + offset + Math.min(length, 2 * MAX_NAME_LENGTH));
    return String.fromCharCode(...bytes).replace(/^[^a-z]+|[^a-z\d-]/gi, "") || "Supplied";
  }
  return "Supplied";
}

/** Its constructor and methods throw when they meet damage, or more work than the limits allow. */
export class SuppliedFace extends Face {
  readonly name: string;
  /** How far the baseline lies below the middle of a line, in em. */
  readonly baselineDrop: number;
  /** We apply no variations, so a variable font keeps its default weight where a browser would choose the regular. */
  readonly lacksRegularWeight: boolean;
  readonly #layoutCost: number;
  readonly #shaper: HarfBuzz;
  readonly #limits: Limits;
  /** Words already shaped, for each direction. */
  readonly #words = [0, 1].map(() => new Map<string, ShapedGlyph[]>());
  #shapedCharacters = 0;
  #drawnPoints = 0;

  constructor(file: Uint8Array, harfBuzz: HarfBuzz, limits: Limits) {
    const font = unpackFont(file, limits.inputBytes);
    super(shapingFile(font), outlinesOf(font));
    const units = EM / this.unit;
    if (!(units >= MIN_UNITS && units <= MAX_UNITS)) throw new DamagedFont("it has no usable scale");
    for (const tag of ["cmap", "maxp"]) tableOf(font.tables, tag);
    const heights = tableOf(font.tables, "hhea");
    this.baselineDrop = Math.min(Math.max((heights.getInt16(4) - Math.abs(heights.getInt16(6))) / 2 / units, -1), 1);
    this.name = nameOf(font.tables);
    this.lacksRegularWeight = font.tables.has("fvar") && tableOf(font.tables, "OS/2").getUint16(4) !== REGULAR_WEIGHT;
    this.#layoutCost = layoutCost(font.tables);
    this.#shaper = harfBuzz.isolatedFor(this);
    this.#limits = limits;
  }

  covers(codePoints: readonly number[]): boolean {
    return codePoints.every((codePoint) => this.#shaper.covers(this, codePoint));
  }

  protected override decode(id: number): Glyph {
    if (this.steps > this.#limits.pathSegments) throw new DamagedFont('its glyphs pass the "pathSegments" limit');
    const glyph = super.decode(id);
    const points = glyph.contours.flat();
    if (!points.every(({ x, y }) => Math.hypot(x, y) <= MAX_DISTANCE))
      throw new DamagedFont("a glyph is far too large");
    glyph.weight = Math.max(1, points.length / ORDINARY_POINTS, glyph.path.lengthBound() / ORDINARY_LENGTH);
    return glyph;
  }

  /** Decodes the glyphs too, so that no later step can fail. */
  shape(text: string, rightToLeft: boolean): ShapedGlyph[] {
    const known = this.#words[Number(rightToLeft)].get(text);
    if (known) return known;
    this.#shapedCharacters += text.length;
    if (this.#shapedCharacters * this.#layoutCost > this.#limits.points * COMPARISONS_PER_POINT) {
      throw new DamagedFont('its layout rules pass the "points" limit');
    }
    const glyphs = this.#shaper.shape(this, text, rightToLeft);
    if (glyphs.length > MAX_GLYPHS_PER_CHARACTER * text.length) throw new DamagedFont("it makes too many glyphs");
    for (const { id, advance, x, y } of glyphs) {
      if (Math.hypot(advance, x, y) * this.unit > MAX_DISTANCE) throw new DamagedFont("a glyph is far too large");
      this.glyph(id);
    }
    this.#words[Number(rightToLeft)].set(text, glyphs);
    return glyphs;
  }

  /** Counts one more use of these glyphs. */
  spend(glyphs: readonly ShapedGlyph[]): void {
    for (const { id } of glyphs) this.#drawnPoints += pointCount(this.glyph(id).contours);
    if (this.#drawnPoints > this.#limits.points) throw new DamagedFont('the text in it passes the "points" limit');
  }
}

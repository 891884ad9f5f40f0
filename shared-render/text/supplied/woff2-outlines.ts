/** Reads glyphs straight from WOFF2's transformed `glyf` table (section 5.1 of its specification). */
import { composeGlyphs, type GlyphParts, readComponents } from "../glyf.ts";
import type { ContourPoint, OutlineReader } from "../glyph.ts";
import { DamagedFont } from "../sfnt.ts";
import { Cursor } from "./cursor.ts";

const GLYPH_COUNT_AT = 4;
const SIZES_AT = 8;
const HEADER_SIZE = 36;
const OFF_CURVE = 0x80;
const MAX_POINTS = 0xffff;
/** The streams that say where a glyph is: point counts, flags, moves and components. */
const STREAMS = 4;

/** The specification's `255UInt16`. */
function readCount(cursor: Cursor): number {
  const code = cursor.u8();
  if (code < 253) return code;
  return code === 253 ? cursor.u16() : cursor.u8() + (code === 255 ? 253 : 506);
}

function moveSize(form: number): number {
  if (form < 120) return form < 84 ? 1 : 2;
  return form < 124 ? 3 : 4;
}

/** How far a point is from the one before, without signs, in the specification's triplet forms. */
function readDistances(form: number, moves: Cursor): [x: number, y: number] {
  const bits = moves.uint(moveSize(form));
  if (form < 10) return [0, ((form & 14) << 7) + bits];
  if (form < 20) return [(((form - 10) & 14) << 7) + bits, 0];
  if (form < 84) return [1 + ((form - 20) & 48) + (bits >> 4), 1 + (((form - 20) & 12) << 2) + (bits & 15)];
  if (form < 120) {
    return [1 + 256 * Math.floor((form - 84) / 12) + (bits >> 8), 1 + 256 * (((form - 84) % 12) >> 2) + (bits & 255)];
  }
  return form < 124 ? [bits >> 12, bits & 0xfff] : [bits >>> 16, bits & 0xffff];
}

function readPoints(flags: Uint8Array, moves: Cursor): ContourPoint[] {
  let [x, y] = [0, 0];
  return Array.from(flags, (flag) => {
    const form = flag & ~OFF_CURVE;
    const [dx, dy] = readDistances(form, moves);
    x += form & 1 ? dx : -dx;
    y += form & (form < 10 ? 1 : 2) ? dy : -dy;
    return { x, y, onCurve: !(flag & OFF_CURVE) };
  });
}

export function woff2Outlines(table: Uint8Array): OutlineReader {
  const header = new Cursor(table, SIZES_AT);
  const body = new Cursor(table, HEADER_SIZE);
  const [contourCounts, ...streams] = Array.from({ length: 1 + STREAMS }, () => new Cursor(body.take(header.uint(4))));
  const [pointCounts, flags, moves, components] = streams;
  const glyphCount = header.view.getUint16(GLYPH_COUNT_AT);

  /** Reads the glyph that the streams are at. Passing over one makes no points. */
  const readGlyph = (id: number, isWanted: boolean): GlyphParts => {
    const contourCount = contourCounts.view.getInt16(2 * id);
    if (contourCount === 0) return {};
    if (contourCount < 0) {
      const list = readComponents(components.view, components.at);
      components.at = list.end;
      if (list.hasHints) readCount(moves);
      return list;
    }
    const ends = [0];
    for (let index = 0; index < contourCount; index++) ends.push(ends[index] + readCount(pointCounts));
    if (ends[contourCount] > MAX_POINTS) throw new DamagedFont("a glyph is too complex");
    const ownFlags = flags.take(ends[contourCount]);
    const points = isWanted ? readPoints(ownFlags, moves) : undefined;
    if (!points) for (const flag of ownFlags) moves.at += moveSize(flag & ~OFF_CURVE);
    // The length of the glyph's hinting program.
    readCount(moves);
    return { contours: points && ends.slice(1).map((end, index) => points.slice(ends[index], end)) };
  };

  // Where a glyph starts is known only by passing over all before it.
  const starts = new Uint32Array(STREAMS * (glyphCount + 1));
  let known = 0;
  const seek = (id: number): void => {
    for (const [index, stream] of streams.entries()) stream.at = starts[STREAMS * id + index];
  };
  return composeGlyphs((id) => {
    if (id >= glyphCount) throw new DamagedFont("a glyph lies outside its table");
    for (seek(known); known < id; known++) {
      readGlyph(known, false);
      for (const [index, { at }] of streams.entries()) starts[STREAMS * (known + 1) + index] = at;
    }
    seek(id);
    return readGlyph(id, true);
  });
}

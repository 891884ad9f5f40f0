/** WOFF2's transform of the `glyf` table (section 5.1 of its specification), which packs points more tightly. */
import { ByteWriter, concatenate } from "../bytes.ts";
import type { Contour } from "./glyph.ts";

const OFF_CURVE = 0x80;
const WORD_FOLLOWS = 253;
const LONG_OFFSETS = 1;

/** One glyph's share of each stream. */
interface Streams {
  pointCounts: Uint8Array;
  flags: Uint8Array;
  moves: Uint8Array;
}

const packed = new WeakMap<readonly Contour[], Streams>();

/** Writes a move in the shortest of the specification's triplet forms, and returns the number of that form. */
function writeMove(out: ByteWriter, dx: number, dy: number): number {
  const [x, y] = [Math.abs(dx), Math.abs(dy)];
  const signs = Number(dx >= 0) + 2 * Number(dy >= 0);
  if (x === 0 && y < 1280) {
    out.u8(y);
    return 2 * (y >> 8) + (signs >> 1);
  }
  if (y === 0 && x < 1280) {
    out.u8(x);
    return 10 + 2 * (x >> 8) + (signs & 1);
  }
  if (x > 0 && y > 0 && x <= 64 && y <= 64) {
    out.u8((((x - 1) & 15) << 4) | ((y - 1) & 15));
    return 20 + 16 * ((x - 1) >> 4) + 4 * ((y - 1) >> 4) + signs;
  }
  if (x > 0 && y > 0 && x <= 768 && y <= 768) {
    out.u8(x - 1).u8(y - 1);
    return 84 + 12 * ((x - 1) >> 8) + 4 * ((y - 1) >> 8) + signs;
  }
  out.u16(x).u16(y);
  return 124 + signs;
}

function pack(contours: readonly Contour[]): Streams {
  const [pointCounts, flags, moves] = [8, 64, 64].map((capacity) => new ByteWriter(capacity));
  let previous = { x: 0, y: 0 };
  for (const contour of contours) {
    if (contour.length < WORD_FOLLOWS) pointCounts.u8(contour.length);
    else pointCounts.u8(WORD_FOLLOWS).u16(contour.length);
    for (const point of contour) {
      flags.u8(writeMove(moves, point.x - previous.x, point.y - previous.y) | (point.onCurve ? 0 : OFF_CURVE));
      previous = point;
    }
  }
  // The length of the glyph's hinting program.
  if (contours.length > 0) moves.u8(0);
  return { pointCounts: pointCounts.finish(), flags: flags.finish(), moves: moves.finish() };
}

export function transformGlyphs(outlines: readonly (readonly Contour[])[]): Uint8Array {
  const glyphs = outlines.map((contours) => {
    const streams = packed.get(contours) ?? pack(contours);
    packed.set(contours, streams);
    return streams;
  });
  const contourCounts = new ByteWriter(2 * outlines.length).u16s(outlines.map(({ length }) => length)).finish();
  const streams = (["pointCounts", "flags", "moves"] as const).map((name) =>
    concatenate(glyphs.map((each) => each[name])),
  );
  // A bit for each glyph that states its box. None does: the reader works them out.
  const boxes = new Uint8Array(4 * Math.ceil(outlines.length / 32));
  const header = new ByteWriter(36).u16s([0, 0, outlines.length, LONG_OFFSETS]);
  for (const size of [contourCounts.length, ...streams.map(({ length }) => length), 0, boxes.length, 0])
    header.u32(size);
  return concatenate([header.finish(), contourCounts, ...streams, boxes]);
}

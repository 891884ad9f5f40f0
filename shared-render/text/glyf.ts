/** Reads and writes the records of TrueType's `glyf` table. */
import type { ByteWriter } from "../bytes.ts";
import type { Box } from "../geometry/box.ts";
import type { Contour } from "./glyph.ts";

const HEADER_SIZE = 10;
const ON_CURVE = 0x01;
const X_SHORT = 0x02;
const Y_SHORT = 0x04;
const REPEAT = 0x08;
/** With a short delta: it is positive. Without: it is zero. */
const X_SAME = 0x10;
const Y_SAME = 0x20;

const WORD_ARGUMENTS = 0x01;
const ONE_SCALE = 0x08;
const MORE_COMPONENTS = 0x20;
const TWO_SCALES = 0x40;
const FULL_MATRIX = 0x80;
const FIXED_POINT_ONE = 1 << 14;

export function readContours(record: DataView, contoursOf: (glyphId: number) => Contour[]): Contour[] {
  if (record.byteLength === 0) return [];
  const count = record.getInt16(0);
  return count < 0 ? readComposite(record, contoursOf) : readSimple(record, count);
}

function readSimple(record: DataView, contourCount: number): Contour[] {
  if (contourCount === 0) return [];
  const ends = Array.from({ length: contourCount }, (_, index) => record.getUint16(HEADER_SIZE + 2 * index) + 1);
  let at = HEADER_SIZE + 2 * contourCount;
  at += 2 + record.getUint16(at);
  const flags: number[] = [];
  while (flags.length < ends[contourCount - 1]) {
    const flag = record.getUint8(at++);
    for (let left = flag & REPEAT ? record.getUint8(at++) : 0; left >= 0; left--) flags.push(flag);
  }
  const readAxis = (short: number, same: number): number[] => {
    let position = 0;
    return flags.map((flag) => {
      if (flag & short) {
        position += (flag & same ? 1 : -1) * record.getUint8(at++);
      } else if (!(flag & same)) {
        position += record.getInt16(at);
        at += 2;
      }
      return position;
    });
  };
  const xs = readAxis(X_SHORT, X_SAME);
  const ys = readAxis(Y_SHORT, Y_SAME);
  const points = flags.map((flag, index) => ({ x: xs[index], y: ys[index], onCurve: (flag & ON_CURVE) !== 0 }));
  return ends.map((end, index) => points.slice(ends[index - 1] ?? 0, end)).filter((contour) => contour.length > 1);
}

function readComposite(record: DataView, contoursOf: (glyphId: number) => Contour[]): Contour[] {
  const contours: Contour[] = [];
  let at = HEADER_SIZE;
  const word = (): number => {
    at += 2;
    return record.getInt16(at - 2);
  };
  const factor = (): number => word() / FIXED_POINT_ONE;
  for (let flags = MORE_COMPONENTS; flags & MORE_COMPONENTS; ) {
    flags = word();
    const glyphId = word() & 0xffff;
    const [dx, dy] = flags & WORD_ARGUMENTS ? [word(), word()] : [record.getInt8(at++), record.getInt8(at++)];
    const a = flags & (ONE_SCALE | TWO_SCALES | FULL_MATRIX) ? factor() : 1;
    const [b, c] = flags & FULL_MATRIX ? [factor(), factor()] : [0, 0];
    const d = flags & (TWO_SCALES | FULL_MATRIX) ? factor() : a;
    for (const contour of contoursOf(glyphId)) {
      contours.push(contour.map(({ x, y, onCurve }) => ({ x: a * x + c * y + dx, y: b * x + d * y + dy, onCurve })));
    }
  }
  return contours;
}

function deltaFlag(delta: number, short: number, same: number): number {
  if (delta === 0) return same;
  return Math.abs(delta) > 0xff ? 0 : short | (delta > 0 ? same : 0);
}

function writeDeltas(out: ByteWriter, deltas: readonly number[]): void {
  for (const delta of deltas) {
    if (Math.abs(delta) > 0xff) out.u16(delta);
    else if (delta !== 0) out.u8(Math.abs(delta));
  }
}

/** Writes a glyph without hints. `box` is its extent, with `top` the least y. */
export function writeContours(out: ByteWriter, contours: readonly Contour[], box: Box): void {
  out.u16s([contours.length, box.left, box.top, box.right, box.bottom]);
  let pointCount = 0;
  for (const contour of contours) {
    pointCount += contour.length;
    out.u16(pointCount - 1);
  }
  out.u16(0);
  const dxs: number[] = [];
  const dys: number[] = [];
  let previous = { x: 0, y: 0 };
  for (const contour of contours) {
    for (const point of contour) {
      const dx = point.x - previous.x;
      const dy = point.y - previous.y;
      out.u8((point.onCurve ? ON_CURVE : 0) | deltaFlag(dx, X_SHORT, X_SAME) | deltaFlag(dy, Y_SHORT, Y_SAME));
      dxs.push(dx);
      dys.push(dy);
      previous = point;
    }
  }
  writeDeltas(out, dxs);
  writeDeltas(out, dys);
}

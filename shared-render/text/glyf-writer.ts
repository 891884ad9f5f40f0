/** Writes the records of TrueType's `glyf` table. */
import type { ByteWriter } from "../bytes.ts";
import type { Box } from "../geometry/box.ts";
import { ON_CURVE, X_SAME, X_SHORT, Y_SAME, Y_SHORT } from "./glyf.ts";
import type { Contour } from "./glyph.ts";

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

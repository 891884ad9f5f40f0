import { ByteWriter } from "../../bytes.ts";
import { compose, isUpright, type Matrix, scaling } from "../../geometry/matrix.ts";
import { CLOSE, LINE, MOVE, Path, VERB_SIZE } from "../../geometry/path.ts";
import type { TextMark } from "../../picture.ts";
import { EM, type Glyph } from "../../text/glyph.ts";
import type { ShapedLine } from "../../text/shaped-line.ts";
import { writeSegments } from "../svg/markup.ts";

/** Detail below this many pixels cannot be seen, and resvg's time goes by the number of segments. */
const TOLERANCE = 0.04;
const DECIMALS = 2;
/** Browsers put upright text of up to this size on a whole pixel row, which keeps it crisp. */
const MAX_SNAPPED_SIZE = 256;

/** Whether the points from `start` to `end` lie within the tolerance of the segment from `from` to the last of them. */
function isStraight(coords: readonly number[], from: number, end: number): boolean {
  const dx = coords[end - 2] - coords[from];
  const dy = coords[end - 1] - coords[from + 1];
  const squaredLength = dx * dx + dy * dy;
  for (let at = from + 2; at < end - 2; at += 2) {
    const x = coords[at] - coords[from];
    const y = coords[at + 1] - coords[from + 1];
    const along = Math.min(Math.max((x * dx + y * dy) / squaredLength || 0, 0), 1);
    // A curve gets only half as far from its chord as its control point does.
    if ((x - along * dx) ** 2 + (y - along * dy) ** 2 > (2 * TOLERANCE) ** 2) return false;
  }
  return true;
}

/** Replaces each stretch of a path that is straight at this size by one line. */
function coarsen({ verbs, coords }: Path): Path {
  const path = new Path();
  let lineStart = -1;
  let at = 0;
  for (const verb of verbs) {
    const end = at + VERB_SIZE[verb];
    const isDrawn = verb !== MOVE && verb !== CLOSE;
    if (isDrawn && lineStart >= 0 && isStraight(coords, lineStart, end)) {
      path.coords[path.coords.length - 2] = coords[end - 2];
      path.coords[path.coords.length - 1] = coords[end - 1];
    } else {
      lineStart = isDrawn && isStraight(coords, at - 2, end) ? at - 2 : -1;
      path.verbs.push(lineStart < 0 ? verb : LINE);
      for (let index = lineStart < 0 ? at : end - 2; index < end; index++) path.coords.push(coords[index]);
    }
    at = end;
  }
  return path;
}

/** Gives, for a transform, something about each glyph. The transform's offset plays no part. */
export type PerGlyph<Value> = (matrix: Matrix) => (glyph: Glyph) => Value;

/** Calls `make` once for each glyph at each size and angle. */
export function perGlyph<Value>(make: (glyph: Glyph, matrix: Matrix) => Value): PerGlyph<Value> {
  const byTransform = new Map<string, Map<Glyph, Value>>();
  return ([a, b, c, d]) => {
    const key = `${a} ${b} ${c} ${d}`;
    const known = byTransform.get(key) ?? new Map<Glyph, Value>();
    byTransform.set(key, known);
    return (glyph) => {
      if (!known.has(glyph)) known.set(glyph, make(glyph, [a, b, c, d, 0, 0]));
      return known.get(glyph) as Value;
    };
  };
}

/** The path data of one render's glyphs. Each continues from a move to the glyph's origin. */
export function glyphData(): PerGlyph<Uint8Array> {
  const out = new ByteWriter();
  return perGlyph((glyph, matrix) => {
    const start = out.length;
    writeSegments(out, coarsen(glyph.path.copy().transform(matrix)), [1, 0, 0, 1, 0, 0], DECIMALS);
    return out.finish().subarray(start);
  });
}

/** From a line's thousandths of an em to pixels. */
export function glyphMatrix({ matrix, fontSize }: TextMark, toPixels: Matrix): Matrix {
  const placed = compose(compose(toPixels, matrix), scaling(fontSize / EM));
  const [a, b, c, d, e, f] = placed;
  return isUpright(placed) && d * EM <= MAX_SNAPPED_SIZE ? [a, b, c, d, e, Math.round(f)] : placed;
}

/** Visits the glyphs that have ink, with their origins in pixels. */
export function forEachGlyph(
  { runs }: ShapedLine,
  [a, b, c, d, e, f]: Matrix,
  visit: (glyph: Glyph, x: number, y: number) => void,
): void {
  for (const { clusters } of runs) {
    for (const cluster of clusters) {
      for (const { glyph, x, y } of cluster.glyphs) {
        if (glyph.contours.length > 0) visit(glyph, a * (cluster.x + x) - c * y + e, b * (cluster.x + x) - d * y + f);
      }
    }
  }
}

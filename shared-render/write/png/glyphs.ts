import { ByteWriter } from "../../bytes.ts";
import type { Matrix } from "../../geometry/matrix.ts";
import { CLOSE, LINE, MOVE, Path, VERB_SIZE } from "../../geometry/path.ts";
import type { Glyph } from "../../text/glyph.ts";
import { writeSegments } from "../svg/markup.ts";

/** Detail below this many pixels cannot be seen, and resvg's time goes by the number of segments. */
const TOLERANCE = 0.04;
const DECIMALS = 2;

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

/** The path data of one render's glyphs, written once for each size and angle and then copied. */
export class GlyphData {
  readonly #byTransform = new Map<string, Map<Glyph, Uint8Array>>();
  readonly #out = new ByteWriter(1 << 14);

  /** Gives data that continues from a move to the glyph's origin. */
  at([a, b, c, d]: Matrix): (glyph: Glyph) => Uint8Array {
    const key = `${a} ${b} ${c} ${d}`;
    const known = this.#byTransform.get(key) ?? new Map<Glyph, Uint8Array>();
    this.#byTransform.set(key, known);
    return (glyph) => {
      let data = known.get(glyph);
      if (!data) {
        const start = this.#out.length;
        writeSegments(
          this.#out,
          coarsen(glyph.path.copy().transform([a, b, c, d, 0, 0])),
          [1, 0, 0, 1, 0, 0],
          DECIMALS,
        );
        data = this.#out.finish().subarray(start);
        known.set(glyph, data);
      }
      return data;
    };
  }
}

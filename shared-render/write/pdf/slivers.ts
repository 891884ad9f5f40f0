import { CUBIC, LINE, MOVE, Path, VERB_SIZE } from "../../geometry/path.ts";

/** A curve is nearly straight while its control points stay within this share of its length, plus the wobble. */
const STRAIGHTNESS = 0.15;
const WOBBLE = 2;

/** The outline of one line or cubic: its points moved to one side, then back along the other. */
function sliverOf(points: readonly number[], width: number): Path | undefined {
  const [x, y] = points;
  const [chordX, chordY] = [points[points.length - 2] - x, points[points.length - 1] - y];
  const length = Math.hypot(chordX, chordY);
  const [normalX, normalY] = length === 0 ? [0, 0] : [-chordY / length, chordX / length];
  const coords = new Array<number>(2 * points.length);
  for (let at = 0; at < points.length; at += 2) {
    const bulge = (points[at] - x) * normalX + (points[at + 1] - y) * normalY;
    if (Math.abs(bulge) > STRAIGHTNESS * length + WOBBLE) return undefined;
    coords[at] = points[at] + (normalX * width) / 2;
    coords[at + 1] = points[at + 1] + (normalY * width) / 2;
    coords[coords.length - 2 - at] = points[at] - (normalX * width) / 2;
    coords[coords.length - 1 - at] = points[at + 1] - (normalY * width) / 2;
  }
  const side = points.length === 4 ? LINE : CUBIC;
  return new Path([MOVE, side, LINE, side], coords);
}

/**
 * Turns thin, nearly straight strokes into shapes to fill; gives nothing for any other path. Many readers widen a
 * stroke to a whole pixel, which would make fine hatching twice as dark as it is.
 */
export function toSlivers({ verbs, coords }: Path, width: number): Path[] | undefined {
  const slivers: Path[] = [];
  for (let index = 0, at = 0; index < verbs.length; index += 2) {
    const verb = verbs[index + 1];
    if (verbs[index] !== MOVE || (verb !== LINE && verb !== CUBIC)) return undefined;
    const end = at + VERB_SIZE[MOVE] + VERB_SIZE[verb];
    const sliver = sliverOf(coords.slice(at, end), width);
    if (!sliver) return undefined;
    slivers.push(sliver);
    at = end;
  }
  return slivers;
}

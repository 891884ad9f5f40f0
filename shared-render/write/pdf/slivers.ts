import { halveCubic } from "../../geometry/cubic.ts";
import { CLOSE, CUBIC, LINE, MOVE, Path, QUAD, VERB_SIZE } from "../../geometry/path.ts";

/** A curve is nearly straight while its control points stay within this share of its length from its chord. */
const STRAIGHTNESS = 0.2;
const MAX_HALVINGS = 3;

/** Adds the outline of one line or cubic: its points moved to one side, then back along the other. */
function addSlivers(slivers: Path[], points: readonly number[], width: number, halvings: number): void {
  const [x, y] = points;
  const [chordX, chordY] = [points[points.length - 2] - x, points[points.length - 1] - y];
  const length = Math.hypot(chordX, chordY);
  const [normalX, normalY] = length === 0 ? [0, 0] : [-chordY / length, chordX / length];
  const coords = new Array<number>(2 * points.length);
  for (let at = 0; at < points.length; at += 2) {
    const bulge = (points[at] - x) * normalX + (points[at + 1] - y) * normalY;
    if (Math.abs(bulge) > STRAIGHTNESS * length + width && halvings < MAX_HALVINGS) {
      for (const half of halveCubic(points)) addSlivers(slivers, half, width, halvings + 1);
      return;
    }
    coords[at] = points[at] + (normalX * width) / 2;
    coords[at + 1] = points[at + 1] + (normalY * width) / 2;
    coords[coords.length - 2 - at] = points[at] - (normalX * width) / 2;
    coords[coords.length - 1 - at] = points[at + 1] - (normalY * width) / 2;
  }
  const side = points.length === 4 ? LINE : CUBIC;
  if (length > 0) slivers.push(new Path([MOVE, side, LINE, side], coords));
}

/**
 * Turns a thin stroke of lines and cubics into shapes to fill; gives nothing for any other path. Many readers widen a
 * stroke to a whole pixel, which would make fine hatching twice as dark as it is.
 */
export function toSlivers({ verbs, coords }: Path, width: number): Path[] | undefined {
  if (verbs.includes(QUAD) || verbs.includes(CLOSE)) return undefined;
  const slivers: Path[] = [];
  let at = 0;
  for (const verb of verbs) {
    if (verb !== MOVE) addSlivers(slivers, coords.slice(at - 2, at + VERB_SIZE[verb]), width, 0);
    at += VERB_SIZE[verb];
  }
  return slivers;
}

import { overlaps } from "../../geometry/box.ts";
import { MOVE, Path, VERB_SIZE } from "../../geometry/path.ts";

/** The sign of the area of its control polygon. */
function windingOf({ coords }: Path): number {
  let area = 0;
  for (let at = 0, before = coords.length - 2; at < coords.length; before = at, at += 2)
    area += coords[before] * coords[at + 1] - coords[at] * coords[before + 1];
  return Math.sign(area);
}

/**
 * The two loops of a path that goes round twice in the same direction, as a sketched ellipse does.
 * LibreOffice only approximates the non-zero rule, and may leave what both enclose empty.
 */
export function twinLoopsOf({ verbs, coords }: Path): Path[] | undefined {
  const second = verbs.indexOf(MOVE, 1);
  if (second < 0 || verbs.includes(MOVE, second + 1)) return undefined;
  const first = verbs.slice(0, second);
  const length = first.reduce((sum: number, verb) => sum + VERB_SIZE[verb], 0);
  const [a, b] = [new Path(first, coords.slice(0, length)), new Path(verbs.slice(second), coords.slice(length))];
  return windingOf(a) === windingOf(b) && overlaps(a.hull(), b.hull()) ? [a, b] : undefined;
}

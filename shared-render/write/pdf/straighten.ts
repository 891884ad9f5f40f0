/**
 * Browsers and resvg stroke a very flat curve as straight lines through its points of greatest curvature. On a long
 * side of a box that moves the line by pixels, so the PDF does the same in order to look alike.
 */
import { pointOnCubic } from "../../geometry/cubic.ts";
import { CUBIC, Path, VERB_SIZE } from "../../geometry/path.ts";

/** The squared distance of a flat curve's control points from its chord, per squared length. */
const FLATNESS = 1e-5;
/** On shorter curves the difference cannot be seen. */
const MIN_CURVE_LENGTH = 100;
const SEARCH_STEPS = 64;

function isLongAndFlat([x0, y0, x1, y1, x2, y2, x3, y3]: readonly number[]): boolean {
  const [dx, dy] = [x3 - x0, y3 - y0];
  const extent = Math.max(Math.abs(dx), Math.abs(dy));
  const isNear = (x: number, y: number): boolean => {
    const along = ((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy);
    return (
      along >= 0 && along <= 1 && (x0 + along * dx - x) ** 2 + (y0 + along * dy - y) ** 2 <= FLATNESS * extent ** 2
    );
  };
  return extent >= MIN_CURVE_LENGTH && isNear(x1, y1) && isNear(x2, y2);
}

/** The dot product of the curve's first and second derivatives, up to a factor. It is zero where curvature peaks. */
function speedChange(cubic: readonly number[], t: number): number {
  let product = 0;
  for (let axis = 0; axis < 2; axis++) {
    const a = cubic[axis + 6] - cubic[axis] + 3 * (cubic[axis + 2] - cubic[axis + 4]);
    const b = cubic[axis] - 2 * cubic[axis + 2] + cubic[axis + 4];
    product += (a * t * t + 2 * b * t + cubic[axis + 2] - cubic[axis]) * (a * t + b);
  }
  return product;
}

function appendLines(path: Path, cubic: readonly number[]): void {
  let before = speedChange(cubic, 0);
  for (let step = 1; step <= SEARCH_STEPS; step++) {
    const after = speedChange(cubic, step / SEARCH_STEPS);
    if (before * after < 0) path.lineTo(...pointOnCubic(cubic, 0, (step - 0.5) / SEARCH_STEPS));
    before = after;
  }
  path.lineTo(cubic[6], cubic[7]);
}

export function straighten({ verbs, coords }: Path): Path {
  const path = new Path();
  let at = 0;
  for (const verb of verbs) {
    const end = at + VERB_SIZE[verb];
    const cubic = verb === CUBIC ? coords.slice(at - 2, end) : undefined;
    if (cubic && isLongAndFlat(cubic)) {
      appendLines(path, cubic);
    } else {
      path.verbs.push(verb);
      for (; at < end; at++) path.coords.push(coords[at]);
    }
    at = end;
  }
  return path;
}

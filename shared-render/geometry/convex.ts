import type { Box } from "./box.ts";
import type { Point } from "./matrix.ts";
import { type Path, VERB_SIZE } from "./path.ts";

/** Makes a test of whether a box surely lies inside a convex path: inside the polygon of its segments' ends. */
export function convexInterior({ verbs, coords }: Path): (box: Box) => boolean {
  const corners: Point[] = [];
  let at = 0;
  for (const verb of verbs) {
    at += VERB_SIZE[verb];
    corners.push([coords[at - 2], coords[at - 1]]);
  }
  const holds = (x: number, y: number): boolean => {
    const sides = corners.map(([fromX, fromY], index) => {
      const [toX, toY] = corners[(index + 1) % corners.length];
      // A side of next to no length has no direction to speak of.
      return Math.round(1e3 * ((toX - fromX) * (y - fromY) - (toY - fromY) * (x - fromX)));
    });
    return sides.some((side) => side > 0) !== sides.some((side) => side < 0);
  };
  return ({ left, top, right, bottom }) =>
    holds(left, top) && holds(right, top) && holds(left, bottom) && holds(right, bottom);
}

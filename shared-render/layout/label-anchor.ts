import { pointOnCubic } from "../geometry/cubic.ts";
import { between, distance, type Point, polylineLength } from "../geometry/matrix.ts";
import type { LinearElement } from "../read/scene.ts";

const SAMPLES_PER_CURVE = 32;

export function isCurved({ maxRadius, isElbow }: LinearElement): boolean {
  return maxRadius !== undefined && !isElbow;
}

/** The ideal course from point `index` to the next: straight, or a piece of the Catmull-Rom spline. */
export function leg(line: LinearElement, index: number, samples: number = SAMPLES_PER_CURVE): Point[] {
  const { points } = line;
  const [from, to] = [points[index], points[index + 1]];
  if (!isCurved(line)) return [from, to];
  const before = points[index - 1] ?? from;
  const after = points[index + 2] ?? to;
  const leaving = [0, 1].map((axis) => from[axis] + (to[axis] - before[axis]) / 6);
  const arriving = [0, 1].map((axis) => to[axis] - (after[axis] - from[axis]) / 6);
  const cubic = [...from, ...leaving, ...arriving, ...to];
  return Array.from({ length: samples + 1 }, (_, step) => pointOnCubic(cubic, 0, step / samples));
}

export function pointAlong(course: readonly Point[], length: number): Point {
  let left = length;
  for (let i = 1; i < course.length; i++) {
    const step = distance(course[i - 1], course[i]);
    if (left < step) return between(course[i - 1], course[i], left / step);
    left -= step;
  }
  return course[course.length - 1];
}

/** Where a label's middle sits, in the arrow's coordinates: at `position` along it, or else on its middle point or leg. */
export function labelAnchor(arrow: LinearElement, position: number | undefined): Point {
  const { points } = arrow;
  if (position === undefined) {
    if (points.length % 2 === 1) return points[points.length >> 1];
    const middleLeg = leg(arrow, points.length / 2 - 1);
    return pointAlong(middleLeg, polylineLength(middleLeg) / 2);
  }
  const lengths = points.slice(1).map((_, index) => polylineLength(leg(arrow, index)));
  let left = position * lengths.reduce((sum, length) => sum + length, 0);
  let index = 0;
  while (index < lengths.length - 1 && left > lengths[index]) left -= lengths[index++];
  return pointAlong(leg(arrow, index), left);
}

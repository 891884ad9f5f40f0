/** Judges whether a course is clear. */

import { around, type Box, boxAround, boxAt, centerOf, encloses, grow, segmentEnters } from "../geometry/box.ts";
import { between, distance, type Point, rotation, transformPoint } from "../geometry/matrix.ts";
import { clamp } from "../read/base-element.ts";
import type { LinearElement, SceneElement } from "../read/scene.ts";
import { middleOf } from "./connectors.ts";
import { isSegment, type Obstacle, type Obstacles, type Segment } from "./obstacles.ts";
import { courseOf, extentOf } from "./placement.ts";

/** A line this near to a shape seems to touch it. */
const TOUCH = 3;
/** Two lines share a stretch if they stay this near to each other for this long. */
const SHARED_GAP = 4;
const SHARED_LENGTH = 16;
/** The sine of the widest angle at which two lines run along each other, rather than cross. */
export const SHALLOW = 0.12;
/** Running through a shape is as bad as this many other conflicts. */
export const THROUGH_SHAPE = 4;

/** Whether a segment comes within about `margin` of a shape. */
export function entersShape(shape: SceneElement, from: Point, to: Point, margin: number): boolean {
  const toShape = rotation(-shape.angle, middleOf(shape), [0, 0]);
  const [a, b] = [from, to].map((point): Point => {
    const [x, y] = transformPoint(toShape, ...point);
    return [x / (shape.width / 2 + margin), y / (shape.height / 2 + margin)];
  });
  // The shape is now a unit circle, or a square that stands on a side or on a corner.
  const square = boxAt(-1, -1, 2, 2);
  if (shape.type === "diamond") return segmentEnters([a[0] + a[1], a[0] - a[1]], [b[0] + b[1], b[0] - b[1]], square);
  if (shape.type !== "ellipse") return segmentEnters(a, b, square);
  const nearest = (a[0] * (a[0] - b[0]) + a[1] * (a[1] - b[1])) / distance(a, b) ** 2;
  return distance(between(a, b, clamp(nearest, 0, 1)), [0, 0]) < 1;
}

function sharesStretch(from: Point, to: Point, other: Segment): boolean {
  const toAxis = rotation(-Math.atan2(to[1] - from[1], to[0] - from[0]), from, [0, 0]);
  const [a, b] = [transformPoint(toAxis, ...other.from), transformPoint(toAxis, ...other.to)];
  if (Math.abs(b[1] - a[1]) >= SHALLOW * distance(a, b)) return false;
  const [start, end] = [a, b].map(([x]) => clamp(x, 0, distance(from, to)));
  const gapAt = (x: number): number => a[1] + ((b[1] - a[1]) * (x - a[0])) / (b[0] - a[0]);
  const [first, last] = [gapAt(start), gapAt(end)];
  const within = (gap: number): number => clamp(gap, -SHARED_GAP, SHARED_GAP);
  const isParallel = Math.abs(last - first) < 0.1;
  const share = isParallel ? Number(first === within(first)) : (within(last) - within(first)) / (last - first);
  return share * Math.abs(end - start) > SHARED_LENGTH;
}

/** Leaves out what an arrow cannot avoid: whatever lies in one of its ends, or has the middle of one in it. */
export function obstaclesFor(arrow: LinearElement, near: readonly Obstacle[]): Obstacle[] {
  const ends = (arrow.joins ?? []).map(extentOf);
  const isAtEnd = (box: Box): boolean => ends.some((end) => encloses(end, box) || encloses(box, around(centerOf(end))));
  return near.filter(({ kind, box }) => (kind !== "shape" && kind !== "text") || !isAtEnd(box));
}

function conflictWith(obstacle: Obstacle, from: Point, to: Point): number {
  if (isSegment(obstacle)) return Number(sharesStretch(from, to, obstacle));
  if (obstacle.kind === "tip") return 0;
  if (obstacle.kind !== "shape") return Number(segmentEnters(from, to, obstacle.box));
  return entersShape(obstacle.owner, from, to, TOUCH) ? THROUGH_SHAPE : 0;
}

/** How badly an arrow's course runs through shapes and texts, or along other lines. 0 if it is clear. */
export function conflictsOf(arrow: LinearElement, obstacles: Obstacles): number {
  const course = courseOf(arrow);
  let sum = 0;
  for (const [at, to] of course.slice(1).entries()) {
    const near = obstacles.near(grow(boxAround([course[at], to]), SHARED_GAP), arrow, 4);
    for (const obstacle of obstaclesFor(arrow, near)) sum += conflictWith(obstacle, course[at], to);
  }
  return sum;
}

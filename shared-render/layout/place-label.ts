/** Slides an arrow's label to a free stretch of the arrow. */
import {
  type Box,
  boxAround,
  cornersOf,
  encloses,
  grow,
  NOWHERE,
  overlaps,
  segmentEnters,
  union,
} from "../geometry/box.ts";
import { polylineLength } from "../geometry/matrix.ts";
import type { LinearElement, TextElement } from "../read/scene.ts";
import { entersShape } from "./conflicts.ts";
import { pointAlong } from "./label-anchor.ts";
import {
  boxAbout,
  courseOf,
  isSegment,
  labelBoxOf,
  type Obstacle,
  type Obstacles,
  obstaclesOfLine,
} from "./obstacles.ts";

/** Places are tried this far apart, or further on a long arrow. */
const STEP = 6;
const MAX_PLACES = 80;
/** A label would like this much room around it. */
const MARGIN = 10;
/** What it costs to lie on a thing. Coming within the margin of it costs 1. */
const COSTS: Record<Obstacle["kind"], number> = { shape: 300, text: 300, label: 300, line: 100, tip: 100, border: 10 };
const HIDDEN_CORNER = 3;
/** A place that costs this much is a fault, and not just a blemish. */
export const FAULT = 100;

function touches(obstacle: Obstacle, box: Box): boolean {
  if (!overlaps(obstacle.box, box)) return false;
  if (isSegment(obstacle)) return segmentEnters(obstacle.from, obstacle.to, box);
  if (obstacle.kind !== "shape" || encloses(obstacle.box, box) || encloses(box, obstacle.box)) return true;
  return cornersOf(box).some((corner, at, all) => entersShape(obstacle.owner, corner, all[(at + 1) % 4], 0));
}

function costAt(box: Box, near: readonly Obstacle[], margin: number): number {
  const padded = grow(box, margin);
  let sum = 0;
  for (const each of near) if (touches(each, padded)) sum += touches(each, box) ? COSTS[each.kind] : 1;
  return sum;
}

/** With the arrow's own tips, and without the shapes that the whole arrow lies in. */
function surroundings(arrow: LinearElement, box: Box, obstacles: Obstacles, cost: number): Obstacle[] {
  const course = boxAround(courseOf(arrow));
  const others = obstacles
    .near(box, arrow, cost)
    .filter((each) => each.kind !== "shape" || !encloses(each.box, course));
  return others.concat(obstaclesOfLine(arrow).filter(({ kind }) => kind === "tip"));
}

/** What the label lies on where it is now. 0 if it is clear. */
export function labelCost(arrow: LinearElement, label: TextElement, obstacles: Obstacles): number {
  const box = labelBoxOf(arrow, label);
  return costAt(box, surroundings(arrow, box, obstacles, 1), 0);
}

/** The middle of the longest run of the lowest value. */
function middleOfBestRun(costs: readonly number[]): number {
  const least = Math.min(...costs);
  let [start, bestStart, bestLength] = [0, 0, -1];
  costs.forEach((cost, at) => {
    if (cost !== least) start = at + 1;
    else if (at - start > bestLength) [bestStart, bestLength] = [start, at - start];
  });
  return bestStart + bestLength / 2;
}

/** Moves the label to the middle of the longest of the freest stretches. */
export function slideLabel(arrow: LinearElement, label: TextElement, obstacles: Obstacles): void {
  const course = courseOf(arrow);
  const length = polylineLength(course);
  const places = Math.min(MAX_PLACES, Math.ceil(length / STEP));
  const boxes = Array.from({ length: places }, (_, at) =>
    boxAbout(pointAlong(course, ((at + 0.5) * length) / places), label),
  );
  const near = surroundings(arrow, grow(boxes.reduce(union, NOWHERE), MARGIN), obstacles, places / 8);
  obstacles.allowance.left -= places * course.length;
  if (obstacles.allowance.left < 0 || places === 0) return;
  const isCurve = arrow.maxRadius !== undefined && !arrow.isElbow;
  const corners = isCurve ? [] : course.slice(1, -1).map((corner) => grow(boxAround([corner]), 2 * MARGIN));
  const costs = boxes.map(
    (box) => costAt(box, near, MARGIN) + HIDDEN_CORNER * corners.filter((corner) => overlaps(corner, box)).length,
  );
  label.labelPosition = Math.round((1000 * (middleOfBestRun(costs) + 0.5)) / places) / 1000;
}

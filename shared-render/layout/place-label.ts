/** Slides an arrow's label to a free stretch of the arrow. */

import {
  around,
  type Box,
  boxAround,
  cornersOf,
  encloses,
  grow,
  overlaps,
  segmentEnters,
  union,
} from "../geometry/box.ts";
import { polylineLength } from "../geometry/matrix.ts";
import type { LinearElement, TextElement } from "../read/scene.ts";
import type { Typesetter } from "../text/typesetter.ts";
import { entersShape } from "./conflicts.ts";
import { LABEL_PADDING, rewrapped } from "./fit-text.ts";
import { isCurved, pointAlong } from "./label-anchor.ts";
import { isSegment, type Obstacle, type Obstacles } from "./obstacles.ts";
import { boxAbout, courseOf, textBoxOf } from "./placement.ts";

/** Places are tried this far apart, or further on a long arrow. */
const STEP = 6;
const MAX_PLACES = 80;
/** In steps of the allowance: wrapping one character, and testing a place against the outline of a shape. */
const WRAP_COST = 20;
const OUTLINE_COST = 20;
/** A label would like this much room around it. */
const MARGIN = 10;
/** A label's letters end about this far inside its box. */
const INSET = 3;
/** What it costs to have a thing under the letters, right beside them, or within the margin. */
const COSTS: Record<Obstacle["kind"], number> = { shape: 300, text: 300, label: 300, line: 100, tip: 100, border: 10 };
const TOUCHED = 5;
const NEAR = 1;
/** The same for a corner of its own arrow. Without its corners, an arrow looks broken. */
const HIDDEN_CORNER = 30;
const NEAR_CORNER = 3;
/** How much of its own arrow a label must leave to be seen, at a head and at a tail. */
const HEAD_STUB = 16;
const TAIL_STUB = 2;
/** A place that costs this much is a fault, and not just a blemish. */
export const FAULT = 100;

function touches(obstacle: Obstacle, box: Box): boolean {
  if (!overlaps(obstacle.box, box)) return false;
  if (isSegment(obstacle)) return segmentEnters(obstacle.from, obstacle.to, box);
  if (obstacle.kind !== "shape" || encloses(obstacle.box, box) || encloses(box, obstacle.box)) return true;
  return cornersOf(box).some((corner, at, all) => entersShape(obstacle.owner, corner, all[(at + 1) % 4], 0));
}

function costAt(box: Box, near: readonly Obstacle[], margin: number, obstacles: Obstacles): number {
  const [padded, letters] = [grow(box, margin), grow(box, -INSET)];
  let sum = 0;
  for (const each of near) {
    if (!overlaps(each.box, padded)) continue;
    if (!obstacles.spend(each.kind === "shape" ? OUTLINE_COST : 1)) return Infinity;
    if (!touches(each, padded)) continue;
    if (touches(each, letters)) sum += COSTS[each.kind];
    else sum += touches(each, grow(box, INSET)) ? TOUCHED : NEAR;
  }
  return sum;
}

/** With the arrow's own ends, and without the shapes that the whole arrow lies in. */
function surroundings(arrow: LinearElement, box: Box, obstacles: Obstacles, cost: number): Obstacle[] {
  const course = courseOf(arrow);
  const extent = boxAround(course);
  const near = obstacles.near(box, arrow, cost).filter((each) => each.kind !== "shape" || !encloses(each.box, extent));
  for (const [way, head] of [
    [course, arrow.startArrowhead],
    [course.toReversed(), arrow.endArrowhead],
  ] as const) {
    const stub = boxAround([way[0], pointAlong(way, head ? HEAD_STUB : TAIL_STUB)]);
    near.push({ kind: "tip", owner: arrow, box: grow(stub, INSET + LABEL_PADDING) });
  }
  return near;
}

/** What the label lies on where it is now. 0 if it is clear. */
export function labelCost(arrow: LinearElement, obstacles: Obstacles): number {
  const box = arrow.label && obstacles.spend(arrow.points.length) && textBoxOf(arrow);
  return box ? costAt(box, surroundings(arrow, grow(box, INSET), obstacles, 1), INSET, obstacles) : 0;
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

/** A copy of the label at the middle of the longest of the freest stretches, and what it costs there. */
function slid(arrow: LinearElement, label: TextElement, obstacles: Obstacles): { label: TextElement; cost: number } {
  const course = courseOf(arrow);
  const length = polylineLength(course);
  const count = Math.min(MAX_PLACES, 1 + Math.floor(length / STEP));
  const boxes = Array.from({ length: count }, (_, at) =>
    boxAbout(pointAlong(course, ((at + 0.5) * length) / count), label),
  );
  const near = surroundings(arrow, grow(boxes.reduce(union), MARGIN), obstacles, count / 8);
  const corners = isCurved(arrow) ? [] : course.slice(1, -1).map((corner) => around(corner));
  if (!obstacles.spend(count * course.length)) return { label, cost: Infinity };
  const cornersIn = (box: Box): number => corners.filter((corner) => encloses(box, corner)).length;
  const costs = boxes.map(
    (box) =>
      costAt(box, near, MARGIN, obstacles) +
      HIDDEN_CORNER * cornersIn(grow(box, LABEL_PADDING)) +
      NEAR_CORNER * cornersIn(grow(box, 2 * MARGIN)),
  );
  const labelPosition = Math.round((1000 * (middleOfBestRun(costs) + 0.5)) / count) / 1000;
  return { label: { ...label, labelPosition }, cost: Math.min(...costs) };
}

/** Moves an arrow's label if a free place costs less than `cost`, and wraps it if only that makes it fit. Gives the new cost. */
export function placeLabel(arrow: LinearElement, cost: number, obstacles: Obstacles, typesetter: Typesetter): number {
  if (!arrow.label || cost === 0) return 0;
  let best = slid(arrow, arrow.label, obstacles);
  const unwrapped = Math.min(best.cost, cost);
  // A label of one line also wraps to get clear of what it only touches.
  const tolerated = unwrapped >= FAULT || arrow.label.text.includes("\n") ? FAULT : TOUCHED;
  if (unwrapped >= tolerated && obstacles.spend(arrow.label.text.length * WRAP_COST)) {
    const narrow = slid(arrow, rewrapped(arrow.label, typesetter), obstacles);
    if (narrow.cost < tolerated) best = narrow;
  }
  // With no free place, it stays in the middle, where it hides the least of its arrow's ends.
  if (best.cost >= Math.min(cost, FAULT)) return cost;
  arrow.label = best.label;
  return best.cost;
}

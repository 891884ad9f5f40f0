/** What it costs an elbow arrow to run along a horizontal or vertical line, in pixels of detour. */

import type { Box } from "../geometry/box.ts";
import { distance, type Point } from "../geometry/matrix.ts";
import { clamp } from "../read/base-element.ts";
import { SHALLOW } from "./conflicts.ts";
import { isSegment, type Obstacle, type Segment } from "./obstacles.ts";

/** 0 for x and 1 for y: an index into a point. */
export type Axis = 0 | 1;

/** Charges `rate` for each pixel from `start` to `end`. */
export type Charge = (start: number, end: number, rate: number) => void;

/** How far apart parallel lines should run. */
export const LANE = 18;
/** A line nearer than this is on a thing. */
const CONTACT = 5;
/** Further off, a shape no longer pushes a line away. */
const SHAPE_REACH = 70;
/** At this distance from a shape, a pixel costs double. */
const SHAPE_COMFORT = 16;
const RATES = { shape: 200, text: 100, label: 20, tip: 15, shared: 40, beside: 1.5, line: 7, border: 2, cramped: 1 };

export const lowOf = (box: Box, axis: Axis): number => (axis === 0 ? box.left : box.top);
export const highOf = (box: Box, axis: Axis): number => (axis === 0 ? box.right : box.bottom);
export const across = (axis: Axis): Axis => (axis === 0 ? 1 : 0);

function chargeForSegment({ kind, from, to }: Segment, axis: Axis, level: number, gap: number, charge: Charge): void {
  const [start, run] = [from[axis], to[axis] - from[axis]];
  const [height, rise] = [from[1 - axis] - level, to[1 - axis] - from[1 - axis]];
  if (Math.abs(rise) < SHALLOW * distance(from, to)) {
    const rate = gap < CONTACT ? RATES.shared : (RATES.beside * CONTACT * 2) / gap;
    if (gap < LANE - 1) charge(Math.min(start, start + run) - CONTACT, Math.max(start, start + run) + CONTACT, rate);
  } else if (gap < CONTACT) {
    // The flatter a crossing, the longer the two lines touch.
    const at = (side: number): number => start + run * clamp((side - height) / rise, 0, 1);
    const [a, b] = [at(-CONTACT), at(CONTACT)];
    charge(Math.min(a, b) - CONTACT, Math.max(a, b) + CONTACT, RATES[kind]);
  }
}

/** For the line that runs along `axis` at `level`. `room` is how far a label would reach from it, in x and in y. */
export function chargeTolls(near: readonly Obstacle[], axis: Axis, level: number, room: Point, charge: Charge): void {
  const reach = room[across(axis)];
  for (const obstacle of near) {
    const { box } = obstacle;
    const gap =
      axis === 0 ? Math.max(0, box.top - level, level - box.bottom) : Math.max(0, box.left - level, level - box.right);
    if (gap >= reach && gap >= (obstacle.kind === "shape" ? SHAPE_REACH : LANE)) continue;
    const start = lowOf(box, axis) - CONTACT;
    const end = highOf(box, axis) + CONTACT;
    if (gap < reach && gap > 0) charge(start, end, RATES.cramped);
    if (isSegment(obstacle)) chargeForSegment(obstacle, axis, level, gap, charge);
    else if (gap < CONTACT) charge(start, end, RATES[obstacle.kind]);
    else if (obstacle.kind === "shape") charge(start - CONTACT, end + CONTACT, (SHAPE_COMFORT / gap) ** 2);
    else if (obstacle.kind !== "tip") charge(start, end, (SHAPE_COMFORT / 2 / gap) ** 2);
  }
}

/** The places where an elbow arrow may meet a shape, head on. */

import { type Box, centerOf, grow, overlaps } from "../geometry/box.ts";
import { between, type Point } from "../geometry/matrix.ts";
import type { SceneElement } from "../read/scene.ts";
import { GAP, middleOf, reachOf } from "./connectors.ts";
import type { Obstacle } from "./obstacles.ts";
import { extentOf } from "./placement.ts";
import { type Axis, across, chargeTolls, highOf, LANE, lowOf } from "./tolls.ts";

export interface Port {
  /** Just outside the shape's box. */
  point: Point;
  /** The arrow leaves the shape along this axis, upwards (1) or downwards (-1) in its numbers. */
  axis: Axis;
  sign: number;
  cost: number;
}

/** Wider than an arrowhead. */
const MIN_SPACING = 21;
/** The share of a side that ports may use, and what each pixel from its middle costs: more than the pixel saved. */
const FORMS = {
  ellipse: { share: 0.62, offCentre: 2.5 },
  diamond: { share: 0.62, offCentre: 3.5 },
  box: { share: 0.78, offCentre: 1.4 },
};
/** What each pixel of a shape's depth costs. Without it, an arrow would take a bend more to leave by a nearer side. */
const DEPTH = 0.7;
const BISECTIONS = 16;

function levelsOn(box: Box, axis: Axis): number[] {
  const spacing = Math.max(MIN_SPACING, (highOf(box, axis) - lowOf(box, axis)) / 6);
  return [0, -1, 1, -2, 2].map((step) => centerOf(box)[axis] + step * spacing);
}

function pointAt(axis: Axis, along: number, level: number): Point {
  return axis === 0 ? [along, level] : [level, along];
}

/** Some are in line with the middle of `other`, so that a course need not jog. `near` may hold other arrows' ends. */
export function portsOf(shape: SceneElement, other: SceneElement, near: readonly Obstacle[]): Port[] {
  const box = extentOf(shape);
  const middle = centerOf(box);
  const { share, offCentre } = FORMS[shape.type === "ellipse" || shape.type === "diamond" ? shape.type : "box"];
  const lines = near.filter(
    (each) => (each.kind === "line" || each.kind === "tip") && overlaps(each.box, grow(box, LANE)),
  );
  const ports: Port[] = [];
  for (const axis of [0, 1] as const) {
    const side = across(axis);
    const [depth, breadth] = [highOf(box, axis) - middle[axis], highOf(box, side) - middle[side]];
    // Beside a diamond's sharp corner, an arrow would graze the outline.
    const most = shape.type === "diamond" && depth > 1.2 * breadth ? 0 : share * breadth;
    for (const level of new Set([...levelsOn(box, side), middleOf(other)[side]])) {
      const offset = Math.abs(level - middle[side]);
      if (offset > most || (shape.angle !== 0 && reachOf(shape, pointAt(axis, middle[axis], level)) >= 1)) continue;
      for (const sign of [-1, 1]) {
        const edge = sign < 0 ? lowOf(box, axis) - GAP : highOf(box, axis) + GAP;
        const [low, high] = sign < 0 ? [edge, middle[axis]] : [middle[axis], edge];
        let cost = offset * offCentre + depth * DEPTH;
        // In the corners of a round shape's box, the last leg can meet other arrows too.
        chargeTolls(lines, axis, level, [0, 0], (start, end, rate) => {
          cost += rate * Math.max(0, Math.min(end, high) - Math.max(start, low));
        });
        ports.push({ point: pointAt(axis, edge, level), axis, sign, cost });
      }
    }
  }
  return ports;
}

/** Where an arrow that comes through a port ends, at the shape's real outline. */
export function tipAt(shape: SceneElement, { point, axis }: Port): Point {
  let [outside, inside] = [point, pointAt(axis, middleOf(shape)[axis], point[across(axis)])];
  for (let step = 0; step < BISECTIONS; step++) {
    const half = between(outside, inside, 0.5);
    if (reachOf(shape, half) < 1) inside = half;
    else outside = half;
  }
  return outside;
}

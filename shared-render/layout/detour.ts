/** Finds a course of right angles between two elements, round what lies between them. */

import { around, type Box, boxAround, encloses, grow, overlaps } from "../geometry/box.ts";
import { distance, type Point } from "../geometry/matrix.ts";
import type { LinearElement, SceneElement } from "../read/scene.ts";
import { obstaclesFor } from "./conflicts.ts";
import { GAP } from "./connectors.ts";
import { CLEARANCE, Grid } from "./grid.ts";
import type { Obstacle, Obstacles } from "./obstacles.ts";
import { extentOf } from "./placement.ts";
import { type Port, portsOf, tipAt } from "./ports.ts";
import { search, type Terminal } from "./search.ts";
import type { Axis } from "./tolls.ts";

/** In steps of the allowance: preparing a search, and laying its grid round one obstacle. */
const SETUP_COST = 600;
const OBSTACLE_COST = 10;

/** Whether the other end is so near in front of a port that the label cannot go between them. */
function facesClosely({ point, axis, sign }: Port, other: Box, room: Point): boolean {
  const ahead: Point = [...point];
  ahead[axis] += 2 * sign * room[axis];
  return overlaps(grow(boxAround([point, ahead]), room[axis] > 0 ? GAP : 0), other);
}

/** A course within `window`. `room` is how far the arrow's label would reach from it, in x and in y. */
export function findDetour(
  arrow: LinearElement,
  [from, to]: [SceneElement, SceneElement],
  window: Box,
  room: Point,
  { obstacles, haste }: { obstacles: Obstacles; haste: number },
): Point[] | undefined {
  const ends = [from, to].map((owner): Obstacle => ({ kind: "shape", owner, box: extentOf(owner) }));
  const near = obstaclesFor(arrow, obstacles.near(grow(window, CLEARANCE), arrow, OBSTACLE_COST)).concat(ends);
  if (!obstacles.spend(SETUP_COST)) return undefined;
  const terminalAt = (shape: SceneElement, other: SceneElement, hasHead: boolean, loopAxis: Axis): Terminal => ({
    box: extentOf(shape),
    // A loop goes round a corner, or it could come back through the port that it left by.
    ports: portsOf(shape, other, near)
      .filter(({ point }) => encloses(window, around(point)))
      .filter((port) => (from === to ? port.axis === loopAxis : !facesClosely(port, extentOf(other), room))),
    hasHead,
  });
  const start = terminalAt(from, to, arrow.startArrowhead !== undefined, 1);
  const end = terminalAt(to, from, arrow.endArrowhead !== undefined, 0);
  // Of two equal courses, the one that arrives upright wins, so that the arms of a fork mirror each other.
  for (const port of end.ports) if (port.axis === 0) port.cost++;
  const grid = new Grid(window, near, [...start.ports, ...end.ports], room, obstacles);
  const found = search(grid, start, end, haste, obstacles);
  if (!found) return undefined;
  const course = [tipAt(from, found.exit), ...found.bends, tipAt(to, found.entry)];
  return distance(course[0], course[1]) < 1 ? undefined : course;
}

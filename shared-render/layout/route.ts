/**
 * Moves what the file left open out of the way: the course of an arrow that has no points, and the place of a label.
 * What is clear stays as it is. The rest is routed an arrow at a time, each one an obstacle to those after it.
 */

import { type Box, encloses, grow, intersection, union } from "../geometry/box.ts";
import { type Point, polylineLength } from "../geometry/matrix.ts";
import type { Allowance } from "../geometry/neighbours.ts";
import { setPoints } from "../read/linear-element.ts";
import { type FrameElement, isLinear, type LinearElement, type SceneElement } from "../read/scene.ts";
import type { Typesetter } from "../text/typesetter.ts";
import { conflictsOf, THROUGH_SHAPE } from "./conflicts.ts";
import { contains } from "./connectors.ts";
import { findDetour } from "./detour.ts";
import { Obstacles, obstaclesOfAreas } from "./obstacles.ts";
import { FAULT, labelCost, placeLabel } from "./place-label.ts";
import { extentOf } from "./placement.ts";

type Connector = LinearElement & { joins: [SceneElement, SceneElement] };

interface Routing {
  obstacles: Obstacles;
  /** The frames that will grow around their arrows. */
  unsized: ReadonlySet<FrameElement>;
  typesetter: Typesetter;
  haste: number;
}

/** How far beyond its ends a detour is looked for, while the arrow still has this many faults. */
const SEARCHES = [
  { margin: 120, forFaults: 1 },
  { margin: 400, forFaults: 1 },
  { margin: 2000, forFaults: THROUGH_SHAPE },
];
/** With more detours than this, the search is hastier, so that the allowance lasts. */
const MANY_DETOURS = 50;
const HASTE = 1.8;
/** Between a label and what it passes, and between a detour and its frame. */
const PADDING = 12;

/** Only an arrow can be an elbow. None is led to a line, or from a shape to one inside it. */
function isConnector(line: LinearElement): line is Connector {
  if (line.type !== "arrow" || !line.joins || line.joins.some(isLinear)) return false;
  const [from, to] = line.joins;
  return !contains(from, to) && !contains(to, from);
}

/** A frame that has a size of its own would cut its arrows off, so they stay inside it. */
function windowOf({ joins, frame }: Connector, margin: number, { unsized }: Routing): Box {
  const ends = joins.map(extentOf).reduce(union);
  const bounds = frame?.shows.clip && !unsized.has(frame) ? extentOf(frame) : undefined;
  const window = grow(ends, margin);
  return bounds && encloses(bounds, ends) ? intersection(window, grow(bounds, -PADDING)) : window;
}

/** Places an arrow's label if it may move, and counts the arrow's faults. A blemish of its label is a fraction. */
function settle(arrow: LinearElement, isNewCourse: boolean, { obstacles, typesetter }: Routing): number {
  let cost = labelCost(arrow, obstacles);
  if (arrow.label?.isLoose) cost = placeLabel(arrow, isNewCourse ? Infinity : cost, obstacles, typesetter);
  return conflictsOf(arrow, obstacles) + Math.min(1, cost / FAULT);
}

/** Gives an arrow that has a fault the detour with the fewest, if that is fewer. */
function reroute(arrow: Connector, routing: Routing): void {
  const { label } = arrow;
  const { obstacles } = routing;
  const rooms: Point[] = [[0, 0]];
  if (label) rooms.push([label.width / 2 + PADDING, label.height / 2 + PADDING]);
  let fewest = settle(arrow, false, routing);
  let best = { ...arrow };
  for (const { margin, forFaults } of SEARCHES) {
    if (fewest < forFaults) break;
    for (const room of rooms) {
      const course = fewest > 0 && findDetour(arrow, arrow.joins, windowOf(arrow, margin, routing), room, routing);
      if (!course) continue;
      Object.assign(arrow, { x: 0, y: 0, isElbow: true, isDetour: true, label });
      setPoints(arrow, course);
      const faults = settle(arrow, true, routing);
      if (faults < fewest && obstacles.spend(0)) [best, fewest] = [{ ...arrow }, faults];
    }
  }
  Object.assign(arrow, best);
}

/** Gives false if the allowance ran out. */
export function routeArrows(
  elements: readonly SceneElement[],
  unsized: ReadonlySet<FrameElement>,
  typesetter: Typesetter,
  allowance: Allowance,
): boolean {
  const lines = elements.filter(isLinear);
  if (!lines.some((line) => line.joins || line.label?.isLoose)) return true;
  const joined = new Set(lines.flatMap(({ joins }) => joins ?? []));
  const obstacles = new Obstacles(obstaclesOfAreas(elements, joined, allowance), allowance);

  // An arrow that another points at stays. Of two on one stretch, the elbow gives way, or else the longer.
  const connectors = lines.filter(isConnector).filter((arrow) => !joined.has(arrow));
  connectors.sort(
    (a, b) => Number(a.isElbow) - Number(b.isElbow) || polylineLength(a.points) - polylineLength(b.points),
  );
  const movable = new Set<LinearElement>(connectors);
  const blocked = new Set<LinearElement>();
  for (const line of [...lines.filter((each) => !movable.has(each)), ...connectors]) {
    if (movable.has(line) && conflictsOf(line, obstacles) > 0) blocked.add(line);
    else obstacles.put(line, !line.label?.isLoose);
  }
  for (const arrow of lines) {
    if (!arrow.label?.isLoose || blocked.has(arrow)) continue;
    const cost = placeLabel(arrow, labelCost(arrow, obstacles), obstacles, typesetter);
    if (cost >= FAULT) blocked.add(arrow);
    obstacles.put(arrow, true);
  }
  const detoured = connectors.filter((arrow) => blocked.has(arrow));
  const haste = detoured.length > MANY_DETOURS ? HASTE : 1;
  // The second time round, each detour sees those that came after it. The rest move only if a label has no place.
  for (const arrow of [...detoured, ...detoured, ...connectors.filter((each) => !blocked.has(each))]) {
    if (allowance.left < 0) break;
    reroute(arrow, { obstacles, unsized, typesetter, haste });
    obstacles.put(arrow, true);
  }
  return allowance.left >= 0;
}

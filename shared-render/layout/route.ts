/**
 * Moves what the file left open out of the way: the course of an arrow that has no points, and the place of a label.
 * What is clear stays as it is. The rest is routed an arrow at a time, each one an obstacle to those after it.
 */

import { type Box, encloses, grow, intersection, union } from "../geometry/box.ts";
import { type Point, polylineLength } from "../geometry/matrix.ts";
import type { Allowance } from "../geometry/neighbours.ts";
import { append } from "../lists.ts";
import { setPoints } from "../read/linear-element.ts";
import { type FrameElement, isLinear, type LinearElement, type SceneElement } from "../read/scene.ts";
import type { Typesetter } from "../text/typesetter.ts";
import { conflictsOf, THROUGH_SHAPE } from "./conflicts.ts";
import { contains } from "./connectors.ts";
import { findDetour } from "./detour.ts";
import { Obstacles, obstaclesOfAreas } from "./obstacles.ts";
import { FAULT, labelCost, placeLabel } from "./place-label.ts";
import { courseOf, extentOf } from "./placement.ts";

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
  { margin: 120, forFaults: 1, staysHome: true },
  { margin: 400, forFaults: 1, staysHome: true },
  { margin: 2000, forFaults: THROUGH_SHAPE, staysHome: false },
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

/** The frame that holds both of an arrow's ends. A picture of that frame should show the whole arrow. */
function homeOf({ joins: [from, to] }: Connector): FrameElement | undefined {
  return from.frame === to.frame ? from.frame : undefined;
}

/** A search keeps within `frame`, unless that will grow. */
function windowOf({ joins }: Connector, margin: number, frame: FrameElement | undefined, { unsized }: Routing): Box {
  const ends = joins.map(extentOf).reduce(union);
  const bounds = frame?.shows.clip && !unsized.has(frame) ? extentOf(frame) : undefined;
  const window = grow(ends, margin);
  return bounds && encloses(bounds, ends) ? intersection(window, grow(bounds, -PADDING)) : window;
}

/** Bent elbows that start or end at one point. All of them are routed, since moving only some would be lopsided. */
function forksAmong(connectors: readonly Connector[]): Set<Connector> {
  const byEnd = new Map<string, Connector[]>();
  for (const arrow of connectors.filter(({ isElbow }) => isElbow)) {
    for (const end of [0, -1]) append(byEnd, String(courseOf(arrow).at(end)?.map(Math.round)), arrow);
  }
  const shared = [...byEnd.values()].filter(({ length }) => length > 1).flat();
  return new Set(shared.filter(({ points }) => points.length > 2));
}

/** Places an arrow's label if it may move, and counts the arrow's faults. A blemish of its label is a fraction. */
function settle(arrow: LinearElement, isNewCourse: boolean, { obstacles, typesetter }: Routing): number {
  let cost = labelCost(arrow, obstacles);
  if (arrow.label?.isLoose) cost = placeLabel(arrow, isNewCourse ? Infinity : cost, obstacles, typesetter);
  return conflictsOf(arrow, obstacles) + Math.min(1, cost / FAULT);
}

/** Gives an arrow that has a fault the detour with the fewest, if that is fewer. */
function reroute(arrow: Connector, isFork: boolean, routing: Routing): void {
  const { label } = arrow;
  const { obstacles } = routing;
  const rooms: Point[] = [[0, 0]];
  if (label) rooms.push([label.width / 2 + PADDING, label.height / 2 + PADDING]);
  let fewest = settle(arrow, false, routing) + Number(isFork && !arrow.isDetour);
  let best = { ...arrow };
  for (const { margin, forFaults, staysHome } of SEARCHES) {
    if (fewest < forFaults) break;
    // Its own frame would cut an arrow off.
    const window = windowOf(arrow, margin, arrow.frame ?? (staysHome ? homeOf(arrow) : undefined), routing);
    for (const room of rooms) {
      const course = fewest > 0 && findDetour(arrow, arrow.joins, window, room, routing);
      if (!course) continue;
      Object.assign(arrow, { x: 0, y: 0, isElbow: true, isDetour: true, label });
      setPoints(arrow, course);
      const faults = settle(arrow, true, routing);
      if (faults < fewest && obstacles.spend(0)) [best, fewest] = [{ ...arrow }, faults];
    }
  }
  Object.assign(arrow, best);
  const home = homeOf(arrow);
  if (arrow.isDetour && home && routing.unsized.has(home)) arrow.frame ??= home;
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
  const forks = forksAmong(connectors);
  const blocked = new Set<LinearElement>(forks);
  for (const line of [...lines.filter((each) => !movable.has(each)), ...connectors]) {
    if (blocked.has(line) || (movable.has(line) && conflictsOf(line, obstacles) > 0)) blocked.add(line);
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
    reroute(arrow, forks.has(arrow), { obstacles, unsized, typesetter, haste });
    obstacles.put(arrow, true);
  }
  return allowance.left >= 0;
}

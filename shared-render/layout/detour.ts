/** Finds the cheapest course of right angles between two elements: A* over a grid, from port to port. */
import FlatQueue from "flatqueue";
import { type Box, boxAround, encloses, grow } from "../geometry/box.ts";
import { distance, type Point } from "../geometry/matrix.ts";
import type { LinearElement, SceneElement } from "../read/scene.ts";
import { obstaclesFor } from "./conflicts.ts";
import { GAP } from "./connectors.ts";
import { CLEARANCE, Grid } from "./grid.ts";
import { boxOf, type Obstacle, type Obstacles } from "./obstacles.ts";
import { type Port, portsOf, tipAt } from "./ports.ts";
import type { Axis } from "./tolls.ts";

/** In pixels of detour: a bend, and each pixel that a bend takes from the straight run of a head or of a tail. */
const BEND = 110;
const CRAMPED_HEAD = 5;
const CRAMPED_TAIL = 1;
/** Overestimating what is left to go finds a course that is nearly the cheapest, with far less search. */
const HASTE = 1.2;
/** In steps of the allowance. */
const SETUP_COST = 1000;

/** A state of the search is 4 × node + heading. The headings are left, up, right and down. */
const headingOf = (axis: Axis, sign: number): number => (sign < 0 ? axis : axis + 2);

function gapTo({ left, top, right, bottom }: Box, x: number, y: number): number {
  return Math.max(0, left - x, x - right) + Math.max(0, top - y, y - bottom);
}

interface Terminal {
  box: Box;
  ports: Port[];
  /** What it costs to bend near it, for each pixel too near. */
  cramped: number;
}

/** The ports and the bends of the cheapest course. */
function search(grid: Grid, start: Terminal, end: Terminal, obstacles: Obstacles): [Port, Point[], Port] | undefined {
  const { xs, ys } = grid;
  const arrived = 4 * xs.length * ys.length;
  const costs = new Float64Array(arrived + 1).fill(Infinity);
  const previous = new Int32Array(arrived + 1);
  const isDone = new Uint8Array(arrived + 1);
  const queue = new FlatQueue<number>();
  const reach = (state: number, from: number, cost: number, left: number): void => {
    if (cost >= costs[state] || isDone[state]) return;
    costs[state] = cost;
    previous[state] = from;
    queue.push(state, cost + HASTE * left);
  };
  const byState = (ports: Port[], way: number): Map<number, Port> =>
    new Map(ports.map((port) => [4 * grid.nodeAt(port.point) + headingOf(port.axis, way * port.sign), port]));
  const [exits, entries] = [byState(start.ports, 1), byState(end.ports, -1)];
  const goal = grow(end.box, GAP);
  const cramping = ({ box, cramped }: Terminal, x: number, y: number): number =>
    cramped * Math.max(0, CLEARANCE - gapTo(box, x, y));
  for (const [state, port] of exits) reach(state, -1, port.cost, gapTo(goal, ...port.point));

  obstacles.spend(arrived / 16);
  for (let state = queue.pop(); state !== arrived; state = queue.pop()) {
    if (state === undefined || !obstacles.spend(3)) return undefined;
    if (isDone[state]) continue;
    isDone[state] = 1;
    const entry = entries.get(state);
    if (entry) reach(arrived, state, costs[state] + entry.cost, 0);
    const [node, heading] = [state >> 2, state & 3];
    const [column, row] = [node % xs.length, Math.floor(node / xs.length)];
    const bend = BEND + cramping(start, xs[column], ys[row]) + cramping(end, xs[column], ys[row]);
    for (let next = 0; next < 4; next++) {
      // It never turns back, and leaves its port straight on.
      if (next === (heading ^ 2) || (next !== heading && previous[state] < 0)) continue;
      const [isRow, sign] = [next % 2 === 0, next < 2 ? -1 : 1];
      const [toColumn, toRow] = [isRow ? column + sign : column, isRow ? row : row + sign];
      if (toColumn < 0 || toRow < 0 || toColumn === xs.length || toRow === ys.length) continue;
      const step = isRow
        ? grid.costsAlong(0, row)[Math.min(column, toColumn)]
        : grid.costsAlong(1, column)[Math.min(row, toRow)];
      const cost = costs[state] + step + (next === heading ? 0 : bend);
      reach(4 * (toRow * xs.length + toColumn) + next, state, cost, gapTo(goal, xs[toColumn], ys[toRow]));
    }
  }

  const bends: Point[] = [];
  let state = previous[arrived];
  for (; previous[state] >= 0; state = previous[state]) {
    if (state % 4 !== previous[state] % 4) bends.unshift(grid.pointOf(previous[state] >> 2));
  }
  const [exit, entry] = [exits.get(state), entries.get(previous[arrived])];
  return exit && entry && [exit, bends, entry];
}

/** A course within `window`. `room` is how far the arrow's label would reach from it, in x and in y. */
export function findDetour(
  arrow: LinearElement,
  [from, to]: [SceneElement, SceneElement],
  window: Box,
  room: Point,
  obstacles: Obstacles,
): Point[] | undefined {
  const ends = [from, to].map((owner): Obstacle => ({ kind: "shape", owner, box: boxOf(owner) }));
  const near = obstaclesFor(arrow, obstacles.near(grow(window, CLEARANCE), arrow, 20)).concat(ends);
  if (!obstacles.spend(SETUP_COST)) return undefined;
  const terminalAt = (shape: SceneElement, other: SceneElement, hasHead: boolean, loopAxis: Axis): Terminal => ({
    box: boxOf(shape),
    // A loop goes round a corner, or it could come back through the port that it left by.
    ports: portsOf(shape, other, near).filter(
      ({ point, axis }) => encloses(window, boxAround([point])) && (from !== to || axis === loopAxis),
    ),
    cramped: hasHead ? CRAMPED_HEAD : CRAMPED_TAIL,
  });
  const start = terminalAt(from, to, arrow.startArrowhead !== undefined, 1);
  const end = terminalAt(to, from, arrow.endArrowhead !== undefined, 0);
  const grid = new Grid(window, near, [...start.ports, ...end.ports], room);
  const found = search(grid, start, end, obstacles);
  if (!found) return undefined;
  const course = [tipAt(from, found[0]), ...found[1], tipAt(to, found[2])];
  return distance(course[0], course[1]) < 1 ? undefined : course;
}

/** A* over a grid: the cheapest way from a port of one shape to a port of another. */
import FlatQueue from "flatqueue";
import { type Box, grow } from "../geometry/box.ts";
import type { Point } from "../geometry/matrix.ts";
import { GAP } from "./connectors.ts";
import { CLEARANCE, type Grid } from "./grid.ts";
import type { Obstacles } from "./obstacles.ts";
import type { Port } from "./ports.ts";

export interface Terminal {
  box: Box;
  ports: Port[];
  hasHead: boolean;
}

/** In pixels of detour: a bend, and the square of what a bend takes from the straight run of a head or of a tail. */
const BEND = 140;
const CRAMPED_HEAD = 0.5;
const CRAMPED_TAIL = 0.1;
/** The headings are left, up, right and down. A state of the search is 4 × node + heading. */
const STEP_X = [-1, 0, 1, 0];
const STEP_Y = [0, -1, 0, 1];

/** How far a value has to go to lie between two others, with its sign. */
function wayTo(low: number, high: number, value: number): number {
  return Math.max(0, low - value) - Math.max(0, value - high);
}

function crampingAt({ box, hasHead }: Terminal, x: number, y: number): number {
  const gap = Math.abs(wayTo(box.left, box.right, x)) + Math.abs(wayTo(box.top, box.bottom, y));
  return Math.max(0, CLEARANCE - gap) ** 2 * (hasHead ? CRAMPED_HEAD : CRAMPED_TAIL);
}

/** The distance to the goal, and a bend for each way that leads there and is not the heading. */
function estimate(goal: Box, x: number, y: number, heading: number, haste: number): number {
  const across = wayTo(goal.left, goal.right, x);
  const down = wayTo(goal.top, goal.bottom, y);
  const bends =
    Number(across !== 0 && across * STEP_X[heading] <= 0) + Number(down !== 0 && down * STEP_Y[heading] <= 0);
  return haste * (Math.abs(across) + Math.abs(down)) + BEND * bends;
}

/** `way` is 1 for leaving by the ports, and -1 for arriving. */
function byState(grid: Grid, ports: readonly Port[], way: number): Map<number, Port> {
  return new Map(ports.map((port) => [4 * grid.nodeAt(port.point) + port.axis + (way * port.sign < 0 ? 0 : 2), port]));
}

/**
 * A `haste` over 1 overestimates the distance left, which finds a slightly worse way with far less search.
 * Gives nothing if there is no way, or if the allowance runs out.
 */
export function search(
  grid: Grid,
  start: Terminal,
  end: Terminal,
  haste: number,
  obstacles: Obstacles,
): { exit: Port; bends: Point[]; entry: Port } | undefined {
  const { xs, ys } = grid;
  const arrived = 4 * xs.length * ys.length;
  const costs = new Float32Array(arrived + 1).fill(Infinity);
  const previous = new Int32Array(arrived + 1);
  const isDone = new Uint8Array(arrived + 1);
  const queue = new FlatQueue<number>();
  const reach = (state: number, from: number, cost: number, left: number): void => {
    if (cost >= costs[state] || isDone[state]) return;
    costs[state] = cost;
    previous[state] = from;
    queue.push(state, cost + left);
  };
  const [exits, entries] = [byState(grid, start.ports, 1), byState(grid, end.ports, -1)];
  const goal = grow(end.box, GAP);
  for (const [state, port] of exits) reach(state, -1, port.cost, 0);

  obstacles.spend(arrived / 64);
  for (let state = queue.pop(); state !== arrived; state = queue.pop()) {
    if (state === undefined || !obstacles.spend(2)) return undefined;
    if (isDone[state]) continue;
    isDone[state] = 1;
    const heading = state % 4;
    const column = (state >> 2) % xs.length;
    const row = Math.floor((state >> 2) / xs.length);
    const entry = entries.get(state);
    if (entry) reach(arrived, state, costs[state] + entry.cost, 0);
    const bend = BEND + crampingAt(start, xs[column], ys[row]) + crampingAt(end, xs[column], ys[row]);
    for (let next = 0; next < 4; next++) {
      // It never turns back, and leaves its port straight on.
      if (next === (heading + 2) % 4 || (next !== heading && previous[state] < 0)) continue;
      const toColumn = column + STEP_X[next];
      const toRow = row + STEP_Y[next];
      if (toColumn < 0 || toRow < 0 || toColumn === xs.length || toRow === ys.length) continue;
      const step =
        toRow === row
          ? grid.costsAlong(0, row)[Math.min(column, toColumn)]
          : grid.costsAlong(1, column)[Math.min(row, toRow)];
      const cost = costs[state] + step + (next === heading ? 0 : bend);
      reach(
        4 * (toRow * xs.length + toColumn) + next,
        state,
        cost,
        estimate(goal, xs[toColumn], ys[toRow], next, haste),
      );
    }
  }

  const bends: Point[] = [];
  let state = previous[arrived];
  for (; previous[state] >= 0; state = previous[state]) {
    if (state % 4 !== previous[state] % 4) bends.unshift(grid.pointOf(previous[state] >> 2));
  }
  const [exit, entry] = [exits.get(state), entries.get(previous[arrived])];
  return exit && entry && { exit, bends, entry };
}

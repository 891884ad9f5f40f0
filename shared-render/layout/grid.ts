/** The lines that an elbow arrow may run along, and what each step between two crossings of them costs. */
import type { Box } from "../geometry/box.ts";
import type { Point } from "../geometry/matrix.ts";
import { isSegment, type Obstacle, type Obstacles } from "./obstacles.ts";
import type { Port } from "./ports.ts";
import { type Axis, chargeTolls, highOf, LANE, lowOf } from "./tolls.ts";

/** How far from a shape an arrow goes round it, given the room: enough for a bend and a whole arrowhead. */
export const CLEARANCE = 44;
/** Lines nearer to each other than this are merged, and in a large window so are those further apart. */
const MIN_SPACING = 8;
const MAX_LINES = 100;
const LOOKS_PER_STEP = 6;

/** The index of the last of the sorted `values` that is at most `value`, or else 0. */
function indexAtMost(values: readonly number[], value: number): number {
  let low = 0;
  let high = values.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (values[middle] <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** In the order of merit: down the middle of the gaps between shapes, round shapes and texts, and beside lines. */
function wantedLevels(near: readonly Obstacle[], axis: Axis, room: number): number[] {
  const beside = (box: Box, gap: number): number[] => [lowOf(box, axis) - gap, highOf(box, axis) + gap];
  const shapes = near.filter(({ kind }) => kind === "shape").map(({ box }) => box);
  const lows = shapes.map((box) => lowOf(box, axis)).sort((a, b) => a - b);
  const middles = shapes.map((box) => (highOf(box, axis) + lows[indexAtMost(lows, highOf(box, axis) + LANE) + 1]) / 2);
  const others = near.filter((each) =>
    isSegment(each) ? highOf(each.box, axis) - lowOf(each.box, axis) < 1 : each.kind !== "tip",
  );
  return [
    ...middles,
    ...shapes.flatMap((box) => beside(box, Math.max(CLEARANCE, room))),
    ...others.flatMap(({ box }) => beside(box, Math.max(LANE, room))),
  ];
}

function levelsOf(window: Box, near: readonly Obstacle[], ports: readonly Port[], axis: Axis, room: number): number[] {
  const [low, high] = [lowOf(window, axis), highOf(window, axis)];
  const spacing = Math.max(MIN_SPACING, (high - low) / MAX_LINES);
  const levels = [...new Set([low, high, ...ports.map(({ point }) => point[axis])])].sort((a, b) => a - b);
  for (const level of wantedLevels(near, axis, room)) {
    const at = indexAtMost(levels, level);
    const isApart = level - levels[at] >= spacing && levels[at + 1] - level >= spacing;
    if (isApart) levels.splice(at + 1, 0, level);
  }
  return levels;
}

/** A node is a crossing of two lines, numbered in rows. */
export class Grid {
  readonly xs: number[];
  readonly ys: number[];
  readonly #near: readonly Obstacle[];
  readonly #room: Point;
  readonly #obstacles: Obstacles;
  /** The costs of the steps along each row and each column, worked out when first needed. */
  readonly #costs: number[][][] = [[], []];

  constructor(window: Box, near: readonly Obstacle[], ports: readonly Port[], room: Point, obstacles: Obstacles) {
    this.xs = levelsOf(window, near, ports, 0, room[0]);
    this.ys = levelsOf(window, near, ports, 1, room[1]);
    this.#near = near;
    this.#room = room;
    this.#obstacles = obstacles;
  }

  nodeAt([x, y]: Point): number {
    return indexAtMost(this.ys, y) * this.xs.length + indexAtMost(this.xs, x);
  }

  pointOf(node: number): Point {
    return [this.xs[node % this.xs.length], this.ys[Math.floor(node / this.xs.length)]];
  }

  /** For the row (`axis` 0) or column with this index: the cost from each of its nodes to the next. */
  costsAlong(axis: Axis, index: number): number[] {
    this.#costs[axis][index] ??= this.#price(axis, index);
    return this.#costs[axis][index];
  }

  #price(axis: Axis, index: number): number[] {
    const [stops, levels] = axis === 0 ? [this.xs, this.ys] : [this.ys, this.xs];
    const costs = stops.slice(1).map((stop, at) => stop - stops[at]);
    let looks = this.#near.length + stops.length;
    chargeTolls(this.#near, axis, levels[index], this.#room, (start, end, rate) => {
      for (let at = indexAtMost(stops, start); at < costs.length && stops[at] < end; at++) {
        costs[at] += rate * (Math.min(end, stops[at + 1]) - Math.max(start, stops[at]));
        looks++;
      }
    });
    this.#obstacles.spend(looks / LOOKS_PER_STEP);
    return costs;
  }
}

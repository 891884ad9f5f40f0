import { type Box, NOWHERE } from "./box.ts";
import type { Point } from "./matrix.ts";
import { CUBIC, LINE, Path, VERB_SIZE } from "./path.ts";

function cubicAt(p0: number, p1: number, p2: number, p3: number, t: number): number {
  const s = 1 - t;
  return s * s * s * p0 + 3 * s * s * t * p1 + 3 * s * t * t * p2 + t * t * t * p3;
}

/** A point of the cubic whose eight coordinates start at `at`. */
export function pointOnCubic(coords: readonly number[], at: number, t: number): Point {
  return [
    cubicAt(coords[at], coords[at + 2], coords[at + 4], coords[at + 6], t),
    cubicAt(coords[at + 1], coords[at + 3], coords[at + 5], coords[at + 7], t),
  ];
}

const MAX_FLATTENING_STEPS = 64;

/** Follows the quadratic or cubic between two offsets with lines that stray from it by at most `tolerance`. */
export function flattenCurve(
  coords: readonly number[],
  start: number,
  end: number,
  tolerance: number,
  lineTo: (x: number, y: number) => void,
): void {
  const isCubic = end - start === 8;
  // Wang's formula: the steps follow from the sharpest bend of the control polygon.
  let bend = 0;
  for (let at = start; at + 4 < end; at += 2) {
    const x = coords[at] - 2 * coords[at + 2] + coords[at + 4];
    const y = coords[at + 1] - 2 * coords[at + 3] + coords[at + 5];
    bend = Math.max(bend, x * x + y * y);
  }
  const steps = Math.min(
    Math.ceil(Math.sqrt(((isCubic ? 0.75 : 0.25) * Math.sqrt(bend)) / tolerance)),
    MAX_FLATTENING_STEPS,
  );
  const along = (at: number, t: number): number =>
    isCubic
      ? cubicAt(coords[at], coords[at + 2], coords[at + 4], coords[at + 6], t)
      : (1 - t) * (1 - t) * coords[at] + 2 * (1 - t) * t * coords[at + 2] + t * t * coords[at + 4];
  for (let step = 1; step < steps; step++) lineTo(along(start, step / steps), along(start + 1, step / steps));
  lineTo(coords[end - 2], coords[end - 1]);
}

/** Widens `range` to hold one axis of a cubic, whose turning points are where its derivative is zero. */
function includeCubic(range: Point, p0: number, p1: number, p2: number, p3: number): void {
  range[0] = Math.min(range[0], p0, p3);
  range[1] = Math.max(range[1], p0, p3);
  if (Math.min(p1, p2) >= range[0] && Math.max(p1, p2) <= range[1]) return;
  const a = p3 - p0 + 3 * (p1 - p2);
  const halfB = p0 - 2 * p1 + p2;
  const c = p1 - p0;
  // This form of the roots stays exact when `a` vanishes.
  const q = -(halfB + (halfB < 0 ? -1 : 1) * Math.sqrt(halfB * halfB - a * c));
  for (const t of [q / a, c / q]) {
    if (!(t > 0 && t < 1)) continue;
    const value = cubicAt(p0, p1, p2, p3, t);
    range[0] = Math.min(range[0], value);
    range[1] = Math.max(range[1], value);
  }
}

/** The tight box around the cubics of a path. */
export function cubicBounds({ verbs, coords }: Path): Box {
  const xs: Point = [NOWHERE.left, NOWHERE.right];
  const ys: Point = [NOWHERE.top, NOWHERE.bottom];
  let at = 0;
  for (const verb of verbs) {
    if (verb === CUBIC) {
      includeCubic(xs, coords[at - 2], coords[at], coords[at + 2], coords[at + 4]);
      includeCubic(ys, coords[at - 1], coords[at + 1], coords[at + 3], coords[at + 5]);
    }
    at += VERB_SIZE[verb];
  }
  return { left: xs[0], right: xs[1], top: ys[0], bottom: ys[1] };
}

const EPSILON = 1e-6;

function isOnChord(coords: readonly number[], start: number, control: number): boolean {
  const [dx, dy] = [coords[start + 6] - coords[start], coords[start + 7] - coords[start + 1]];
  const [x, y] = [coords[control] - coords[start], coords[control + 1] - coords[start + 1]];
  const along = x * dx + y * dy;
  return Math.abs(x * dy - y * dx) < EPSILON && along > 0 && along < dx * dx + dy * dy;
}

/** The same path with each exactly straight cubic as a line, which is shorter to write and quicker to stroke. */
export function withStraightLines({ verbs, coords }: Path): Path {
  const path = new Path();
  let at = 0;
  for (const verb of verbs) {
    const end = at + VERB_SIZE[verb];
    const isLine = verb === CUBIC && isOnChord(coords, at - 2, at) && isOnChord(coords, at - 2, at + 2);
    path.verbs.push(isLine ? LINE : verb);
    for (at = isLine ? end - 2 : at; at < end; at++) path.coords.push(coords[at]);
  }
  return path;
}

/** Splits a cubic, given as its eight coordinates, at its middle. */
export function halveCubic([x0, y0, x1, y1, x2, y2, x3, y3]: readonly number[]): number[][] {
  const middle = [(x0 + 3 * (x1 + x2) + x3) / 8, (y0 + 3 * (y1 + y2) + y3) / 8];
  return [
    [x0, y0, (x0 + x1) / 2, (y0 + y1) / 2, (x0 + 2 * x1 + x2) / 4, (y0 + 2 * y1 + y2) / 4, ...middle],
    [...middle, (x1 + 2 * x2 + x3) / 4, (y1 + 2 * y2 + y3) / 4, (x2 + x3) / 2, (y2 + y3) / 2, x3, y3],
  ];
}

import { type Box, NOWHERE } from "./box.ts";
import type { Matrix } from "./matrix.ts";

export const MOVE = 0;
export const LINE = 1;
export const QUAD = 2;
export const CUBIC = 3;
export const CLOSE = 4;
export type Verb = typeof MOVE | typeof LINE | typeof QUAD | typeof CUBIC | typeof CLOSE;

/** How many coordinates each verb takes. */
export const VERB_SIZE = [2, 2, 4, 6, 0] as const;

/** The distance of the control points that make a cubic follow a quarter circle of radius 1. */
const QUARTER_CIRCLE = 0.5522847498;

/** The box around the points between two offsets. */
export function hullOf(coords: readonly number[], start: number, end: number): Box {
  let { left, top, right, bottom } = NOWHERE;
  for (let at = start; at < end; at += 2) {
    left = Math.min(left, coords[at]);
    right = Math.max(right, coords[at]);
    top = Math.min(top, coords[at + 1]);
    bottom = Math.max(bottom, coords[at + 1]);
  }
  return { left, top, right, bottom };
}

export class Path {
  readonly verbs: Verb[];
  readonly coords: number[];

  constructor(verbs: Verb[] = [], coords: number[] = []) {
    this.verbs = verbs;
    this.coords = coords;
  }

  moveTo(x: number, y: number): this {
    this.verbs.push(MOVE);
    this.coords.push(x, y);
    return this;
  }

  lineTo(x: number, y: number): this {
    this.verbs.push(LINE);
    this.coords.push(x, y);
    return this;
  }

  quadTo(controlX: number, controlY: number, x: number, y: number): this {
    this.verbs.push(QUAD);
    this.coords.push(controlX, controlY, x, y);
    return this;
  }

  cubicTo(x1: number, y1: number, x2: number, y2: number, x: number, y: number): this {
    this.verbs.push(CUBIC);
    this.coords.push(x1, y1, x2, y2, x, y);
    return this;
  }

  close(): this {
    this.verbs.push(CLOSE);
    return this;
  }

  rectangle({ left, top, right, bottom }: Box): this {
    return this.moveTo(left, top).lineTo(right, top).lineTo(right, bottom).lineTo(left, bottom).close();
  }

  /** A rectangle wound the other way, which is a hole by either fill rule. Some SVG viewers know only one. */
  hole({ left, top, right, bottom }: Box): this {
    return this.moveTo(left, top).lineTo(left, bottom).lineTo(right, bottom).lineTo(right, top).close();
  }

  roundedRectangle(box: Box, wantedRadius: number): this {
    const { left, top, right, bottom } = box;
    const radius = Math.min(wantedRadius, (right - left) / 2, (bottom - top) / 2);
    if (radius <= 0) return this.rectangle(box);
    const inset = radius * (1 - QUARTER_CIRCLE);
    return this.moveTo(left + radius, top)
      .lineTo(right - radius, top)
      .cubicTo(right - inset, top, right, top + inset, right, top + radius)
      .lineTo(right, bottom - radius)
      .cubicTo(right, bottom - inset, right - inset, bottom, right - radius, bottom)
      .lineTo(left + radius, bottom)
      .cubicTo(left + inset, bottom, left, bottom - inset, left, bottom - radius)
      .lineTo(left, top + radius)
      .cubicTo(left, top + inset, left + inset, top, left + radius, top)
      .close();
  }

  append({ verbs, coords }: Path): this {
    for (const verb of verbs) this.verbs.push(verb);
    for (const coordinate of coords) this.coords.push(coordinate);
    return this;
  }

  copy(): Path {
    return new Path(this.verbs.slice(), this.coords.slice());
  }

  /** Transforms this path in place. */
  transform({ 0: a, 1: b, 2: c, 3: d, 4: e, 5: f }: Matrix): this {
    const { coords } = this;
    for (let i = 0; i < coords.length; i += 2) {
      const x = coords[i];
      const y = coords[i + 1];
      coords[i] = a * x + c * y + e;
      coords[i + 1] = b * x + d * y + f;
    }
    return this;
  }

  /** A box that surely holds the path: the one around its control points. */
  hull(): Box {
    return hullOf(this.coords, 0, this.coords.length);
  }

  /** No less than the length of the path: that of its control polygon. */
  lengthBound(): number {
    const { coords } = this;
    let length = 0;
    let at = 0;
    for (const verb of this.verbs) {
      for (const end = at + VERB_SIZE[verb]; at < end; at += 2) {
        if (verb !== MOVE)
          length += Math.sqrt((coords[at] - coords[at - 2]) ** 2 + (coords[at + 1] - coords[at - 1]) ** 2);
      }
    }
    return length;
  }
}

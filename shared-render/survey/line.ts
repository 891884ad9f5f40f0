import { courseOf } from "../draw/footprint.ts";
import { type Box, boxAround } from "../geometry/box.ts";
import { between, distance, type Point } from "../geometry/matrix.ts";
import type { LinearElement } from "../read/scene.ts";
import { bodyAt, deepestIn } from "./body.ts";

export const ENDS = ["start", "end"] as const;

/** A line or an arrow. Most are never followed, so the course is worked out when it is first asked for. */
export class Line {
  readonly element: LinearElement;
  readonly order: number;
  #course: Point[] | undefined;
  #box: Box | undefined;

  constructor(element: LinearElement, order: number) {
    this.element = element;
    this.order = order;
  }

  get course(): Point[] {
    const { x, y, angle, points } = this.element;
    const isStraight = angle === 0 && points.length === 2;
    this.#course ??= isStraight ? points.map(([dx, dy]) => [x + dx, y + dy]) : courseOf(this.element);
    return this.#course;
  }

  get box(): Box {
    this.#box ??= boxAround(this.course);
    return this.#box;
  }

  get ends(): [start: Point, end: Point] {
    return [this.course[0], this.course[this.course.length - 1]];
  }

  /** `end` is 0 for the start, and 1 for the end. */
  hasHead(end: number): boolean {
    return Boolean(end === 0 ? this.element.startArrowhead : this.element.endArrowhead);
  }

  /** The point that an end would reach if it went straight on. A negative length goes back. */
  beyond(end: number, length: number): Point {
    const [tip, neck] = end === 0 ? this.course : this.course.slice(-2).reverse();
    return between(tip, neck, -length / (distance(tip, neck) || Infinity));
  }

  passes(point: Point, reach: number): boolean {
    return deepestIn(bodyAt("ellipse", point, 2 * reach, 2 * reach, 0), this.course).depth > 0;
  }
}

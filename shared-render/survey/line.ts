import { type Box, grow, heightOf, widthOf } from "../geometry/box.ts";
import { between, distance, type Point } from "../geometry/matrix.ts";
import { courseOf, extentOf } from "../layout/placement.ts";
import type { LinearElement } from "../read/scene.ts";
import { bodyAt, deepestIn } from "./body.ts";

export const ENDS = ["start", "end"] as const;

/** How far a curve may bulge beyond its points, as a share of its size. */
const BULGE = 0.15;

/** A line or an arrow. Most are never followed, so the course is worked out when it is first asked for. */
export class Line {
  readonly element: LinearElement;
  readonly order: number;
  #course: Point[] | undefined;
  #box: Box | undefined;
  #ends: [Point, Point] | undefined;

  constructor(element: LinearElement, order: number) {
    this.element = element;
    this.order = order;
  }

  get course(): Point[] {
    this.#course ??= this.element.points.length === 2 ? this.ends : courseOf(this.element);
    return this.#course;
  }

  /** Holds the course, without following it. */
  get box(): Box {
    if (this.#box) return this.#box;
    const { maxRadius, points } = this.element;
    const box = extentOf(this.element);
    const isCurve = maxRadius !== undefined && points.length > 2;
    this.#box = isCurve ? grow(box, BULGE * Math.max(widthOf(box), heightOf(box))) : box;
    return this.#box;
  }

  get ends(): [start: Point, end: Point] {
    if (this.#ends) return this.#ends;
    const { x, y, angle } = this.element;
    const points = angle === 0 ? this.element.points : courseOf(this.element);
    const placed = (point: Point): Point => (angle === 0 ? [x + point[0], y + point[1]] : point);
    this.#ends = [placed(points[0]), placed(points[points.length - 1])];
    return this.#ends;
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

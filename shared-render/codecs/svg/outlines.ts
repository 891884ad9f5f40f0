/** The geometry of the simplified SVG that resvg writes, in which every number is explicit and absolute. */
import { type Box, boxAround, boxAt, heightOf, NOWHERE, transformBox, widthOf } from "../../geometry/box.ts";
import { type Matrix, type Point, polylineLength, scaling } from "../../geometry/matrix.ts";
import type { Size } from "../image.ts";
import { numbersIn, type XmlElement } from "./tree.ts";

export interface Outline {
  box: Box;
  /** Through its control points, so never less than the path's. */
  length: number;
  points: number;
}

export function areaOrZero(box: Box): number {
  return widthOf(box) > 0 && heightOf(box) > 0 ? widthOf(box) * heightOf(box) : 0;
}

export function transformedBox(matrix: Matrix, box: Box): Box {
  return box.left > box.right ? NOWHERE : transformBox(matrix, box);
}

export function outlineOf(path: XmlElement): Outline {
  const numbers = numbersIn(path, "d");
  const points: Point[] = [];
  for (let at = 0; at + 1 < numbers.length; at += 2) points.push([numbers[at], numbers[at + 1]]);
  // Closing a subpath adds no more than the subpath's own length.
  return { box: boxAround(points), length: 2 * polylineLength(points), points: points.length };
}

export function matrixIn(element: XmlElement, name: string): Matrix {
  const [a = 1, b = 0, c = 0, d = 1, e = 0, f = 0] = numbersIn(element, name);
  return [a, b, c, d, e, f];
}

export function rectangleOf(element: XmlElement): Box {
  const [x = 0, y = 0, width = 0, height = 0] = ["x", "y", "width", "height"].map(
    (name) => numbersIn(element, name)[0],
  );
  return boxAt(x, y, width, height);
}

/** From the units that an attribute names to those of the element whose box is `box`. */
export function unitsIn({ attributes }: XmlElement, name: string, box: Box, isRelativeByDefault: boolean): Matrix {
  const isRelative = attributes.has(name) ? attributes.get(name) === "objectBoundingBox" : isRelativeByDefault;
  if (!isRelative) return scaling(1);
  return box.left > box.right ? scaling(0) : [widthOf(box), 0, 0, heightOf(box), box.left, box.top];
}

/** From an element's view box to a viewport of this size. */
export function viewBoxMatrix(element: XmlElement, { width, height }: Size): Matrix {
  const [left = 0, top = 0, across = width, down = height] = numbersIn(element, "viewBox");
  const fit = element.attributes.get("preserveAspectRatio") ?? "xMidYMid";
  const even = (fit.includes("slice") ? Math.max : Math.min)(width / across, height / down);
  const [scaleX, scaleY] = fit.includes("none") ? [width / across, height / down] : [even, even];
  const share = (axis: string): number => (fit.includes(`${axis}Min`) ? 0 : fit.includes(`${axis}Max`) ? 1 : 0.5);
  const x = share("x") * (width - across * scaleX) - left * scaleX;
  return [scaleX, 0, 0, scaleY, x, share("Y") * (height - down * scaleY) - top * scaleY];
}

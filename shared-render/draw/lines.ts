import { type Box, boxAround, boxAt, centerOf, grow, transformBox, union } from "../geometry/box.ts";
import { cubicBounds } from "../geometry/cubic.ts";
import { distance, type Matrix, type Point, polylineLength, rotation, transformPoint } from "../geometry/matrix.ts";
import { Path } from "../geometry/path.ts";
import { LABEL_PADDING } from "../layout/fit-text.ts";
import { labelAnchor } from "../layout/label-anchor.ts";
import { placementOf } from "../layout/placement.ts";
import { isLoop } from "../read/linear-element.ts";
import type { LinearElement, TextElement } from "../read/scene.ts";
import { sketchArrowheads } from "./arrowheads.ts";
import type { DrawContext, Drawing } from "./context.ts";
import { payForFill, type SketchStyle, styleOf, toMarks } from "./rough.ts";
import { type Sketch, sketchCurve, sketchOutline, sketchPolygon, sketchPolyline } from "./sketches.ts";

const ELBOW_RADIUS = 16;
/** More than any arrowhead reaches past its shaft. */
const ARROWHEAD_REACH = 50;

/** The point `length` from an elbow's corner, along the axis on which its neighbour lies. */
function alongAxis([x, y]: Point, neighbour: Point, length: number): Point {
  const [dx, dy] = [neighbour[0] - x, neighbour[1] - y];
  return Math.abs(dx) >= Math.abs(dy) ? [x + Math.sign(dx) * length, y] : [x, y + Math.sign(dy) * length];
}

function elbowOutline(points: readonly Point[]): Path {
  const outline = new Path().moveTo(...points[0]);
  points.slice(1, -1).forEach((corner, index) => {
    const [before, after] = [points[index], points[index + 2]];
    const radius = Math.min(ELBOW_RADIUS, distance(before, corner) / 2, distance(corner, after) / 2);
    outline.lineTo(...alongAxis(corner, before, radius)).quadTo(...corner, ...alongAxis(corner, after, radius));
  });
  return outline.lineTo(...points[points.length - 1]);
}

function sketchShaft({ points, isElbow, maxRadius }: LinearElement, { options, fill }: SketchStyle): Sketch {
  if (isElbow) return sketchOutline(elbowOutline(points), options);
  if (maxRadius !== undefined) return sketchCurve(points, options);
  return fill ? sketchPolygon(points, options) : sketchPolyline(points, options);
}

/** The editor centres a labelled arrow by the size of its points, not of its sketch, which shifts it slightly. */
function labelledPlacement(arrow: LinearElement, extent: Box): Matrix {
  const [x, y] = centerOf(extent);
  const pivot: Point = [extent.left + arrow.width / 2, extent.top + arrow.height / 2];
  return rotation(arrow.angle, pivot, [arrow.x + x, arrow.y + y]);
}

/** Moves the label to its place on the line, and returns its box. */
function placeLabel(element: LinearElement, label: TextElement, placement: Matrix): Box {
  const anchor = labelAnchor(element, label.labelPosition);
  const [x, y] = transformPoint(placement, ...anchor);
  label.x = x - label.width / 2;
  label.y = y - label.height / 2;
  return boxAt(label.x, label.y, label.width, label.height);
}

export function drawLine(element: LinearElement, { budget, canvasColor }: DrawContext): Drawing {
  const { points, angle, type } = element;
  const style = styleOf(element, type === "line" && isLoop(points) ? element.backgroundColor : undefined);
  budget.spendOnOneShape(points.length);
  payForFill(style, polylineLength(points), budget);
  const sketch = sketchShaft(element, style);
  const shaft = sketch.outline;
  const heads = sketchArrowheads(element, shaft, style, canvasColor);
  const extent = cubicBounds(shaft);
  const placement = placementOf(element, extent);
  const bounds = angle === 0 ? transformBox(placement, extent) : cubicBounds(shaft.copy().transform(placement));

  const label = type === "arrow" || element.label?.sizing !== "given" ? element.label : undefined;
  const shifted = label ? labelledPlacement(element, extent) : placement;
  const marks = [{ sketch, style }, ...heads].flatMap((part) => toMarks(part.sketch, part.style, shifted, budget));
  if (!label) return { marks, bounds };

  const labelBox = placeLabel(element, label, placement);
  const gap = grow(labelBox, LABEL_PADDING);
  const inked = union(transformBox(shifted, union(extent, boxAround(points))), gap);
  const clip = new Path().rectangle(grow(inked, ARROWHEAD_REACH + 2 * element.strokeWidth)).hole(gap);
  return { marks, bounds, clip };
}

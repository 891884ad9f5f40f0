import { LaserPointer } from "@excalidraw/laser-pointer/dist/esm.js";
import { getStroke, type StrokeOptions } from "perfect-freehand";
import { simplify } from "points-on-curve";
import { boxAround } from "../geometry/box.ts";
import { type Matrix, polylineLength, transformPoint } from "../geometry/matrix.ts";
import { Path } from "../geometry/path.ts";
import { placementOf } from "../layout/placement.ts";
import type { Budget } from "../limits.ts";
import type { VectorMark } from "../picture.ts";
import { isLoop } from "../read/linear-element.ts";
import type { CustomPen, PenElement, PenEnd } from "../read/scene.ts";
import { type DrawContext, type Drawing, themed } from "./context.ts";
import { easingNamed } from "./easings.ts";
import { payForFill, styleOf, toMarks } from "./rough.ts";
import { sketchCurve } from "./sketches.ts";

const PRESSURE_NIB = 4.25;
const CONSTANT_NIB = 1.4;
const FILL_TOLERANCE = 0.75;
/** Simplifying a loop takes quadratic time at worst; this many comparisons cost about as much as one segment. */
const COMPARISONS_PER_SEGMENT = 1000;

function optionsOf({ easing = "linear", start, end, ...shape }: CustomPen): StrokeOptions {
  const endOf = ({ easing: name, ...tip }: PenEnd): StrokeOptions["end"] =>
    name ? { ...tip, easing: easingNamed(name) } : tip;
  return { ...shape, easing: easingNamed(easing), start: endOf(start), end: endOf(end) };
}

function pressureOutline(element: PenElement): number[][] {
  const { points, pressures, simulatePressure, strokeWidth, streamline, customPen } = element;
  const samples = pressures.length === 0 ? points : points.map(([x, y], index) => [x, y, pressures[index]]);
  return getStroke(samples, {
    size: strokeWidth * PRESSURE_NIB,
    thinning: 0.6,
    smoothing: 0.5,
    streamline,
    simulatePressure,
    easing: (pressure) => Math.sin((pressure * Math.PI) / 2),
    last: true,
    ...(customPen && optionsOf(customPen)),
  });
}

function constantOutline({ points, strokeWidth, streamline }: PenElement): number[][] {
  const pen = new LaserPointer({ size: strokeWidth * CONSTANT_NIB, streamline, simplify: 0, sizeMapping: () => 1 });
  for (const [x, y] of points) pen.addPoint([x, y, 1]);
  return pen.getStrokeOutline();
}

/** Rounds a polygon off: each corner steers a curve between the middles of its sides. The copy has no spare room. */
function smoothPath(outline: readonly number[][]): Path {
  const path = new Path().moveTo(outline[0][0], outline[0][1]);
  outline.forEach(([x, y], index) => {
    const next = outline[(index + 1) % outline.length];
    path.quadTo(x, y, (x + next[0]) / 2, (y + next[1]) / 2);
  });
  return path.close().copy();
}

function loopFill(element: PenElement, placement: Matrix, budget: Budget): VectorMark[] {
  const { points, backgroundColor } = element;
  if (!backgroundColor || !isLoop(points)) return [];
  const style = styleOf(element, backgroundColor);
  budget.spend("pathSegments", points.length ** 2 / COMPARISONS_PER_SEGMENT);
  payForFill(style, polylineLength(points), budget);
  const { fill, rule } = sketchCurve(simplify(points, FILL_TOLERANCE), style.options);
  return toMarks({ fill, rule }, style, placement, budget);
}

function inkOf({ outlineWidth, strokeColor, backgroundColor }: PenElement, path: Path): VectorMark[] {
  const paint = themed(strokeColor);
  if (outlineWidth === undefined) return [{ kind: "fill", path, rule: "nonzero", paint }];
  // A canvas ignores a line width of 0, and keeps its default.
  const outline: VectorMark = { kind: "stroke", path, width: outlineWidth || 1, dash: undefined, paint };
  return backgroundColor
    ? [outline, { kind: "fill", path, rule: "nonzero", paint: themed(backgroundColor) }]
    : [outline];
}

export function drawPenStroke(element: PenElement, { budget }: DrawContext): Drawing {
  const { points } = element;
  const placement = placementOf(element, boxAround(points));
  const marks = loopFill(element, placement, budget);
  budget.spendOnOneShape(points.length);
  const outline = element.isConstantWidth ? constantOutline(element) : pressureOutline(element);
  budget.spend("pathSegments", Math.max(0, outline.length - points.length));
  if (outline.length > 0) {
    const path = smoothPath(outline).transform(placement);
    marks.push(...inkOf(element, path));
  }
  return { marks, bounds: boxAround(points.map(([x, y]) => transformPoint(placement, x, y))) };
}

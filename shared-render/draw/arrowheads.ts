import type { Color } from "../color.ts";
import { pointOnCubic } from "../geometry/cubic.ts";
import { distance, type Point, rotation, transformPoint } from "../geometry/matrix.ts";
import type { Path } from "../geometry/path.ts";
import type { Arrowhead, LinearElement } from "../read/scene.ts";
import { dottedPattern, type SketchStyle } from "./rough.ts";
import { type Sketch, sketchEllipse, sketchPolygon, sketchPolyline } from "./sketches.ts";

/** One stroke or solid of an arrowhead. It is `size` long and starts `setBack` sizes behind the tip. */
interface Part {
  form: "barbs" | "fork" | "crossbar" | "triangle" | "diamond" | "circle";
  size: number;
  /** Degrees between the shaft and each side. */
  spread?: number;
  setBack?: number;
  isHollow?: boolean;
  /** Shrinks a circle. */
  scale?: number;
}

const USUAL_SPREAD = 25;
const ONE: Part = { form: "crossbar", size: 20 };
const MANY: Part = { form: "fork", size: 15 };
const ZERO: Part = { form: "circle", size: 15, setBack: 1.5, isHollow: true, scale: 0.8 };

const PARTS: Record<Arrowhead, Part[]> = {
  arrow: [{ form: "barbs", size: 25, spread: 20 }],
  bar: [{ form: "barbs", size: 15, spread: 90 }],
  circle: [{ form: "circle", size: 15 }],
  circle_outline: [{ form: "circle", size: 15, isHollow: true }],
  triangle: [{ form: "triangle", size: 15 }],
  triangle_outline: [{ form: "triangle", size: 15, isHollow: true }],
  diamond: [{ form: "diamond", size: 12 }],
  diamond_outline: [{ form: "diamond", size: 12, isHollow: true }],
  cardinality_one: [ONE],
  cardinality_many: [MANY],
  cardinality_one_or_many: [MANY, { ...ONE, setBack: -0.25 }],
  cardinality_exactly_one: [{ ...ONE, setBack: -0.5 }, ONE],
  cardinality_zero_or_one: [ZERO, { ...ONE, setBack: -0.5 }],
  cardinality_zero_or_many: [MANY, ZERO],
};

/** One end of an arrow, as it was sketched. */
interface ArrowEnd {
  tip: Point;
  /** A point a little way back along the sketched shaft. */
  behind: Point;
  /** The arrow's own last point, and the one before it. */
  last: Point;
  previous: Point;
}

/** Where on the outermost cubic the shaft's direction is taken. */
const DIRECTION_SAMPLE = 0.7;

function endOf({ points }: LinearElement, { coords }: Path, end: "start" | "end"): ArrowEnd {
  const isStart = end === "start";
  const at = isStart ? 0 : coords.length - 8;
  const [last, previous] = isStart ? points : points.slice(-2).reverse();
  return {
    tip: pointOnCubic(coords, at, isStart ? 0 : 1),
    behind: pointOnCubic(coords, at, DIRECTION_SAMPLE),
    last,
    previous,
  };
}

function toward(from: Point, target: Point, length: number): Point {
  const angle = Math.atan2(target[1] - from[1], target[0] - from[0]);
  return [from[0] + length * Math.cos(angle), from[1] + length * Math.sin(angle)];
}

function sidesOf(point: Point, pivot: Point, degrees: number): Point[] {
  return [-degrees, degrees].map((turn) => transformPoint(rotation((turn * Math.PI) / 180, pivot), ...point));
}

function styleFor(part: Part, element: LinearElement, shaft: SketchStyle, canvasColor: Color): SketchStyle {
  const isSolidForm = part.form === "triangle" || part.form === "diamond" || part.form === "circle";
  const roughness = Math.min(shaft.options.roughness, part.form === "circle" ? 0.5 : 1);
  const options = { ...shaft.options, roughness, fill: isSolidForm ? "on" : undefined, fillStyle: "solid" };
  const dash = element.strokeStyle === "dotted" && !isSolidForm ? dottedPattern(element.strokeWidth - 2) : undefined;
  return { options, stroke: shaft.stroke, fill: part.isHollow ? canvasColor : shaft.stroke, dash };
}

function sketchPart(part: Part, end: ArrowEnd, strokeWidth: number, { options }: SketchStyle): Sketch[] {
  const size = Math.min(part.size, distance(end.last, end.previous) * (part.form === "diamond" ? 0.25 : 0.5));
  const setBack = size * (part.setBack ?? 0);
  const front = toward(end.tip, end.behind, setBack);
  const back = toward(end.tip, end.behind, setBack + size);
  const [apex, base] = part.form === "fork" ? [back, front] : [front, back];
  const [left, right] = sidesOf(base, apex, part.spread ?? USUAL_SPREAD);
  switch (part.form) {
    case "barbs":
    case "fork":
      return [sketchPolyline([left, apex], options), sketchPolyline([right, apex], options)];
    case "crossbar":
      return [sketchPolyline([left, right], options)];
    case "triangle":
      return [sketchPolygon([apex, left, right, apex], options)];
    case "diamond":
      return [sketchPolygon([apex, left, toward(apex, end.previous, 2 * size), right, apex], options)];
    case "circle": {
      const diameter = (size + strokeWidth - 2) * (part.scale ?? 1);
      return [sketchEllipse(apex, diameter, diameter, options)];
    }
  }
}

/** Sketches both heads of an arrow. They follow the sketched `shaft`, not the ideal line. */
export function sketchArrowheads(
  element: LinearElement,
  shaft: Path,
  shaftStyle: SketchStyle,
  canvasColor: Color,
): { sketch: Sketch; style: SketchStyle }[] {
  return (["start", "end"] as const).flatMap((side) => {
    const arrowhead = element[`${side}Arrowhead`];
    if (!arrowhead) return [];
    const end = endOf(element, shaft, side);
    if (distance(end.tip, end.behind) === 0) return [];
    return PARTS[arrowhead].flatMap((part) => {
      const style = styleFor(part, element, shaftStyle, canvasColor);
      return sketchPart(part, end, element.strokeWidth, style).map((sketch) => ({ sketch, style }));
    });
  });
}

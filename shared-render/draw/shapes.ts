import { type Box, boxAround, boxAt, centerOf, cornersOf } from "../geometry/box.ts";
import { type Matrix, type Point, transformPoint } from "../geometry/matrix.ts";
import { Path } from "../geometry/path.ts";
import { boundsOf, localBox, placementOf } from "../layout/placement.ts";
import type { ShapeElement } from "../read/scene.ts";
import { cornerRadius, type DrawContext, type Drawing } from "./context.ts";
import { payForFill, type SketchStyle, styleOf, toMarks } from "./rough.ts";
import { type Sketch, sketchEllipse, sketchOutline, sketchPolygon } from "./sketches.ts";

function rectangle(element: ShapeElement, { options }: SketchStyle): Sketch {
  const { width, height } = element;
  if (element.maxRadius === undefined) return sketchPolygon(cornersOf(localBox(element)), options, "nonzero");
  const radius = cornerRadius(element);
  const [right, bottom] = [width - radius, height - radius];
  const outline = new Path().moveTo(radius, 0);
  outline.lineTo(right, 0).quadTo(width, 0, width, radius);
  outline.lineTo(width, bottom).quadTo(width, height, right, height);
  outline.lineTo(radius, height).quadTo(0, height, 0, bottom);
  outline.lineTo(0, radius).quadTo(0, 0, radius, 0);
  return sketchOutline(outline, options);
}

function diamond(element: ShapeElement, { options }: SketchStyle): Sketch {
  const { width, height } = element;
  // The editor puts the tips one pixel past the middle.
  const x = Math.floor(width / 2) + 1;
  const y = Math.floor(height / 2) + 1;
  const [top, right, bottom, left]: Point[] = [
    [x, 0],
    [width, y],
    [x, height],
    [0, y],
  ];
  if (element.maxRadius === undefined) return sketchPolygon([top, right, bottom, left], options);
  const [dx, dy] = [cornerRadius(element, x), cornerRadius(element, y)];
  const outline = new Path().moveTo(x + dx, dy);
  const round = (tip: Point, from: Point, to: Point): Path =>
    outline.lineTo(tip[0] + from[0], tip[1] + from[1]).cubicTo(...tip, ...tip, tip[0] + to[0], tip[1] + to[1]);
  round(right, [-dx, -dy], [-dx, dy]);
  round(bottom, [dx, -dy], [-dx, -dy]);
  round(left, [dx, dy], [dx, -dy]);
  round(top, [-dx, dy], [dx, dy]);
  return sketchOutline(outline, options);
}

function ellipse({ width, height }: ShapeElement, { options }: SketchStyle): Sketch {
  return sketchEllipse([width / 2, height / 2], width, height, { ...options, curveFitting: 1 });
}

function shapeBounds(element: ShapeElement, placement: Matrix): Box {
  const { type, width, height, angle } = element;
  if (type === "rectangle") return boundsOf(element);
  if (type === "diamond") {
    const tips: Point[] = [
      [width / 2, 0],
      [width, height / 2],
      [width / 2, height],
      [0, height / 2],
    ];
    return boxAround(tips.map((tip) => transformPoint(placement, ...tip)));
  }
  const [x, y] = centerOf(boxAt(element.x, element.y, width, height));
  const across = Math.hypot(width * Math.cos(angle), height * Math.sin(angle));
  const down = Math.hypot(width * Math.sin(angle), height * Math.cos(angle));
  return boxAt(x - across / 2, y - down / 2, across, down);
}

const OUTLINES = { rectangle, diamond, ellipse };

export function drawShape(element: ShapeElement, { budget }: DrawContext): Drawing {
  const fill = element.backgroundColor?.a ? element.backgroundColor : undefined;
  const style = styleOf(element, fill, element.type !== "ellipse" && element.maxRadius !== undefined);
  payForFill(style, 2 * (element.width + element.height), budget);
  const placement = placementOf(element);
  const marks = toMarks(OUTLINES[element.type](element, style), style, placement, budget);
  return { marks, bounds: shapeBounds(element, placement) };
}

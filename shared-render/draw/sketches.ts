/** The shapes of Rough.js's generator. It draws the curves and ellipses, and `Sketcher` the rest. */
import { pointsOnBezierCurves, simplify } from "points-on-curve";
import { curveToBezier } from "points-on-curve/lib/curve-to-bezier.js";
import type { Drawable, OpSet } from "roughjs/bin/core.js";
import rough from "roughjs/bundled/rough.esm.js";
import type { Point } from "../geometry/matrix.ts";
import { CUBIC, LINE, MOVE, Path, VERB_SIZE } from "../geometry/path.ts";
import type { FillRule } from "../picture.ts";
import { Sketcher, type SketchOptions, toCubics } from "./sketcher.ts";

export interface Sketch {
  outline: Path;
  /** An area if the fill is solid, and otherwise strokes. */
  fill?: Path;
  rule?: FillRule;
}

const generator = rough.generator();
const VERBS = { move: MOVE, lineTo: LINE, bcurveTo: CUBIC } as const;
/** How closely a polygon follows what is hatched, in Rough.js's generator.ts. */
const FLATNESS = { curve: 10, outline: 1 };

function toPath({ ops }: OpSet): Path {
  const path = new Path();
  for (const { op, data } of ops) {
    path.verbs.push(VERBS[op]);
    for (const coordinate of data) path.coords.push(coordinate);
  }
  return path;
}

function fromDrawable({ sets }: Drawable, rule: FillRule): Sketch {
  return { outline: toPath(sets[sets.length - 1]), fill: sets.length > 1 ? toPath(sets[0]) : undefined, rule };
}

function isHatched({ fill, fillStyle }: SketchOptions): boolean {
  return fill !== undefined && fillStyle !== "solid";
}

export function sketchPolyline(points: readonly Point[], options: SketchOptions): Sketch {
  return { outline: new Sketcher(options).polyline(points) };
}

/** It has at least three corners. */
export function sketchPolygon(corners: readonly Point[], options: SketchOptions, rule: FillRule = "evenodd"): Sketch {
  const sketcher = new Sketcher(options);
  const outline = sketcher.polyline([...corners, corners[0]]);
  if (!options.fill) return { outline };
  return { outline, fill: isHatched(options) ? sketcher.hatching(corners) : sketcher.solidPolygon(corners), rule };
}

export function sketchEllipse(
  [x, y]: Point,
  width: number,
  height: number,
  options: SketchOptions & { curveFitting?: number },
): Sketch {
  return fromDrawable(generator.ellipse(x, y, width, height, options), "nonzero");
}

export function sketchCurve(points: readonly Readonly<Point>[], options: SketchOptions): Sketch {
  if (!isHatched(options) || points.length < 3)
    return fromDrawable(generator.curve(points as Point[], options), "evenodd");
  const sketcher = new Sketcher(options);
  const unfilled = { ...options, fill: undefined, randomizer: sketcher.random };
  const { outline } = fromDrawable(generator.curve(points as Point[], unfilled), "evenodd");
  const polygon = pointsOnBezierCurves(curveToBezier(points), FLATNESS.curve, (1 + options.roughness) / 2);
  return { outline, fill: sketcher.hatching(polygon) };
}

function cornersOf({ verbs, coords }: Path): Readonly<Point>[] {
  const pointAt = (at: number): Point => [coords[at], coords[at + 1]];
  let end = 0;
  return verbs.flatMap((verb) => {
    end += VERB_SIZE[verb];
    if (verb !== CUBIC) return [pointAt(end - 2)];
    return pointsOnBezierCurves([end - 8, end - 6, end - 4, end - 2].map(pointAt), FLATNESS.outline);
  });
}

/** `path` is one open subpath, in which no curve follows another. Its corners stay in place. */
export function sketchOutline(path: Path, options: SketchOptions): Sketch {
  const cubics = toCubics(path);
  const sketcher = new Sketcher({ ...options, preserveVertices: true });
  const outline = sketcher.outline(cubics);
  if (!options.fill) return { outline };
  if (!isHatched(options)) return { outline, fill: sketcher.solidOutline(cubics), rule: "evenodd" };
  return { outline, fill: sketcher.hatching(simplify(cornersOf(cubics), (1 + options.roughness) / 2)) };
}

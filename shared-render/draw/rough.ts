/** The bridge to Rough.js: the options that the editor gives it, its cost, and its output as marks. */

import type { Drawable, OpSet, Options } from "roughjs/bin/core.js";
import rough from "roughjs/bundled/rough.esm.js";
import type { Color } from "../color.ts";
import { withStraightLines } from "../geometry/cubic.ts";
import { distance, type Matrix, type Point } from "../geometry/matrix.ts";
import { CUBIC, LINE, MOVE, Path } from "../geometry/path.ts";
import type { Budget } from "../limits.ts";
import type { StrokeMark, VectorMark } from "../picture.ts";
import { LOOP_GAP } from "../read/base-element.ts";
import { isLinear, type SceneElement } from "../read/scene.ts";
import { themed } from "./context.ts";

export const generator: ReturnType<typeof rough.generator> = rough.generator();

const CARTOONIST = 2;
const HATCH_GAP_PER_WIDTH = 4;
const NARROWEST_HATCH_GAP = 0.1;
const SEED_MASK = 0x7fffffff;

/** Rough.js turns to `Math.random` when the seed, or the next one, has no low bit set. */
function stableSeed(seed: number): number {
  return (seed & SEED_MASK) === 0 || ((seed + 1) & SEED_MASK) === 0 ? 1 : seed;
}

/** Small shapes wobble less, or they would lose their form. */
function roughnessOf(element: SceneElement): number {
  const { roughness, type } = element;
  const shorter = Math.min(element.width, element.height);
  const longer = Math.max(element.width, element.height);
  const isRounded = element.largestRadius !== undefined && !["ellipse", "arrow", "freedraw"].includes(type);
  if ((longer >= 50 && (shorter >= 20 || isLinear(element))) || (shorter >= 15 && isRounded)) return roughness;
  return Math.min(roughness / (longer < 10 ? 3 : 2), 2.5);
}

export function dottedPattern(strokeWidth: number): [on: number, off: number] {
  return [1.5, 6 + strokeWidth];
}

export function isLoop(points: readonly Point[]): boolean {
  return points.length > 2 && distance(points[0], points[points.length - 1]) <= LOOP_GAP;
}

/** How to sketch something. Rough.js only needs to know whether there is a fill; the colours stay with us. */
export interface Sketch {
  options: Options & { roughness: number; strokeWidth: number; hachureGap: number; fillWeight: number };
  stroke: Color;
  fill: Color | undefined;
  dash: StrokeMark["dash"];
}

export function sketchOf(element: SceneElement, fill: Color | undefined, isOneOutline: boolean = false): Sketch {
  const { strokeWidth, strokeStyle } = element;
  const isSolid = strokeStyle === "solid";
  const brokenPattern: Sketch["dash"] = strokeStyle === "dashed" ? [8, 8 + strokeWidth] : dottedPattern(strokeWidth);
  // Without roughness the second pass lies exactly on the first, and shows only by darkening a hairline.
  const isRetraced = (width: number): boolean => element.roughness === 0 && width > 1;
  return {
    options: {
      seed: stableSeed(element.seed),
      roughness: roughnessOf(element),
      // Dashes drawn twice would fill each other's gaps, so they are drawn once and a little wider.
      disableMultiStroke: !isSolid || isRetraced(strokeWidth),
      disableMultiStrokeFill: isRetraced(strokeWidth / 2),
      strokeWidth: isSolid ? strokeWidth : strokeWidth + 0.5,
      preserveVertices: isOneOutline || element.roughness < CARTOONIST,
      fill: fill && "on",
      fillStyle: element.fillStyle,
      fillWeight: strokeWidth / 2,
      hachureGap: strokeWidth * HATCH_GAP_PER_WIDTH,
    },
    stroke: element.strokeColor,
    fill,
    dash: isSolid ? undefined : brokenPattern,
  };
}

/** Rough.js walks a hatched outline pixel by pixel; this many steps cost about as much as one segment. */
const SCAN_STEPS_PER_SEGMENT = 8;

/** Pays in advance for hatching an outline of this length: a few bytes of input can ask for millions of lines. */
export function payForFill({ options, fill }: Sketch, outlineLength: number, budget: Budget): void {
  if (!fill || options.fillStyle === "solid") return;
  const passes = options.fillStyle === "hachure" ? 1 : 2;
  // Each hatch line meets the outline twice and is drawn twice.
  const segments = outlineLength / Math.max(options.hachureGap, NARROWEST_HATCH_GAP);
  budget.spendOnOneShape(passes * Math.max(segments, outlineLength / SCAN_STEPS_PER_SEGMENT));
}

const VERBS = { move: MOVE, lineTo: LINE, bcurveTo: CUBIC } as const;

/** Arrays made at their final size hold no spare room, which a large drawing would pay for in every shape. */
export function toPath({ ops }: OpSet): Path {
  const coords = new Array<number>(ops.reduce((count, { data }) => count + data.length, 0));
  let at = 0;
  for (const { data } of ops) for (let index = 0; index < data.length; index++) coords[at++] = data[index];
  return new Path(
    ops.map(({ op }) => VERBS[op]),
    coords,
  );
}

/**
 * Rasterisers draw a stroke of up to one pixel as a hairline, which darkens where it crosses itself. A canvas does not
 * once the element is tilted, and a trace of extra width gets the same from every viewer.
 */
const PAST_HAIRLINE = 1.002;

export function toMarks(drawable: Drawable, sketch: Sketch, placement: Matrix, budget: Budget): VectorMark[] {
  const { options, fill, dash } = sketch;
  const widening = Math.abs(placement[0] * placement[1]) > 1e-6 ? PAST_HAIRLINE : 1;
  const marks: VectorMark[] = [];
  for (const set of drawable.sets) {
    const color = set.type === "path" ? sketch.stroke : fill;
    if (!color?.a || set.ops.length === 0) continue;
    const isRuled = options.roughness === 0 && set.type !== "fillPath";
    const path = (isRuled ? withStraightLines(toPath(set)) : toPath(set)).transform(placement);
    const paint = themed(color);
    if (set.type === "fillSketch") {
      marks.push({ kind: "stroke", path, width: options.fillWeight * widening, dash: undefined, paint });
      continue;
    }
    budget.spend(
      "pathSegments",
      set.ops.reduce((count, { op }) => count + Number(op !== "move"), 0),
    );
    if (set.type === "path") {
      if (dash) budget.spend("pathSegments", path.lengthBound() / (dash[0] + dash[1]));
      marks.push({ kind: "stroke", path, width: options.strokeWidth * widening, dash, paint });
    } else {
      const rule = ["curve", "polygon", "path"].includes(drawable.shape) ? "evenodd" : "nonzero";
      marks.push({ kind: "fill", path, rule, paint });
    }
  }
  return marks;
}

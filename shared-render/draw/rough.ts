/** How the editor has Rough.js sketch an element: the options that it gives, their cost, and the sketch as marks. */

import type { Color } from "../color.ts";
import { withStraightLines } from "../geometry/cubic.ts";
import type { Matrix } from "../geometry/matrix.ts";
import { MOVE, type Path } from "../geometry/path.ts";
import type { Budget } from "../limits.ts";
import type { StrokeMark, VectorMark } from "../picture.ts";
import { isLinear, type SceneElement } from "../read/scene.ts";
import { themed } from "./context.ts";
import { MIN_HATCH_GAP, type SketchOptions } from "./sketcher.ts";
import type { Sketch } from "./sketches.ts";

const CARTOONIST = 2;
const HATCH_GAP_PER_WIDTH = 4;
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
  const isRounded = element.maxRadius !== undefined && !["ellipse", "arrow", "freedraw"].includes(type);
  if ((longer >= 50 && (shorter >= 20 || isLinear(element))) || (shorter >= 15 && isRounded)) return roughness;
  return Math.min(roughness / (longer < 10 ? 3 : 2), 2.5);
}

export function dottedPattern(strokeWidth: number): [on: number, off: number] {
  return [1.5, 6 + strokeWidth];
}

/** How to sketch something. Rough.js only needs to know whether there is a fill; the colours stay with us. */
export interface SketchStyle {
  options: SketchOptions & { strokeWidth: number; fillWeight: number };
  stroke: Color;
  fill: Color | undefined;
  dash: StrokeMark["dash"];
}

export function styleOf(element: SceneElement, fill: Color | undefined, isOneOutline: boolean = false): SketchStyle {
  const { strokeWidth, strokeStyle } = element;
  const isSolid = strokeStyle === "solid";
  const brokenPattern: StrokeMark["dash"] =
    strokeStyle === "dashed" ? [8, 8 + strokeWidth] : dottedPattern(strokeWidth);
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

/** Counts the cost of hatching before it is done: a few bytes of input can ask for millions of lines. */
export function payForFill({ options, fill }: SketchStyle, outlineLength: number, budget: Budget): void {
  if (!fill || options.fillStyle === "solid") return;
  const passes = options.fillStyle === "hachure" ? 1 : 2;
  // Each hatch line meets the outline twice and is drawn twice.
  const segments = outlineLength / Math.max(options.hachureGap, MIN_HATCH_GAP);
  budget.spendOnOneShape(passes * Math.max(segments, outlineLength / SCAN_STEPS_PER_SEGMENT));
}

/**
 * Rasterisers draw a stroke of up to one pixel as a hairline, which darkens where it crosses itself. A canvas does not
 * once the element is tilted, and a trace of extra width gets the same from every viewer.
 */
const PAST_HAIRLINE = 1.002;

export function toMarks(sketch: Partial<Sketch>, style: SketchStyle, placement: Matrix, budget: Budget): VectorMark[] {
  const { options, stroke, fill, dash } = style;
  const widening = Math.abs(placement[0] * placement[1]) > 1e-6 ? PAST_HAIRLINE : 1;
  // A copy sheds the spare room that arrays get as they grow, which adds up in a large drawing.
  const placed = (path: Path, isStroked: boolean): Path =>
    (isStroked && options.roughness === 0 ? withStraightLines(path) : path).copy().transform(placement);
  const payFor = ({ verbs }: Path): void =>
    budget.spend(
      "pathSegments",
      verbs.reduce<number>((count, verb) => count + Number(verb !== MOVE), 0),
    );
  const marks: VectorMark[] = [];
  if (fill?.a && sketch.fill?.verbs.length) {
    const paint = themed(fill);
    if (options.fillStyle === "solid") {
      payFor(sketch.fill);
      marks.push({ kind: "fill", path: placed(sketch.fill, false), rule: sketch.rule ?? "nonzero", paint });
    } else {
      const width = options.fillWeight * widening;
      marks.push({ kind: "stroke", path: placed(sketch.fill, true), width, dash: undefined, paint });
    }
  }
  if (stroke.a && sketch.outline?.verbs.length) {
    payFor(sketch.outline);
    const path = placed(sketch.outline, true);
    if (dash) budget.spend("pathSegments", path.lengthBound() / (dash[0] + dash[1]));
    marks.push({ kind: "stroke", path, width: options.strokeWidth * widening, dash, paint: themed(stroke) });
  }
  return marks;
}

/**
 * Sketches straight lines, corners and fills with the wobble of Rough.js 4.6.4, and takes its random numbers in the same
 * order. These are most of a drawing, and Rough.js makes several objects for each stroke. A test holds the two equal.
 */
import { Random } from "roughjs/bin/math.js";
import { distance, type Point } from "../geometry/matrix.ts";
import { CUBIC, LINE, Path, QUAD, VERB_SIZE } from "../geometry/path.ts";
import { hatchLineEnds, turned } from "./hatch-lines.ts";

/** By Rough.js's names. */
export interface SketchOptions {
  seed: number;
  roughness: number;
  disableMultiStroke: boolean;
  disableMultiStrokeFill: boolean;
  preserveVertices: boolean;
  /** Any text, if there is a fill. */
  fill: string | undefined;
  fillStyle: string;
  hachureGap: number;
}

/** How far a point strays at a roughness of 1 (`maxRandomnessOffset`). */
const MAX_STRAY = 2;
/** The same for a curve's control points, in the first and the second pass (`_bezierTo` in renderer.ts). */
const CURVE_STRAYS = [MAX_STRAY, MAX_STRAY + 0.3];
/** A solid fill of curves is this much rougher than its outline (`fillShapeRoughnessGain`). */
const FILL_ROUGHNESS_GAIN = 0.8;
const HATCH_DEGREES = -41;
export const MIN_HATCH_GAP = 0.1;

/** The same path with each quadratic as a cubic. */
export function toCubics({ verbs, coords }: Path): Path {
  const path = new Path();
  let at = 0;
  for (const verb of verbs) {
    const end = at + VERB_SIZE[verb];
    const pulled = (from: number, control: number): number => coords[from] + (2 * (coords[control] - coords[from])) / 3;
    path.verbs.push(verb === QUAD ? CUBIC : verb);
    if (verb === QUAD)
      path.coords.push(pulled(at - 2, at), pulled(at - 1, at + 1), pulled(at + 2, at), pulled(at + 3, at + 1));
    for (at = verb === QUAD ? end - 2 : at; at < end; at++) path.coords.push(coords[at]);
  }
  return path;
}

/** Sketches the parts of one shape, its outline first. */
export class Sketcher {
  readonly random: Random;
  readonly #options: SketchOptions;
  #roughness: number;

  constructor(options: SketchOptions) {
    this.random = new Random(options.seed);
    this.#options = options;
    this.#roughness = options.roughness;
  }

  polyline(points: readonly Point[]): Path {
    const path = new Path();
    for (let at = 1; at < points.length; at++)
      this.#line(
        path,
        points[at - 1][0],
        points[at - 1][1],
        points[at][0],
        points[at][1],
        this.#options.disableMultiStroke,
      );
    return path;
  }

  /** `outline` is one open subpath of lines and cubics. */
  outline({ verbs, coords }: Path, isSingle: boolean = this.#options.disableMultiStroke): Path {
    const path = new Path();
    let at = 0;
    for (const verb of verbs) {
      if (verb === LINE) this.#line(path, coords[at - 2], coords[at - 1], coords[at], coords[at + 1], isSingle);
      for (let pass = 0; verb === CUBIC && pass < (isSingle ? 1 : 2); pass++) {
        path.moveTo(coords[at - 2], coords[at - 1]).verbs.push(CUBIC);
        for (let index = 0; index < 4; index++) path.coords.push(coords[at + index] + this.#stray(CURVE_STRAYS[pass]));
        path.coords.push(coords[at + 4], coords[at + 5]);
      }
      at += VERB_SIZE[verb];
    }
    return path;
  }

  /** The outline once more and rougher, as one subpath. */
  solidOutline(outline: Path): Path {
    this.#roughness &&= this.#roughness + FILL_ROUGHNESS_GAIN;
    const { coords } = this.outline(outline, true);
    const path = new Path().moveTo(coords[0], coords[1]);
    // Each stroke is a move and a cubic.
    for (let at = 2; at < coords.length; at += 8)
      path.cubicTo(coords[at], coords[at + 1], coords[at + 2], coords[at + 3], coords[at + 4], coords[at + 5]);
    return path;
  }

  solidPolygon(corners: readonly Point[]): Path {
    const path = new Path();
    for (const [x, y] of corners)
      path[path.verbs.length === 0 ? "moveTo" : "lineTo"](x + this.#stray(MAX_STRAY), y + this.#stray(MAX_STRAY));
    return path;
  }

  hatching(polygon: readonly Readonly<Point>[]): Path {
    const { fillStyle, hachureGap, disableMultiStrokeFill: isSingle } = this.#options;
    const gap = Math.max(hachureGap, MIN_HATCH_GAP);
    const zigX = gap * 0.5 * Math.cos((Math.PI / 180) * HATCH_DEGREES);
    const zigY = gap * 0.5 * Math.sin((Math.PI / 180) * HATCH_DEGREES);
    const path = new Path();
    let corners = polygon;
    for (const turn of fillStyle === "cross-hatch" ? [90, 180] : [90]) {
      const degrees = HATCH_DEGREES + turn;
      const step = this.#roughness >= 1 && this.random.next() > 0.7 ? gap : 1;
      const upright = turned(corners, degrees);
      const ends = turned(hatchLineEnds(upright, gap, step), -degrees);
      // Rough.js goes on from these, and their rounding errors can move a line of the second pass.
      corners = turned(upright, -degrees);
      for (let at = 0; at < ends.length; at += 2) {
        const [from, to] = [ends[at], ends[at + 1]];
        if (fillStyle !== "zigzag") this.#line(path, from[0], from[1], to[0], to[1], isSingle);
        else if (distance(from, to) > 0)
          for (const side of [-1, 1])
            this.#line(path, from[0] + side * zigX, from[1] - side * zigY, to[0], to[1], isSingle);
      }
    }
    return path;
  }

  #stray(reach: number, gain: number = 1): number {
    return this.#roughness * gain * (this.random.next() * 2 * reach - reach);
  }

  /** One bowed stroke, and unless `isSingle` a calmer one over it (`_line` in renderer.ts). */
  #line(path: Path, fromX: number, fromY: number, toX: number, toY: number, isSingle: boolean): void {
    const dx = toX - fromX;
    const dy = toY - fromY;
    const length = Math.sqrt(dx * dx + dy * dy);
    // Long lines wobble less, and short ones by a tenth of their length.
    const gain = length < 200 ? 1 : length > 500 ? 0.4 : 1.233334 - 0.0016668 * length;
    const fullReach = Math.min(MAX_STRAY, length / 10);
    const movesEnds = !this.#options.preserveVertices;
    for (let pass = 1; pass <= (isSingle ? 1 : 2); pass++) {
      const reach = fullReach / pass;
      const along = 0.2 + this.random.next() * 0.2;
      const bowX = this.#stray((MAX_STRAY * dy) / 200, gain);
      const bowY = this.#stray((MAX_STRAY * -dx) / 200, gain);
      path.moveTo(
        movesEnds ? fromX + this.#stray(reach, gain) : fromX,
        movesEnds ? fromY + this.#stray(reach, gain) : fromY,
      );
      path.cubicTo(
        bowX + fromX + dx * along + this.#stray(reach, gain),
        bowY + fromY + dy * along + this.#stray(reach, gain),
        bowX + fromX + 2 * dx * along + this.#stray(reach, gain),
        bowY + fromY + 2 * dy * along + this.#stray(reach, gain),
        movesEnds ? toX + this.#stray(reach, gain) : toX,
        movesEnds ? toY + this.#stray(reach, gain) : toY,
      );
    }
  }
}

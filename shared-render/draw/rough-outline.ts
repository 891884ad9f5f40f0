/**
 * Sketches an outline of lines and curves that keeps its corners, exactly as Rough.js's `path` would. That takes the
 * outline as text and parses it up to three times, which is nine tenths of the time for a rounded rectangle.
 */
import type { Drawable, Op, OpSet } from "roughjs/bin/core.js";
import { Random } from "roughjs/bin/math.js";
import { CUBIC, LINE, type Path, QUAD, VERB_SIZE } from "../geometry/path.ts";
import { generator, type Sketch } from "./rough.ts";

/** How far a control point strays at a roughness of 1, in the first and the second pass (`_bezierTo` in renderer.ts). */
const STRAYS = [2, 2.3];

type SeededOptions = Sketch["options"] & { randomizer: Random };

/** Both control points of the curve that starts at `at`, as a cubic. */
function controlsOf(coords: readonly number[], at: number, verb: typeof QUAD | typeof CUBIC): number[] {
  if (verb === CUBIC) return coords.slice(at, at + 4);
  const pulled = (end: number, control: number): number => coords[end] + (2 * (coords[control] - coords[end])) / 3;
  return [pulled(at - 2, at), pulled(at - 1, at + 1), pulled(at + 2, at), pulled(at + 3, at + 1)];
}

function trace({ verbs, coords }: Path, options: SeededOptions): Op[] {
  const { roughness, randomizer, disableMultiStroke } = options;
  const ops: Op[] = [];
  let at = 0;
  for (const verb of verbs) {
    const end = at + VERB_SIZE[verb];
    if (verb === LINE) {
      ops.push(...generator.line(coords[at - 2], coords[at - 1], coords[at], coords[at + 1], options).sets[0].ops);
    } else if (verb === QUAD || verb === CUBIC) {
      for (const stray of disableMultiStroke ? STRAYS.slice(0, 1) : STRAYS) {
        const data = controlsOf(coords, at, verb);
        for (let index = 0; index < 4; index++) data[index] += roughness * (randomizer.next() * 2 * stray - stray);
        data.push(coords[end - 2], coords[end - 1]);
        ops.push({ op: "move", data: [coords[at - 2], coords[at - 1]] }, { op: "bcurveTo", data });
      }
    }
    at = end;
  }
  return ops;
}

function toPathData({ verbs, coords }: Path): string {
  let at = 0;
  let data = "";
  for (const verb of verbs) {
    data += "MLQC"[verb] + coords.slice(at, at + VERB_SIZE[verb]).join(" ");
    at += VERB_SIZE[verb];
  }
  return data;
}

/** `outline` is one open subpath. */
export function sketchOutline(outline: Path, sketchOptions: Sketch["options"]): Drawable {
  const { seed = 1, fill, fillStyle, roughness } = sketchOptions;
  const options = { ...sketchOptions, preserveVertices: true, randomizer: new Random(seed) };
  if (fill && fillStyle !== "solid") return generator.path(toPathData(outline), options);
  const sets: OpSet[] = [{ type: "path", ops: trace(outline, options) }];
  if (fill) {
    const rougher = roughness && roughness + generator.defaultOptions.fillShapeRoughnessGain;
    const ops = trace(outline, { ...options, disableMultiStroke: true, roughness: rougher });
    sets.unshift({ type: "fillPath", ops: ops.filter(({ op }, index) => index === 0 || op !== "move") });
  }
  return { shape: "path", sets, options: generator.defaultOptions };
}

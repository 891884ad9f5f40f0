import fc from "fast-check";
import rough from "roughjs/bundled/rough.esm.js";
import { expect, test } from "vitest";
import { sketchCurve, sketchOutline, sketchPolygon, sketchPolyline } from "../../../shared-render/draw/sketches.ts";
import { Path } from "../../../shared-render/geometry/path.ts";

const generator = rough.generator();
const coordinate = fc.integer({ min: -3000, max: 3000 }).map((tenths) => tenths / 10);
const points = fc.array(fc.tuple(coordinate, coordinate), { minLength: 3, maxLength: 6 });
const options = fc.record({
  seed: fc.integer().filter((seed) => (seed & 0x7fffffff) !== 0 && ((seed + 1) & 0x7fffffff) !== 0),
  roughness: fc.constantFrom(0, 0.5, 1, 2),
  disableMultiStroke: fc.boolean(),
  disableMultiStrokeFill: fc.boolean(),
  preserveVertices: fc.boolean(),
  fill: fc.constantFrom(undefined, "on", "on"),
  fillStyle: fc.constantFrom("solid", "hachure", "cross-hatch", "zigzag"),
  hachureGap: fc.constantFrom(2, 4, 5.5, 8, 16),
});

function roundedOutline([a, b, c]) {
  const path = new Path()
    .moveTo(0, 0)
    .lineTo(...a)
    .quadTo(...b, ...c)
    .lineTo(...b)
    .cubicTo(...a, ...c, 0, 0);
  return [path, `M0 0L${a.join(" ")}Q${b.join(" ")} ${c.join(" ")}L${b.join(" ")}C${a.join(" ")} ${c.join(" ")} 0 0`];
}

test.each([
  ["polyline", sketchPolyline, (corners, given) => generator.linearPath(corners, given)],
  ["polygon", sketchPolygon, (corners, given) => generator.polygon(corners, given)],
  ["curve", sketchCurve, (corners, given) => generator.curve(corners, given)],
  [
    "outline",
    (corners, given) => sketchOutline(roundedOutline(corners)[0], given),
    (corners, given) => generator.path(roundedOutline(corners)[1], { ...given, preserveVertices: true }),
  ],
])("a %s is sketched as Rough.js sketches it", (_, ours, theirs) => {
  const property = fc.property(points, options, (corners, given) => {
    const { fill, outline } = ours(corners, given);
    const paths = fill ? [fill, outline] : [outline];
    const { sets } = theirs(structuredClone(corners), given);
    const names = ["move", "lineTo", "", "bcurveTo"];
    expect(paths.map(({ verbs }) => verbs.map((verb) => names[verb]).join())).toEqual(
      sets.map(({ ops }) => ops.map(({ op }) => op).join()),
    );
    const expected = sets.flatMap(({ ops }) => ops.flatMap(({ data }) => data));
    expect(
      paths.flatMap(({ coords }) => coords).find((value, at) => !(Math.abs(value - expected[at]) < 1e-9)),
    ).toBeUndefined();
  });
  fc.assert(property, { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: Number(process.env.FUZZ_RUNS ?? 150) });
});

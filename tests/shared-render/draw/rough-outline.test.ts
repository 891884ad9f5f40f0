import { expect, test } from "vitest";
import { generator } from "../../../shared-render/draw/rough.ts";
import { sketchOutline } from "../../../shared-render/draw/rough-outline.ts";
import { Path } from "../../../shared-render/geometry/path.ts";

const DATA = "M8 0.25L92.5 0Q100 0 100 8L100 600C100 620 -3 640 1e-7 33L8 0.25";
const OUTLINE = new Path()
  .moveTo(8, 0.25)
  .lineTo(92.5, 0)
  .quadTo(100, 0, 100, 8)
  .lineTo(100, 600)
  .cubicTo(100, 620, -3, 640, 1e-7, 33)
  .lineTo(8, 0.25);

test.each([
  {},
  { roughness: 0, fill: "on", fillStyle: "solid" },
  { roughness: 2, fill: "on", fillStyle: "solid", seed: -77 },
  { roughness: 0.5, fill: "on", fillStyle: "solid", disableMultiStroke: true },
  { fill: "on", fillStyle: "cross-hatch" },
])("an outline is sketched exactly as Rough.js sketches its path data, with %j", (changes) => {
  const options = { seed: 12_345, roughness: 1, preserveVertices: true, hachureGap: 8, ...changes };
  expect(sketchOutline(OUTLINE, options).sets).toEqual(generator.path(DATA, options).sets);
});

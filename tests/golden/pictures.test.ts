import { expect, test } from "vitest";
import { ARROWHEADS, ELEMENT_TYPES, FILL_STYLES, STROKE_STYLES } from "../../shared-render/read/scene.ts";
import { FAMILIES } from "../../shared-render/text/families.ts";
import { renderScene } from "../support/render.ts";
import { faultOf } from "./compare.ts";
import { GOLDEN_SCENES } from "./scenes.ts";

test.each(GOLDEN_SCENES.map((scene) => [scene.name, scene]))("%s", async (_, scene) => {
  const { body } = await renderScene(scene.bytes, { ...scene.options, format: "png" });
  expect(faultOf(scene, body)).toBeUndefined();
});

test.each([
  ["type", ELEMENT_TYPES],
  ["fillStyle", FILL_STYLES],
  ["strokeStyle", STROKE_STYLES],
  ["endArrowhead", ARROWHEADS],
  ["fontFamily", FAMILIES.map(({ id }) => id)],
])("every %s has a scene", (field, values) => {
  const shown = GOLDEN_SCENES.flatMap(({ bytes }) => JSON.parse(bytes).elements.map((element) => element[field]));
  expect(values.filter((value) => !shown.includes(value))).toEqual([]);
});

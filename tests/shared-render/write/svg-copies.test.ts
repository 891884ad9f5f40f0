import { expect, test } from "vitest";
import { imageScene, rectangle } from "../../support/elements.ts";
import { svgOf } from "../../support/pixels.ts";

const rounded = (value) => imageScene({ roundness: { type: 3, value } });
const idsIn = (svg) => Array.from(svg.matchAll(/ id="(\w+)"/g), ([, id]) => id);

test("pictures that differ in theme or in a clip share no id", async () => {
  const svgs = await Promise.all([svgOf(rounded(8)), svgOf(rounded(8), { theme: "dark" }), svgOf(rounded(16))]);
  const ids = svgs.flatMap(idsIn);
  expect([ids.length, new Set(ids).size]).toEqual([7, 7]);
});

test("a copy that follows a hidden one gets the same clip without an id", async () => {
  const svg = await svgOf(rounded(8));
  const [, id, data] = /<clipPath id="(\w+)"><path clip-rule="evenodd" d="(.*?)"/.exec(svg);
  expect(svg).toContain(`:has(defs #${id})~*{[clip-path$="${id})"]{clip-path:path(evenodd,"${data}")view-box}}`);
  expect(await svgOf([rectangle()])).not.toContain("<style>");
});

import { expect, test } from "vitest";
import { text } from "../../support/elements.ts";
import { svgOf } from "../../support/pixels.ts";

test.each([
  [5, "Arial,sans-serif"],
  [3, "monospace"],
])("a viewer that has not loaded family %i shows its text in %s", async (fontFamily, standIn) => {
  const svg = await svgOf([text("Server", { fontFamily })]);
  expect(svg).toMatch(/@font-face\{[^}]*font-display:swap/);
  expect(/<text[^>]* font-family="[^,]+,([^"]+)"/.exec(svg)[1]).toBe(standIn);
});

test.each([
  ["left", undefined, 10],
  ["center", "middle", 160],
  ["right", "end", 310],
])("text aligned %s is anchored there, so that it stays put in another font", async (textAlign, anchor, x) => {
  const [element] = /<text[^>]*>/.exec(await svgOf([text("AVATAR", { textAlign, width: 300, height: 25 })]));
  expect(/text-anchor="(\w+)"/.exec(element)?.[1]).toBe(anchor);
  expect(Number(/ x="([\d.]+)"/.exec(element)[1])).toBeCloseTo(x, 0);
});

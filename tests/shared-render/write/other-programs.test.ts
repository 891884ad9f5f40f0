// The forms that programs other than browsers need. `npm run check:viewers` runs those programs.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { pngChunks } from "../../../shared-render/codecs/png/chunks.ts";
import { arrow, filled, imageScene, rectangle, text } from "../../support/elements.ts";
import { svgOf } from "../../support/pixels.ts";
import { renderScene } from "../../support/render.ts";

test.each([
  [{}, 3780],
  [{ scale: 2, embed: true }, 7560],
  [{ width: 60 }, 1890],
])("a PNG with %j states its density before its pixels", async (options, perMetre) => {
  const [, { type, data }] = pngChunks((await renderScene([rectangle()], { format: "png", ...options })).body);
  const chunk = Buffer.from(data);
  expect([type, chunk.readUInt32BE(0), chunk.readUInt32BE(4), chunk[8]]).toEqual(["pHYs", perMetre, perMetre, 1]);
});

test("text is unhinted only by a rule that CairoSVG skips", async () => {
  const svg = await svgOf([text("Stock")]);
  const [rule, name] = /@supports \(fill:red\)\{\[font-family\*=(\w+)\]\{text-rendering:geometricPrecision\}\}/.exec(
    svg,
  );
  expect(svg.replace(rule, "")).not.toContain("text-rendering");
  expect(/<text[^>]* font-family="(.*?)"/.exec(svg)[1]).toContain(name);
});

test("the dark theme's rules have no selector that LibreOffice knows", async () => {
  expect(await svgOf([rectangle()], { theme: "auto" })).toMatch(/dark\)\{(?:\.\w+\[class\]\{[^}]*\})+\}<\/style>/);
});

test("the gap for an arrow's label is wound against its clip", async () => {
  const svg = await svgOf([arrow([200, 0], { label: "sends" })]);
  // The clip starts across, and the gap downwards.
  expect(/<clipPath.*? d="(.*?)"/.exec(svg)[1]).toMatch(/^m[^l]+l[\d.]+ 0 [^z]+zm[^l]+l0 [\d.][^z]+z$/);
});

test("an ellipse's two loops are filled one by one, and fade together", async () => {
  const svg = await svgOf([filled("red", { type: "ellipse", roughness: 2, opacity: 50 })]);
  expect(svg).toMatch(/<g fill="#ff0000" opacity="0.5">(?:<path opacity="1" d="m[^m"]+"\/>){2}<\/g>/);
});

test("an image fades by its group", async () => {
  expect(await svgOf(imageScene({ opacity: 30 }))).toMatch(/<g opacity="0.3"><use [^>]* opacity="1"\/><\/g>/);
});

test.each([
  ["Arabic", "`text=outlines`"],
  ["WebP", "PDF"],
])("the docs say what to use for %s", (subject, advice) => {
  const lines = readFileSync(new URL("../../../docs/other-programs.md", import.meta.url), "utf8").split("\n");
  expect(lines.find((line) => line.includes(subject))).toContain(`| ${advice} |`);
});

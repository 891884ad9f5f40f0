import { expect, test } from "vitest";
import { MAX_PART_BYTES } from "../../../shared-render/bytes.ts";
import { rectangle } from "../../support/elements.ts";
import { pdfOf } from "../../support/pdf.ts";
import { svgOf } from "../../support/pixels.ts";

const REDS = Array.from({ length: 50 }, (_, index) => 5 * index);
const HATCHED = REDS.map((red) =>
  rectangle({
    width: 800,
    height: 800,
    roughness: 1,
    strokeWidth: 1,
    fillStyle: "cross-hatch",
    backgroundColor: `rgb(${red}, 0, 51)`,
  }),
);

test("an SVG that is written in parts has each shape once, in order", async () => {
  const svg = await svgOf(HATCHED);
  expect(svg.length).toBeGreaterThan(2 * MAX_PART_BYTES);
  expect(Array.from(svg.matchAll(/<path stroke="#(\w\w)0033"/g), ([, red]) => Number.parseInt(red, 16))).toEqual(REDS);
});

test("a PDF page that is written in parts has each shape once, in order", async () => {
  const { pages, contents } = await pdfOf(HATCHED.slice(0, 20));
  expect(pages[0].entries).toContain("/Contents [");
  const reds = Array.from(contents[0].matchAll(/^([\d.]+) 0 0.2 rg$/gm), ([, red]) => Math.round(255 * red));
  expect(reds).toEqual(REDS.slice(0, 20));
});

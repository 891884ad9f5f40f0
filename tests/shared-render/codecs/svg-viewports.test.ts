import { expect, test } from "vitest";
import { filled, imageScene } from "../../support/elements.ts";
import { BLACK, paint, WHITE } from "../../support/pixels.ts";
import { dataUrl, decode, difference, svg } from "./support.ts";

const SIZE = 'width="120" height="80"';
const QUARTER = '<rect x="50%" y="50%" width="50%" height="50%"/>';
const box = (x, y, width, height) => `<rect x="${x}" y="${y}" width="${width}" height="${height}"/>`;
const use = (attributes = 'width="40" height="20"') => `<use href="#v" x="10" y="10" ${attributes}/>`;
const image = `<image width="100%" height="100%" preserveAspectRatio="none" href="${dataUrl(svg(QUARTER))}"/>`;

test.each([
  ["a symbol", `<symbol id="v">${QUARTER}</symbol>${use()}`, box(30, 20, 20, 10)],
  ["an image in a symbol", `<symbol id="v">${image}</symbol>${use('width="40" height="40"')}`, box(30, 30, 20, 20)],
  [
    "a symbol shown at two sizes",
    `<symbol id="v">${QUARTER}</symbol>${use()}${use('width="50%" height="50%"')}`,
    box(30, 20, 20, 10) + box(40, 30, 30, 20),
  ],
  ["a symbol with a view box", `<symbol id="v" viewBox="0 0 2 2">${QUARTER}</symbol>${use()}`, box(30, 20, 10, 10)],
  ["a symbol with a size", `<symbol id="v" width="20" height="40">${QUARTER}</symbol>${use("")}`, box(20, 30, 10, 20)],
  [
    "a symbol in a symbol",
    `<symbol id="w">${QUARTER}</symbol><symbol id="v"><use href="#w" width="50%"/></symbol>${use()}`,
    box(20, 20, 10, 10),
  ],
  [
    "an svg in an svg that is used",
    `<defs><svg id="v" width="1" height="1"><svg width="50%">${QUARTER}</svg></svg></defs>${use()}`,
    box(20, 20, 10, 10),
  ],
  ["an svg with only a height", '<svg height="20"><rect width="50%" height="200%"/></svg>', box(0, 0, 60, 20)],
])("percentages in %s are of its own viewport", async (_, body, expected) => {
  expect(difference(await decode(svg(body, SIZE)), await decode(svg(expected, SIZE)))).toBeLessThanOrEqual(1);
});

test("a small SVG image stays sharp when it lies between pixels", async () => {
  const stripe = svg('<rect x="10.5" width="1" height="40"/>');
  const file = imageScene({ x: 0.5, width: 40, height: 40 }, stripe, [filled("white", { width: 1, height: 1 })]);
  const { at } = await paint(file, { padding: 0 });
  expect([at(10, 20), at(11, 20), at(12, 20)]).toEqual([WHITE, BLACK, WHITE]);
});

import opentype from "opentype.js";
import { expect, test } from "vitest";
import { arrow, filled, frame, rectangle, text } from "../../support/elements.ts";
import { pdfOf } from "../../support/pdf.ts";
import { SAMPLES } from "../../support/scripts-scene.ts";

const LEFT_TO_RIGHT = [
  "chinese",
  "japanese",
  "korean",
  "emoji",
  "symbols",
  "european",
  "devanagari",
  "thai",
  "ligatures",
];

test.each(LEFT_TO_RIGHT)("%s text can be read back", async (name) => {
  expect((await pdfOf([text(SAMPLES[name], { fontFamily: 3 })])).lines).toEqual([[SAMPLES[name]]]);
});

test("right-to-left text is stored as readers expect it: a character a glyph, from the left", async () => {
  expect((await pdfOf([text("السلام (שלום)")])).lines).toEqual([["(םולש) مالسلا"]]);
});

test("a font is embedded as a subset", async () => {
  const { objects, follow } = await pdfOf([text("abba")]);
  const descriptor = objects.find(({ entries }) => entries.includes("/FontFile2"));
  expect(descriptor.entries).toMatch(/\/FontName\/[A-Z]{6}\+Excalifont/);
  expect(opentype.parse(new Uint8Array(follow(descriptor, "/FontFile2").data).buffer).numGlyphs).toBe(3);
});

test("a link is clickable over its element, and cannot break out of its string", async () => {
  const { pages } = await pdfOf([rectangle({ link: "https://example.com/a_(b)?q=\\" }), rectangle({ y: 100 })], {
    scale: 2,
  });
  expect(pages[0].entries).toContain("/Rect[20.00 220.00 220.00 340.00]");
  expect(pages[0].entries).toContain("/URI(https://example.com/a_\\(b\\)?q=\\\\)");
});

test("pages=frames gives a page and a bookmark for each frame", async () => {
  const elements = [
    frame({ name: "Één" }),
    frame({ id: "b", name: "(two", x: 500, width: 300 }),
    text("first", { frameId: "frame" }),
    text("second", { x: 510 }),
  ];
  const { pages, lines, objects } = await pdfOf(elements, { pages: "frames" });
  expect(pages.map(({ entries }) => /MediaBox\[(.*?)\]/.exec(entries)[1])).toEqual([
    "0.00 0.00 200.00 100.00",
    "0.00 0.00 300.00 100.00",
  ]);
  expect(lines).toEqual([["first"], ["second"]]);
  const titles = objects
    .filter(({ entries }) => entries.includes("/Dest"))
    .map(({ entries }) => /<feff(\w+)>/.exec(entries)[1]);
  expect(titles.map((hex) => Buffer.from(hex, "hex").swap16().toString("utf16le"))).toEqual(["Één", "(two"]);
});

test("colour and opacity are set again after a clip has ended", async () => {
  const clipped = filled("red", { frameId: "frame", x: 150, opacity: 50 });
  const { contents } = await pdfOf([clipped, filled("red", { opacity: 50 }), frame()]);
  expect(contents[0].match(/1 0 0 rg\n\/A500 gs/g)).toHaveLength(2);
});

test("hatching thinner than a pixel is filled, so that no reader can thicken it", async () => {
  const hatched = async (strokeWidth) =>
    (await pdfOf([filled("red", { fillStyle: "hachure", strokeWidth })])).contents[0];
  expect(await hatched(1)).not.toMatch(/^S$/m);
  expect(await hatched(4)).toMatch(/^S$/m);
});

test("so is a thin curve", async () => {
  const curve = arrow([0, 0], {
    type: "line",
    strokeWidth: 0.5,
    roundness: { type: 2 },
    points: [
      [0, 0],
      [90, 0],
      [0, 30],
    ],
  });
  expect((await pdfOf([curve])).contents[0].match(/^[Sf]$/gm)).toSatisfy(
    (operators) => operators.length > 4 && !operators.includes("S"),
  );
});

test("a long flat curve is stroked straight, as a browser strokes it", async () => {
  const curves = async (length) =>
    (await pdfOf([arrow([length, 0], { type: "line", roughness: 0.3 })])).contents[0].match(/ c$/gm)?.length ?? 0;
  expect([await curves(60), await curves(3000)]).toEqual([2, 0]);
});

test("a page too long for readers gets larger units", async () => {
  const { pages } = await pdfOf([rectangle({ width: 19_980 })]);
  expect(pages[0].entries).toMatch(/MediaBox\[0.00 0.00 10000.00 40.00\].*\/UserUnit 2/);
});

import { expect, test } from "vitest";
import { filled, frame, rectangle } from "../../support/elements.ts";
import { pdfOf } from "../../support/pdf.ts";
import { renderScene } from "../../support/render.ts";

const numbersOf = (entries, key) => new RegExp(`/${key}\\[(.*?)\\]`).exec(entries)[1].split(" ").map(Number);

test.each([
  ["a3", 1191, 842],
  ["a4", 842, 595],
  ["a5", 595, 420],
  ["letter", 792, 612],
  ["legal", 1008, 612],
  ["16:9", 960, 540],
])("each page is turned to suit %s", async (paper, long, short) => {
  const frames = [frame(), frame({ id: "tall", x: 300, height: 500 })];
  const { pages, warnings } = await pdfOf(frames, { paper, pages: "frames" });
  expect(pages.map(({ entries }) => numbersOf(entries, "MediaBox").slice(2))).toEqual([
    [long, short],
    [short, long],
  ]);
  expect(warnings).toEqual([]);
});

test("the drawing is fitted and centred", async () => {
  const { pages } = await pdfOf([rectangle({ height: 25, link: "https://a.test/" })], { paper: "16:9", padding: 0 });
  expect(numbersOf(pages[0].entries, "Rect")).toEqual([0, 150, 960, 390]);
});

test("what a frame cuts off does not show on the spare paper", async () => {
  const clipsOf = async (height) => {
    const { contents } = await pdfOf([filled("#f00", { x: 20, y: 20, height, frameId: "frame" }), frame()], {
      paper: "a4",
      frame: "frame",
    });
    return contents[0].includes("W* n");
  };
  expect([await clipsOf(50), await clipsOf(500)]).toEqual([false, true]);
});

test.each([
  [{ format: "png" }, "only to a PDF"],
  [{ format: "pdf", scale: 2 }, "sets the size"],
])("paper with %o gives a warning", async (options, message) => {
  expect((await renderScene([rectangle()], { paper: "a4", ...options })).warnings).toEqual([
    expect.stringContaining(message),
  ]);
});

import { describe, expect, test } from "vitest";
import { resolveOptions, reviveOptions } from "../../../shared-render/index.ts";
import { filled, frame, QUARTERS, rectangle, scene, text } from "../../support/elements.ts";
import { pdfOf } from "../../support/pdf.ts";
import { BLUE, RED, WHITE } from "../../support/pixels.ts";
import { obsidian, renderInVault, showing } from "../../support/vault.ts";
import { look, open, pixelsOf, renderer } from "./support.ts";

const DARK_PAPER = [0x12, 0x12, 0x12, 255];
const CLEAR = [0, 0, 0, 0];

describe("front matter", () => {
  const settings = {
    "export-dark": true,
    "export-transparent": '"true" # why',
    "export-padding": 40,
    "export-pngscale": 2,
  };
  const input = obsidian([rectangle()], { settings });

  test.each([
    [{}, 360, CLEAR],
    [{ transparent: false }, 360, DARK_PAPER],
    [{ transparent: false, theme: "light" }, 360, WHITE],
    [{ transparent: "0", dark: "0" }, 360, WHITE],
    [{ background: "red", theme: "saved" }, 360, RED],
    [{ scale: 1 }, 180, CLEAR],
    [{ padding: 10 }, 240, CLEAR],
    [{ width: 90 }, 90, CLEAR],
  ])("gives way to %o, also once stored", async (options, width, corner) => {
    const stored = JSON.parse(JSON.stringify(resolveOptions(options)));
    const picture = await pixelsOf(input, reviveOptions(stored));
    expect([picture.width, picture.at(0, 0), picture.warnings]).toEqual([width, corner, []]);
  });

  test.each(["svg", "pdf"])("does not scale the %s", async (format) => {
    expect(await renderInVault(input, { format })).toMatchObject({ width: 180, height: 140 });
  });

  test("with a bad value costs a warning", async () => {
    const { width, warnings } = await renderInVault(
      obsidian([rectangle()], { settings: { "export-padding": "wide" } }),
    );
    expect([width, warnings]).toEqual([120, [expect.stringContaining('"excalidraw-export-padding" takes a number')]]);
  });

  test("applies to options that were stored with every default filled in", () => {
    const released = { format: "svg", scale: 2, padding: 10, theme: "light", transparent: false, images: "invert" };
    expect(reviveOptions(released)).toEqual(resolveOptions({ format: "svg", scale: 2 }));
  });
});

describe("a drawing that was saved dark", () => {
  const flagged = { x: 100, width: 80, customData: { invertBitmapInDarkmode: true } };
  const input = obsidian([showing("[[a.png]]", { width: 80 }), showing("[[a.png]]", flagged)], {
    appState: { theme: "dark" },
  });
  const INVERTED = [255, 144, 144, 255];

  test.each([
    [{}, WHITE, RED, RED],
    [{ theme: "saved" }, DARK_PAPER, RED, INVERTED],
    [{ theme: "saved", images: "invert" }, DARK_PAPER, INVERTED, INVERTED],
    [{ theme: "saved", images: "keep" }, DARK_PAPER, RED, RED],
    [{ theme: "dark" }, DARK_PAPER, INVERTED, INVERTED],
  ])("has its own colours with %o", async (options, ...colors) => {
    const { at, savedTheme } = await pixelsOf(input, options, { "a.png": QUARTERS });
    expect([at(0, 0), at(20, 20), at(120, 20), savedTheme]).toEqual([...colors, "dark"]);
  });

  test("inverts only the flagged use of a file that two elements share", async () => {
    const document = await open(input, { "a.png": QUARTERS });
    document.elements[1].fileId = document.elements[0].fileId;
    const { at } = await pixelsOf(scene(document.elements, document), { theme: "saved" });
    expect([at(20, 20), at(120, 20)]).toEqual([RED, INVERTED]);
  });

  test("is told by info", async () => {
    const themes = [input, obsidian([])].map(async (each) => (await renderer.info(await open(each))).savedTheme);
    expect(await Promise.all(themes)).toEqual(["dark", "light"]);
  });
});

describe("frames", () => {
  const slide = (name, x, fields = {}) => [
    text(`on ${name}`, { x: x + 10, y: 10 }),
    frame({ id: name, name, x, ...fields }),
  ];

  test("make pages in the order of their names, but only in Obsidian", async () => {
    const elements = [...slide("02", 0), ...slide("01", 300, { frameRole: "marker" })];
    expect((await pdfOf(obsidian(elements), { pages: "frames" })).lines).toEqual([["on 01"], ["on 02"]]);
    expect((await pdfOf(elements, { pages: "frames" })).lines).toEqual([["on 02"], ["on 01"]]);
  });

  test("that do not clip leave room for the whole of a child", async () => {
    const elements = [filled("#00f", { x: 150, frameId: "frame" }), frame()];
    const appState = { frameRendering: { clip: false, name: false } };
    const { width, at } = await pixelsOf(obsidian(elements, { appState }));
    expect([width, at(255, 20)]).toEqual([270, BLUE]);
  });
});

describe("a mask", () => {
  const elements = [
    showing("[[a.png]]", { width: 80 }),
    filled("#000", { width: 20, height: 20 }),
    frame({ width: 60, height: 70 }),
  ];
  const input = obsidian(elements, { settings: { mask: true } });
  const files = { "a.png": QUARTERS };

  test.each([{}, { frame: "frame" }])("crops and hides with %o", async (options) => {
    const { width, height, at } = await pixelsOf(input, options, files);
    expect([width, height, at(10, 10), at(30, 10)]).toEqual([60, 70, CLEAR, RED]);
  });

  test("is one in SVG and PDF too", async () => {
    expect((await look(input, files)).svg).toMatch(
      /<mask id="(\w+)".*<path fill="#000000".*<\/mask><g mask="url\(#\1\)"><use/,
    );
    const { body } = await renderInVault(input, { format: "pdf" }, { files });
    expect(Buffer.from(body).toString("latin1")).toContain("/SMask<</S/Luminosity");
  });
});

test("the marker pen's own fill costs a warning only where it would show", async () => {
  const stroke = (end) => ({
    type: "freedraw",
    fillStyle: "dashed",
    backgroundColor: "#f00",
    points: [[0, 0], [40, 40], end],
  });
  expect((await look([stroke([80, 0])])).warnings).toEqual([]);
  expect((await look([stroke([1, 0])])).warnings).toEqual([expect.stringContaining("hachure is used")]);
});

import { expect, test } from "vitest";
import { resolveOptions } from "../../shared-render/index.ts";
import { filled, rectangle } from "../support/elements.ts";
import { paint } from "../support/pixels.ts";
import { renderScene } from "../support/render.ts";

test("every spelling of the same options resolves to one key", () => {
  const typed = resolveOptions({ theme: "dark", scale: 2, background: "#ff0000", transparent: false });
  const fromQuery = resolveOptions({ transparent: "no", background: "RED", scale: "2.0", dark: "", v: "3" });
  expect(JSON.stringify(fromQuery)).toBe(JSON.stringify(typed));
  expect(resolveOptions({ background: "f00" }).background).toBe("#ff0000");
});

test.each([
  [{ scale: "big" }, '"scale" takes a number from 0.01 to 100, not "big"'],
  [{ scale: "" }, '"scale" takes'],
  [{ scale: Number.NaN }, '"scale" takes'],
  [{ padding: -1 }, '"padding" takes'],
  [{ format: "gif" }, "svg, png or pdf"],
  [{ embed: "maybe" }, "true or false"],
  [{ background: "constructor" }, "a CSS colour"],
  [{ dark: true, theme: "auto" }, "contradicts"],
])("%o is refused by name", (options, message) => {
  expect(() => resolveOptions(options)).toThrow(
    expect.objectContaining({ code: "bad-option", message: expect.stringContaining(message) }),
  );
});

test.each([
  [{}, 120, 80],
  [{ padding: 0 }, 100, 60],
  [{ scale: 2.5 }, 300, 200],
  [{ height: 20 }, 30, 20],
  [{ width: 600 }, 600, 400],
  [{ width: 60, height: 60 }, 60, 40],
])("%o makes every format %i by %i", async (options, width, height) => {
  for (const format of ["svg", "png", "pdf"]) {
    expect(await renderScene([rectangle()], { format, ...options })).toMatchObject({ width, height, warnings: [] });
  }
  expect((await paint([rectangle()], options)).png).toMatchObject({ width, height });
});

test.each([
  [{ format: "png", theme: "auto" }, "Only an SVG"],
  [{ format: "pdf", embed: true }, "not embedded"],
  [{ format: "svg", pages: "frames" }, "Only a PDF"],
  [{ format: "pdf", pages: "frames" }, "no frames"],
  [{ width: 50, scale: 2 }, '"scale" is ignored'],
])("%o warns that it has no effect", async (options, message) => {
  expect((await renderScene([rectangle()], options)).warnings).toEqual([expect.stringContaining(message)]);
});

test("the background is the option's, else the file's, else white", async () => {
  const file = { type: "excalidraw", elements: [rectangle()], appState: { viewBackgroundColor: "#ffec99" } };
  expect((await paint([rectangle()])).at(0, 0)).toEqual([255, 255, 255, 255]);
  expect((await paint(file)).at(0, 0)).toEqual([0xff, 0xec, 0x99, 255]);
  expect((await paint(file, { background: "123456" })).at(0, 0)).toEqual([0x12, 0x34, 0x56, 255]);
  expect((await paint(file, { background: "#ff000080" })).at(0, 0)).toEqual([255, 0, 0, 128]);
  expect((await paint(file, { transparent: true, dark: true })).at(0, 0)[3]).toBe(0);
});

test("the dark theme gives the editor's colours", async () => {
  const { at } = await paint([filled("#1e1e1e"), filled("#ffc9c9", { x: 200 })], { dark: true });
  expect([at(0, 0), at(50, 40), at(250, 40)]).toEqual([
    [0x12, 0x12, 0x12, 255],
    [0xd3, 0xd3, 0xd3, 255],
    [0x5a, 0x2c, 0x2c, 255],
  ]);
});

import { expect, test } from "vitest";
import { frame, rectangle } from "../../support/elements.ts";
import { renderScene } from "../../support/render.ts";

const warningsFor = async (options) => (await renderScene([rectangle(), frame()], options)).warnings;

test.each([
  [{ theme: "auto" }, "theme", { format: "svg" }],
  [{ format: "pdf", embed: true }, "not embedded", { format: "png" }],
  [{ pages: "frames" }, "pages", { format: "pdf" }],
  [{ text: "outlines" }, '"text"', { format: "svg" }],
  [{ format: "pdf", text: "outlines" }, '"text"', { format: "svg" }],
  [{ images: "keep" }, '"images"', { dark: true }],
  [{ frame: "frame", padding: 30 }, '"padding"', { frame: undefined }],
  [{ format: "pdf", pages: "frames", padding: 30 }, '"padding"', { pages: "one" }],
  [{ background: "red", transparent: true }, '"background"', { transparent: false }],
  [{ scale: 2, width: 50 }, '"scale"', { width: undefined }],
])("%j warns of %s, and does not with %j", async (options, word, remedy) => {
  expect(await warningsFor(options)).toEqual([expect.stringContaining(word)]);
  expect(await warningsFor({ ...options, ...remedy })).toEqual([]);
});

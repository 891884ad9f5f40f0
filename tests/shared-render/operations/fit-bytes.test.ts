import { createHash } from "node:crypto";
import { expect, test } from "vitest";
import { nodeHost } from "../../../node/host.ts";
import { encodePng } from "../../../shared-render/codecs/index.ts";
import { createRenderer, readDocument, resolveOptions, WORKER_LIMITS } from "../../../shared-render/index.ts";
import { renderWithin } from "../../../shared-render/operations/fit-bytes.ts";
import { filled, QUARTERS, rectangle, scene, text } from "../../support/elements.ts";
import { renderScene } from "../../support/render.ts";
import { dataUrl, decode, pixelAt, svg } from "../codecs/support.ts";

const MAX_BYTES = 40_000;

/** Grainy red on the left and grainy blue on the right, which compresses as badly as a photograph. */
function photo(alpha = 255) {
  const grain = createHash("shake128", { outputLength: 4 * 300 * 300 }).digest();
  const pixels = Uint8ClampedArray.from(grain, (value, at) =>
    at % 4 === 3 ? alpha : (value >> 3) + (at % 4 === ((at >> 2) % 300 < 150 ? 0 : 2) ? 224 : 0),
  );
  return encodePng({ width: 300, height: 300, pixels }, 1);
}

const withFiles = (files, others = []) =>
  scene(
    [...files.map((_, at) => ({ type: "image", fileId: `${at}`, x: 100 * at, width: 100, height: 100 })), ...others],
    {
      files: { ...files.map((bytes) => ({ dataURL: dataUrl(bytes) })) },
    },
  );

async function fit(input, options, maxBytes = MAX_BYTES) {
  const renderer = createRenderer(nodeHost, WORKER_LIMITS);
  const resolved = resolveOptions({ padding: 0, format: "svg", ...options });
  const result = await renderWithin(renderer, readDocument(input, WORKER_LIMITS), resolved, maxBytes);
  expect(result.body.length).toBeLessThanOrEqual(maxBytes);
  return { ...result, markup: Buffer.from(result.body).toString() };
}

/** The colour at each x, halfway down, with each channel as 0 or 1. */
async function hues({ body }, xs) {
  const bitmap = await decode(body);
  return xs.map((x) =>
    pixelAt(bitmap, x, bitmap.height >> 1)
      .slice(0, 3)
      .map((value) => value >> 7)
      .join(""),
  );
}

test.each(["svg", "png"])("a %s that fits is the ordinary one", async (format) => {
  const input = withFiles([QUARTERS]);
  const { markup, ...result } = await fit(input, { format, embed: true });
  expect(result).toEqual(await renderScene(input, { format, embed: true, padding: 0 }));
});

test("an SVG keeps its size, its text and its light images, and has the heavy ones reduced", async () => {
  const result = await fit(withFiles([photo(), QUARTERS], [text("Kept", { x: 110 })]));
  expect([result.width, result.height, result.warnings]).toEqual([200, 100, [expect.stringContaining("reduced")]]);
  expect(result.markup).toContain(">Kept<");
  expect(result.markup).toContain(dataUrl(QUARTERS));
  expect(result.markup).toContain("data:image/jpeg");
  expect(await hues(result, [45, 55])).toEqual(["100", "001"]);
});

test("a translucent image stays translucent", async () => {
  const result = await fit(withFiles([photo(128)]), { transparent: true });
  expect(pixelAt(await decode(result.body), 20, 50)[3]).toBe(128);
});

test("a dark SVG inverts a reduced image once", async () => {
  const input = withFiles([photo()]);
  const ordinary = await renderScene(input, { format: "svg", dark: true, padding: 0 });
  expect(await hues(await fit(input, { dark: true }), [45, 55])).toEqual(await hues(ordinary, [45, 55]));
});

test("a heavy SVG image becomes a bitmap", async () => {
  const result = await fit(withFiles([svg('<rect width="20" height="40" fill="lime"/>'.repeat(1500))]));
  expect(result.markup).not.toContain("image/svg");
  expect(await hues(result, [45, 55])).toEqual(["010", "111"]);
});

test("an image that cannot be decoded becomes a placeholder", async () => {
  const { warnings } = await fit(withFiles([photo().subarray(0, 100_000)]));
  expect(warnings).toEqual([expect.stringContaining("cut short"), expect.stringContaining("reduced")]);
});

test.each(["svg", "png"])("a %s gives up its embedded scene first", async (format) => {
  const input = [rectangle({ customData: Buffer.from(photo()).toString("base64") })];
  const { body, warnings } = await fit(input, { format, embed: true });
  expect(body).toEqual((await renderScene(input, { format, padding: 0 })).body);
  expect(warnings).toEqual([expect.stringContaining("not embedded")]);
});

test("a PNG is made smaller, but not by much more than it must", async () => {
  const result = await fit(withFiles([photo()]), { format: "png", scale: 3 });
  expect(result.body.length).toBeGreaterThan(MAX_BYTES / 3);
  expect(result.warnings).toEqual([expect.stringContaining(`scaled down to ${result.width} x ${result.height}`)]);
  expect(await hues(result, [5, result.width - 5])).toEqual(["100", "001"]);
});

test.each([
  ["light", "111", false],
  ["dark", "000", false],
  ["auto", "111", true],
])("an SVG that is heavy with paths holds a bitmap, in the theme %s", async (theme, paper, followsViewer) => {
  const input = [...Array(900).fill(filled("lime")), filled("lime", { x: 200 })];
  const result = await fit(input, { theme, scale: 2 });
  expect([result.width, result.height, result.warnings]).toEqual([600, 120, [expect.stringContaining("bitmap")]]);
  expect(await hues(result, [195, 205, 395, 405])).toEqual(["010", paper, paper, "010"]);
  expect(result.markup.includes("prefers-color-scheme")).toBe(followsViewer);
});

test.each(["svg", "png"])("a size that no %s fits is refused", async (format) => {
  await expect(fit([rectangle()], { format }, 40)).rejects.toThrow("cannot be made to fit in 40 bytes");
});

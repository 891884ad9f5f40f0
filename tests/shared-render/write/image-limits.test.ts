import { createHash } from "node:crypto";
import { expect, test } from "vitest";
import { WORKER_LIMITS } from "../../../shared-render/index.ts";
import { filled, scene } from "../../support/elements.ts";
import { BLACK, paint, RED } from "../../support/pixels.ts";
import { renderScene } from "../../support/render.ts";
import { dataUrl, png, pngChunk, svg } from "../codecs/support.ts";

const PLACEHOLDER = [0xe7, 0xe7, 0xe7, 255];

/** Black, and as many bytes as `padding` says beyond the few that it needs. */
function black(side, padding = 0) {
  const chunks = [pngChunk("paDd", createHash("shake128", { outputLength: padding }).digest())];
  return png({ width: side, height: side, colorType: 0, chunks }, new Uint8Array(side * (side + 1)));
}

function row(files, side, others = []) {
  const images = files.map((_, at) => ({ type: "image", fileId: `${at}`, x: side * at, width: side, height: side }));
  return scene([...images, ...others], { files: { ...files.map((bytes) => ({ dataURL: dataUrl(bytes) })) } });
}

async function corners(files, side, limits, others = []) {
  const setting = { limits: { ...WORKER_LIMITS, ...limits } };
  const { at, warnings, width } = await paint(row(files, side, others), { padding: 0 }, setting);
  return { colors: files.map((_, index) => at(Math.round((index * width) / files.length) + 3, 3)), warnings };
}

test("bitmaps that are nearly twice their drawn size fit the limit that the drawn size fits", async () => {
  const { colors, warnings } = await corners(Array(4).fill(black(190)), 100, { imagePixels: 100_000 });
  expect([colors, warnings]).toEqual([Array(4).fill(BLACK), []]);
});

test("large bitmaps pay for their decoding with their bytes", async () => {
  const { colors, warnings } = await corners(Array(4).fill(black(400, 9000)), 20, { paintedPixels: 600_000 });
  expect([colors, warnings]).toEqual([Array(4).fill(BLACK), []]);
});

test("images beyond the limit are placeholders, and a light one after them still shows", async () => {
  const { colors, warnings } = await corners([black(400), black(400), black(9)], 20, { paintedPixels: 1_200_000 });
  expect([colors, warnings]).toEqual([[BLACK, PLACEHOLDER, BLACK], [expect.stringMatching(/"1".*"paintedPixels"/)]]);
});

test("an image whose decoder lacks memory is a placeholder", async () => {
  const interlaced = png({ width: 400, height: 400, colorType: 0, interlace: 1 }, [0]);
  const { colors, warnings } = await corners([interlaced, black(9)], 20, { imagePixels: 100_000 });
  expect([colors, warnings]).toEqual([[PLACEHOLDER, BLACK], [expect.stringMatching(/"0".*"imagePixels"/)]]);
});

test("SVG images that are large files are all shown, whatever they add up to", async () => {
  const heavy = svg(`<path fill="red" d="M0 0h40v40h-40${"l0.0000000001 0".repeat(3000)}"/>`);
  const { colors, warnings } = await corners(Array(5).fill(heavy), 20, { paintedPixels: 2_000_000 });
  expect([colors, warnings]).toEqual([Array(5).fill(RED), []]);
});

test("an image still shows when the shapes use up the limit", async () => {
  const shapes = Array(200).fill(filled("blue", { y: 300, width: 300, height: 300, opacity: 50 }));
  const { colors, warnings } = await corners([black(1000)], 300, { paintedPixels: 10_000_000 }, shapes);
  expect([colors, warnings]).toEqual([[BLACK], [expect.stringContaining("scaled down")]]);
});

test.each(["png", "pdf"])("a small file that claims a giant size is refused as a %s", async (format) => {
  const bomb = row([png({ width: 9000, height: 9000 }, [0])], 20);
  await expect(renderScene(bomb, { format }, { limits: WORKER_LIMITS })).rejects.toThrow('"imagePixels" limit');
});

test("a large picture is scaled down to less than a quarter before it is refused", async () => {
  const stack = Array(200).fill(filled("blue", { width: 60_000, height: 300, opacity: 50 }));
  const { width, warnings } = await paint(stack, { padding: 0 }, { limits: { ...WORKER_LIMITS, paintedPixels: 2e7 } });
  expect([width >= 1000 && width < 15_000, warnings]).toEqual([true, [expect.stringContaining("scaled down")]]);
});

test("a translucent pen stroke costs by its ink, not by its box", async () => {
  const points = Array.from({ length: 40 }, (_, at) => [22 * at, 22 * at]);
  const strokes = Array(40).fill({ type: "freedraw", opacity: 40, points });
  expect((await paint(strokes, {}, { limits: { ...WORKER_LIMITS, paintedPixels: 2e7 } })).warnings).toEqual([]);
});

test("icons are shown after a heavy image has used up the work that images share", async () => {
  const icon = svg(`<rect width="40" height="40" fill="red"/>${'<circle cx="30" cy="30" r="1"/>'.repeat(12)}`);
  const { colors, warnings } = await corners([black(4000), ...Array(9).fill(icon)], 20, { paintedPixels: 9.4e7 });
  expect([colors, warnings]).toEqual([[BLACK, ...Array(9).fill(RED)], []]);
});

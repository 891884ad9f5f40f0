import { inflateSync } from "node:zlib";
import fc from "fast-check";
import { PNG } from "pngjs";
import { expect, test } from "vitest";
import { huffmanCode } from "../../../shared-render/codecs/deflate/huffman.ts";
import { pngChunks } from "../../../shared-render/codecs/png/chunks.ts";
import { RowEncoder } from "../../../shared-render/codecs/png/encode-rows.ts";
import { createRandom } from "../../support/random.ts";

/** Runs of up to `longest` pixels in `colors` colours. Half of all stretches repeat an earlier one, as letters do. */
function pixelsOf({ width, height, colors, longest, seed }) {
  const random = createRandom(seed);
  const below = (limit) => Math.floor(random.between(0, limit));
  const pixels = new Int32Array(width * height);
  for (let at = 0; at < pixels.length; ) {
    const [length, from] = [1 + below(longest), Math.max(0, at - below(40_000))];
    if (below(2) === 0) pixels.fill((0xff << 24) | Math.imul(below(colors), 0x010307), at, at + length);
    else pixels.copyWithin(at, from, Math.min(from + length, at));
    at += length;
  }
  return pixels.map((pixel) => pixel || -1);
}

/** pngjs may stop before the stream's checksum. This throws if that is wrong. */
function inflated(file) {
  const data = [...pngChunks(file)].filter(({ type }) => type === "IDAT").map((chunk) => chunk.data);
  return inflateSync(Buffer.concat(data));
}

function roundTrip(pixels, header) {
  const encoder = new RowEncoder(header);
  const half = header.width * (header.height >> 1);
  encoder.add(pixels.subarray(0, half));
  encoder.add(pixels.subarray(half));
  const file = Buffer.from(encoder.finish([]));
  inflated(file);
  const png = PNG.sync.read(file);
  return { isSame: png.data.equals(Buffer.from(pixels.buffer)), hasPalette: Boolean(png.palette) };
}

test("any picture comes back as it went in", () => {
  const picture = fc.record({
    width: fc.constantFrom(1, 2, 85, 86, 87, 259, 700),
    height: fc.integer({ min: 1, max: 200 }),
    channels: fc.constantFrom(3, 4),
    colors: fc.constantFrom(1, 2, 255, 400, 100_000),
    longest: fc.constantFrom(1, 3, 20, 1000),
    seed: fc.integer({ min: 1 }),
  });
  const property = fc.property(picture, (given) => {
    const pixels = pixelsOf(given);
    expect(roundTrip(pixels, given)).toEqual({ isSame: true, hasPalette: new Set(pixels).size <= 256 });
  });
  fc.assert(property, { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: Number(process.env.FUZZ_RUNS ?? 80) });
});

test.each([3, 4])(
  "a wide picture of one colour, and then of many, has the right checksum in %i channels",
  (channels) => {
    const header = { width: 65_500, height: 40, channels };
    const pixels = new Int32Array(header.width * header.height).fill(-1);
    expect(roundTrip(pixels, header)).toEqual({ isSame: true, hasPalette: true });
    pixels.set(pixelsOf({ width: 1000, height: 1, colors: 9000, longest: 1, seed: 3 }), pixels.length - 1000);
    expect(roundTrip(pixels, header)).toEqual({ isSame: true, hasPalette: false });
  },
);

test("the checksum stays exact when a thousand blank rows follow large sums", () => {
  const header = { width: 65_499, height: 1051, channels: 3 };
  const encoder = new RowEncoder(header);
  const row = new Int32Array(header.width).map((_, at) => -1 - Math.min(at, 255));
  for (let y = 0; y < 50; y++) encoder.add(row);
  row.fill(-1);
  for (let y = 50; y < header.height; y++) encoder.add(row);
  expect(inflated(encoder.finish([])).length).toBe((header.width + 1) * header.height);
});

test("a picture of too many runs to hold gives up its palette", () => {
  const header = { width: 1501, height: 1500, channels: 3 };
  const checkers = new Int32Array(header.width * header.height).map((_, at) => (at % 2 ? -1 : 0xff << 24));
  expect(roundTrip(checkers, header)).toEqual({ isSame: true, hasPalette: false });
});

test("a code for very uneven counts is complete, and no longer than allowed", () => {
  const counts = Int32Array.from({ length: 20 }, (_, symbol) => Math.round(1.62 ** symbol));
  const { lengths } = huffmanCode(counts, 7);
  expect([Math.max(...lengths) <= 7, lengths.reduce((sum, length) => sum + 2 ** -length, 0)]).toEqual([true, 1]);
});

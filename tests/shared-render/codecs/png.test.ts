import { deflateSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  decode,
  decodeWithPngjs,
  difference,
  exif,
  fixture,
  pixelAt,
  png,
  pngChunk,
  read,
  withJpegSegment,
} from "./support.ts";

const CHANNELS = { 0: 1, 2: 3, 3: 1, 4: 2, 6: 4 };
const DEPTHS = { 0: [1, 2, 4, 8, 16], 2: [8, 16], 3: [1, 2, 4, 8], 4: [8, 16], 6: [8, 16] };
// biome-ignore format: one table
const PASSES = [[[0, 0, 1, 1]], [[0, 0, 8, 8], [4, 0, 8, 8], [0, 4, 4, 8], [2, 0, 4, 4], [0, 2, 2, 4], [1, 0, 2, 2], [0, 1, 1, 2]]];

/** Any bytes are a sound scanline under any filter. */
function randomPng(header, seed) {
  let state = seed;
  const byte = () => {
    state = (Math.imul(state, 1103515245) + 12345) >>> 0;
    return state >>> 24;
  };
  const bytes = (length) => Array.from({ length }, byte);
  const rows = [];
  for (const [left, top, across, down] of PASSES[header.interlace]) {
    const bits = Math.ceil((header.width - left) / across) * CHANNELS[header.colorType] * header.depth;
    for (let y = top; y < header.height && bits > 0; y += down) rows.push(byte() % 5, ...bytes(Math.ceil(bits / 8)));
  }
  const palette = [pngChunk("PLTE", bytes(3 << header.depth)), pngChunk("tRNS", bytes(1 << (header.depth - 1)))];
  return png({ ...header, chunks: header.colorType === 3 ? palette : [] }, rows);
}

describe.each(Object.keys(DEPTHS).map(Number))("colour type %i", (colorType) => {
  test.each(DEPTHS[colorType])("at %i bits decodes as pngjs does, with every filter and interlacing", async (depth) => {
    const side = fc.integer({ min: 1, max: 20 });
    const property = fc.asyncProperty(side, side, fc.nat(1), fc.nat(), async (width, height, interlace, seed) => {
      const file = randomPng({ width, height, depth, colorType, interlace }, seed);
      // Browsers drop the low byte of a 16-bit sample, where pngjs rounds.
      expect(difference(await decode(file), decodeWithPngjs(file))).toBeLessThanOrEqual(depth === 16 ? 1 : 0);
    });
    await fc.assert(property, { seed: 1, numRuns: 25 });
  });
});

test.each([
  ["2-bit grey", { colorType: 0, depth: 2 }, [0, 1], [0b0110_0000]],
  ["16-bit grey", { colorType: 0, depth: 16 }, [1, 2], [1, 2, 1, 3]],
  ["RGB", { colorType: 2, depth: 8 }, [0, 1, 0, 2, 0, 3], [1, 2, 3, 1, 2, 4]],
])("the key colour of %s is see-through, and its neighbour is not", async (_, header, key, row) => {
  const { pixels } = await decode(
    png({ width: 2, height: 1, ...header, chunks: [pngChunk("tRNS", key)] }, [0, ...row]),
  );
  expect([pixels[3], pixels[7]]).toEqual([0, 255]);
});

test("an eXIf chunk turns the image", async () => {
  const file = png({ width: 2, height: 1, colorType: 0, chunks: [pngChunk("eXIf", exif(8))] }, [0, 10, 20]);
  expect(read(file)).toMatchObject({ width: 1, height: 2 });
  expect([...(await decode(file)).pixels]).toEqual([20, 20, 20, 255, 10, 10, 10, 255]);
});

describe("reducing", () => {
  test("averages by alpha, so that invisible colours do not bleed", async () => {
    const file = png({ width: 2, height: 1 }, [0, 255, 0, 0, 200, 0, 255, 0, 0]);
    expect([...(await decode(file, { wanted: { width: 1, height: 1 } })).pixels]).toEqual([255, 0, 0, 100]);
  });

  test("never goes below the wanted size, and leaves less than twice it", async () => {
    const property = fc.asyncProperty(
      fc.integer({ min: 1, max: 37 }),
      fc.integer({ min: 1, max: 27 }),
      async (width, height) => {
        const bitmap = await decode(fixture("opaque.png"), { wanted: { width, height } });
        for (const ratio of [bitmap.width / width, bitmap.height / height]) expect(Math.floor(ratio)).toBe(1);
        expect(bitmap.pixels.filter((value, at) => at % 4 === 3 && value === 255)).toHaveLength(
          bitmap.width * bitmap.height,
        );
      },
    );
    await fc.assert(property, { seed: 1 });
  });

  test("streams a 12-megapixel image within a limit that could not hold it", async () => {
    const rows = Buffer.alloc(4001 * 3000);
    for (let y = 1500; y < 3000; y++) rows.fill(200, y * 4001 + 2001, (y + 1) * 4001);
    const bitmap = await decode(png({ width: 4000, height: 3000, colorType: 0 }, rows), {
      wanted: { width: 40, height: 30 },
    });
    expect([pixelAt(bitmap, 19, 15)[0], pixelAt(bitmap, 20, 14)[0], pixelAt(bitmap, 20, 15)[0]]).toEqual([0, 0, 200]);
  });
});

describe("colour", () => {
  const fixed = (...values) => Buffer.from(Int32Array.from(values, (value) => value * 65536).buffer).swap32();
  const tagged = (type, ...parts) => Buffer.concat([Buffer.from(type), Buffer.alloc(4), ...parts]);
  function displayP3(curve) {
    const primaries = { r: [0.5151, 0.2412, -0.0011], g: [0.292, 0.6922, 0.0419], b: [0.1571, 0.0666, 0.7841] };
    const tags = Object.entries(primaries).flatMap(([name, xyz]) => [
      [`${name}XYZ`, tagged("XYZ ", fixed(...xyz))],
      [`${name}TRC`, curve],
    ]);
    const profile = Buffer.alloc(256 + 64 * tags.length);
    profile.write("RGB XYZ ", 16);
    profile.writeUInt32BE(tags.length, 128);
    for (const [index, [name, data]] of tags.entries()) {
      profile.write(name, 132 + 12 * index);
      profile.writeUInt32BE(256 + 64 * index, 136 + 12 * index);
      profile.set(data, 256 + 64 * index);
    }
    return profile;
  }
  const srgbCurve = tagged("para", Buffer.of(0, 3, 0, 0), fixed(2.4, 1 / 1.055, 0.055 / 1.055, 1 / 12.92, 0.04045));
  const iccp = (profile) => pngChunk("iCCP", Buffer.concat([Buffer.from("p\0\0"), deflateSync(profile)]));
  const colorOf = async (rgb, chunk) =>
    pixelAt(await decode(png({ width: 1, height: 1, colorType: 2, chunks: [chunk] }, [0, ...rgb])), 0, 0);

  test("Display P3 becomes sRGB", async () => {
    expect(await colorOf([200, 100, 50], iccp(displayP3(srgbCurve)))).toEqual([215, 93, 31, 255]);
  });

  test("a JPEG's profile may come in parts", async () => {
    const profile = displayP3(srgbCurve);
    const second = withJpegSegment(fixture("1x1.jpg"), 0xe2, "ICC_PROFILE\0\x02\x02", profile.subarray(300));
    const both = withJpegSegment(second, 0xe2, "ICC_PROFILE\0\x01\x02", profile.subarray(0, 300));
    const plain = pixelAt(await decode(fixture("1x1.jpg")), 30, 20);
    expect(pixelAt(await decode(both), 30, 20)).toEqual(await colorOf(plain.slice(0, 3), iccp(profile)));
    expect(pixelAt(await decode(both), 30, 20)).not.toEqual(plain);
  });

  test.each([
    ["a gamma of 1", pngChunk("gAMA", [0, 1, 0x86, 0xa0]), 188],
    ["a linear table", iccp(displayP3(tagged("curv", Buffer.of(0, 0, 0, 2, 0, 0, 255, 255)))), 188],
    ["a gamma of 1/2.2", pngChunk("gAMA", [0, 0, 0xb1, 0x8f]), 128],
    ["a table that is cut short", iccp(displayP3(tagged("curv", Buffer.of(0, 9, 0, 0)))), 128],
    ["a damaged profile", pngChunk("iCCP", "p\0\0nonsense"), 128],
  ])("middle grey under %s", async (_, chunk, grey) => {
    expect(await colorOf([128, 128, 128], chunk)).toEqual([grey, grey, grey, 255]);
  });
});

describe("damage", () => {
  test("data beyond the last row is never inflated", async () => {
    const file = png({ width: 1, height: 1, colorType: 0 }, Buffer.alloc(30_000_000).fill(7, 1));
    expect([...(await decode(file)).pixels]).toEqual([7, 7, 7, 255]);
  });

  test("a missing end is forgiven, as in a browser", async () => {
    const file = fixture("opaque.png");
    expect(difference(await decode(file.subarray(0, -20)), decodeWithPngjs(file))).toBe(0);
  });

  test("missing rows and unknown filters are named", async () => {
    await expect(decode(fixture("opaque.png").subarray(0, 900))).rejects.toThrow("the PNG is cut short");
    await expect(decode(png({ width: 1, height: 1, colorType: 0 }, [5, 0]))).rejects.toThrow("pixel data is damaged");
  });

  test.each([0, 1])("a giant claimed size is refused by the limit (interlace %i)", async (interlace) => {
    const file = png({ width: 60_000, height: 60_000, interlace }, [0]);
    await expect(decode(file, { wanted: { width: 9, height: 9 } })).rejects.toMatchObject({ code: "limit-exceeded" });
  });
});

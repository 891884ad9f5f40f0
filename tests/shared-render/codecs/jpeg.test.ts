import { expect, test } from "vitest";
import { encodeJpeg, jpegForPdf } from "../../../shared-render/codecs/index.ts";
import { decode, decodeWithPngjs, difference, exif, fixture, pixelAt, read, withJpegSegment } from "./support.ts";

const turned = (orientation, littleEndian) =>
  withJpegSegment(fixture("2x2.jpg"), 0xe1, "Exif\0\0", exif(orientation, littleEndian));

function withFrame(name, edit) {
  const file = fixture(name);
  edit(file.subarray(file.indexOf(Buffer.of(0xff, name.includes("progressive") ? 0xc2 : 0xc0))));
  return file;
}

test.each([
  "1x1",
  "2x1",
  "2x2",
  "1x1-progressive",
  "2x1-progressive",
  "2x2-progressive",
  "2x2-restarts",
  "2x2-progressive-restarts",
  "2x2-separate-scans",
  "rgb",
  "grey",
  "cmyk",
])("%s decodes as libjpeg does", async (name) => {
  const expected = decodeWithPngjs(fixture(`${name.split("-")[0]}.expected.png`));
  expect(difference(await decode(fixture(`${name}.jpg`)), expected)).toBeLessThanOrEqual(3);
});

test.each([1, 2, 3, 4])("at %i eighths it keeps the picture, the same whether progressive or not", async (eighths) => {
  const wanted = { width: Math.round((37 * eighths) / 8), height: Math.round((27 * eighths) / 8) };
  const small = await decode(fixture("2x2.jpg"), { wanted });
  expect(small).toMatchObject(wanted);
  expect(difference(await decode(fixture("2x2-progressive.jpg"), { wanted }), small)).toBe(0);

  const whole = decodeWithPngjs(fixture("2x2.expected.png"));
  const blockMean = (bitmap, side, channel) => {
    const values = Array.from(
      { length: side * side },
      (_, i) => pixelAt(bitmap, 2 * side + (i % side), side + Math.floor(i / side))[channel],
    );
    return values.reduce((sum, value) => sum + value) / values.length;
  };
  for (const channel of [0, 1, 2])
    expect(Math.abs(blockMean(small, eighths, channel) - blockMean(whole, 8, channel))).toBeLessThan(4);
});

test.each([
  [1, (x, y) => [x, y]],
  [2, (x, y) => [36 - x, y]],
  [3, (x, y) => [36 - x, 26 - y]],
  [4, (x, y) => [x, 26 - y]],
  [5, (x, y) => [y, x]],
  [6, (x, y) => [26 - y, x]],
  [7, (x, y) => [26 - y, 36 - x]],
  [8, (x, y) => [y, 36 - x]],
])("EXIF orientation %i is applied", async (orientation, place) => {
  const stored = await decode(fixture("2x2.jpg"));
  const file = turned(orientation, orientation % 2 === 0);
  const upright = await decode(file);
  const size = orientation < 5 ? { width: 37, height: 27 } : { width: 27, height: 37 };
  expect(read(file)).toMatchObject(size);
  expect(upright).toMatchObject(size);
  for (const [x, y] of [
    [0, 0],
    [5, 3],
    [36, 26],
  ])
    expect(pixelAt(upright, ...place(x, y))).toEqual(pixelAt(stored, x, y));
});

test("only a whole grey or colour JPEG goes into a PDF untouched", () => {
  expect(jpegForPdf(read(turned(6, true)))).toEqual({ components: 3, width: 37, height: 27, orientation: 6 });
  expect(jpegForPdf(read(fixture("grey.jpg")))).toEqual({ components: 1, width: 37, height: 27, orientation: 1 });
  expect(jpegForPdf(read(fixture("rgb.jpg")))).toBeUndefined();
  expect(jpegForPdf(read(fixture("cmyk.jpg")))).toBeUndefined();
  expect(jpegForPdf(read(fixture("2x2.jpg").subarray(0, -99)))).toBeUndefined();
  expect(jpegForPdf(read(fixture("opaque.png")))).toBeUndefined();
});

test("a missing end marker is forgiven, but missing data is not", async () => {
  const file = fixture("2x2.jpg");
  expect(difference(await decode(file.subarray(0, -2)), await decode(file))).toBe(0);
  await expect(decode(file.subarray(0, -99))).rejects.toThrow("cut short");
});

test("arithmetic coding is named", () => {
  expect(() => read(withFrame("2x2.jpg", (frame) => frame.fill(0xc9, 1, 2)))).toThrow("arithmetic");
});

test.each(["2x2.jpg", "2x2-progressive.jpg"])("%s claiming a giant size is refused by the limit", async (name) => {
  const file = withFrame(name, (frame) => frame.fill(0xf0, 5, 9));
  await expect(decode(file, { wanted: { width: 9, height: 9 } })).rejects.toMatchObject({ code: "limit-exceeded" });
});

test("a flood of scans is refused", async () => {
  const file = fixture("2x2-progressive.jpg");
  const start = file.indexOf(Buffer.of(0xff, 0xda));
  const end = file.indexOf(Buffer.of(0xff, 0xc4), start);
  const flood = Buffer.concat([file.subarray(0, start), ...Array(100).fill(file.subarray(start, end))]);
  await expect(decode(flood)).rejects.toThrow("more than 64 scans");
});

test.each([
  [1, 1],
  [37, 27],
])("what is encoded at %i by %i decodes to nearly the same pixels", async (width, height) => {
  // Waves of colour, under a grey chequer whose one fine frequency makes a long run of zeros.
  const pixels = new Uint8ClampedArray(4 * width * height).map((_, at) => {
    const [x, y] = [(at >> 2) % width, Math.floor(at / 4 / width)];
    return at % 4 === 3 ? 255 : 128 + 60 * Math.sin(x / 19 + y / 23 + 2 * (at % 4)) + 60 * (-1) ** (x + y);
  });
  const bitmap = { width, height, pixels };
  expect(difference(await decode(await encodeJpeg(bitmap)), bitmap)).toBeLessThan(24);
});

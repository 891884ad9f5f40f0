import { describe, expect, test } from "vitest";
import { nodeHost } from "../../../node/host.ts";
import { mediaTypeOf, readImage } from "../../../shared-render/codecs/index.ts";
import { Warnings } from "../../../shared-render/warnings.ts";
import { dataUrl, decode, decodeWithPngjs, difference, fixture, pixelAt, png, read, svg } from "./support.ts";

test.each([
  ["translucent.png", "image/png", "translucent.png"],
  ["plain.gif", "image/gif", "few-colors.png"],
  ["interlaced.gif", "image/gif", "few-colors.png"],
  ["animated.gif", "image/gif", "few-colors.png"],
  ["lossy.webp", "image/webp", "lossy.expected.png"],
  ["lossless.webp", "image/webp", "translucent.png"],
  ["animated.webp", "image/webp", "opaque.png"],
  ["24-bit.bmp", "image/bmp", "opaque.png"],
  ["32-bit.bmp", "image/bmp", "translucent.png"],
  ["run-length.bmp", "image/bmp", "run-length.expected.png"],
])("%s is sniffed as %s and has the pixels of %s", async (name, mediaType, expected) => {
  const image = readImage(dataUrl(fixture(name), "image/jpeg"), new Warnings());
  expect([mediaTypeOf(image), image.width, image.height]).toEqual([mediaType, 37, 27]);
  expect(difference(await decode(fixture(name)), decodeWithPngjs(fixture(expected)))).toBe(0);
});

test("a GIF's frame lies at its offset, on a screen that grows to hold it", async () => {
  const file = fixture("plain.gif");
  file.writeUInt16LE(3, file.indexOf(Buffer.from(",\0\0\0\0")) + 1);
  const bitmap = await decode(file);
  expect([bitmap.width, pixelAt(bitmap, 2, 4)[3]]).toEqual([40, 0]);
  expect(pixelAt(bitmap, 39, 4)).toEqual(pixelAt(decodeWithPngjs(fixture("few-colors.png")), 36, 4));
});

test.each(["plain.gif", "lossy.webp", "24-bit.bmp"])("%s is paid for, and its truncation is named", async (name) => {
  await expect(decode(fixture(name), { limits: { imagePixels: 900 } })).rejects.toMatchObject({
    code: "limit-exceeded",
  });
  await expect(decode(fixture(name).subarray(0, -80))).rejects.toThrow("cut short");
});

test("a BMP that claims a giant palette is refused", () => {
  const file = fixture("24-bit.bmp");
  file.writeUInt32LE(30_000_000, 46);
  expect(() => read(file)).toThrow("its BMP header is damaged");
});

test("a WebP decodes after a trap", async () => {
  // A module whose start function is `unreachable`.
  const trapping = new WebAssembly.Module(
    Buffer.from("0061736d01000000010401600000030201000801000a05010300000b", "hex"),
  );
  const host = Object.create(nodeHost, { loadWasm: { value: async () => trapping } });
  await expect(decode(fixture("lossless.webp"), { host })).rejects.toThrow("the WebP is damaged");
  expect(difference(await decode(fixture("lossless.webp")), decodeWithPngjs(fixture("translucent.png")))).toBe(0);
});

describe("data URLs", () => {
  const file = fixture("opaque.png");
  const base64 = file.toString("base64");

  test.each([
    ["wrapped base64", ` DATA:;charset=x;BASE64,${base64.replace(/.{60}/g, "$&\r\n")}`],
    ["escaped base64", `data:image/png;base64,${encodeURIComponent(base64)}`],
    ["percent-encoding", `data:,${file.toString("hex").replace(/../g, "%$&")}`],
  ])("%s", (_, url) => {
    expect(Buffer.from(readImage(url, new Warnings()).bytes)).toEqual(file);
  });

  test("unescaped SVG keeps its percent signs, hashes and letters", () => {
    const body = '<text x="5%" fill="#f00">é</text>';
    expect(Buffer.from(readImage(`data:image/svg+xml;utf8,${svg(body)}`, new Warnings()).bytes).toString()).toContain(
      body,
    );
  });

  test.each([
    ["https://example.com/a.png", "is not a data URL"],
    ["data:image/png", "has no data"],
    ["data:image/png;base64,", "it is empty"],
    [dataUrl("plain words"), "not a PNG, JPEG, GIF, WebP, BMP, AVIF, ICO or SVG"],
    [dataUrl("<html><svg/></html>"), "not a PNG, JPEG, GIF, WebP, BMP, AVIF, ICO or SVG"],
    [dataUrl("\0\0\0\x1cftypheic"), "HEIC images are not supported"],
    [dataUrl(file.subarray(0, 20)), "PNG header is cut short"],
    [dataUrl(png({ width: 0, height: 5 }, [])), "a size of 0 by 5"],
  ])("%s: %s", (url, cause) => {
    expect(() => readImage(url, new Warnings())).toThrow(cause);
  });
});

test.each([
  ['viewBox="0 0 24 12"', 24, 12],
  ['viewBox="-1,-1,24.6,12" width="100%"', 25, 12],
  ['viewBox="0 0 24 12" width="100"', 24, 12],
  ['width="1in" height="30pt"', 96, 40],
  ['width="80"', 80, 50],
  ["", 50, 50],
])("an SVG with %j has the size that Excalidraw gives it", (attributes, width, height) => {
  const image = read(`<svg ${attributes}/>`);
  expect(image).toMatchObject({ format: "svg", width, height });
  expect(image.text).toMatch(/^<svg xmlns="http:\/\/www.w3.org\/2000\/svg".* viewBox="/);
});

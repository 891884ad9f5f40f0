// AVIF and ICO, which go into an SVG as they are. These files have sound headers and no pixels.
import { expect, test } from "vitest";
import { imageScene, QUARTERS } from "../../support/elements.ts";
import { renderScene } from "../../support/render.ts";

const bytesOf = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
const u32 = (value) => [value >>> 24, value >>> 16, value >>> 8, value];
const box = (type, ...parts) => bytesOf(u32(8 + bytesOf(...parts).length), type, ...parts);
const size = (width, height) => box("ispe", u32(0), u32(width), u32(height));

/** Its first item is a thumbnail, and its second the picture. */
function avif({ brands = "avif\0\0\0\0mif1", turns = 0, width = 30 } = {}) {
  const properties = box("ipco", size(8, 8), size(width, 20), box("irot", [turns]));
  const associations = box("ipma", u32(0), u32(2), [0, 1, 1, 1], [0, 2, 2, 2, 0x83]);
  return bytesOf(
    box("ftyp", brands),
    box("meta", u32(0), box("pitm", u32(0), [0, 2]), box("iprp", properties, associations)),
  );
}

function ico(...images) {
  let offset = 6 + 16 * images.length;
  const entries = images.map(([side, data]) => {
    offset += data.length;
    return [side, side, 0, 0, 1, 0, 32, 0, ...u32(data.length).reverse(), ...u32(offset - data.length).reverse()];
  });
  return bytesOf([0, 0, 1, 0, images.length, 0], ...entries, ...images.map(([, data]) => data));
}

const BITMAP = bytesOf([40], Buffer.alloc(39));

test.each([
  [avif(), "avif", 30, 20],
  [avif({ brands: "mif1\0\0\0\0avif", turns: 3 }), "avif", 20, 30],
  [avif({ width: 900_000 }), "avif", 900_000, 20],
  [ico([16, BITMAP], [0, BITMAP], [32, BITMAP]), "x-icon", 256, 256],
  [ico([16, BITMAP], [40, QUARTERS]), "x-icon", 40, 40],
])("an SVG carries the file, and the other formats warn: %#", async (bytes, type, width, height) => {
  const { body, warnings } = await renderScene(imageScene({}, bytes), { format: "svg" });
  const image = `width="${width}" height="${height}" preserveAspectRatio="none" xlink:href="data:image/${type};base64,`;
  expect([Buffer.from(body).toString(), warnings]).toEqual([
    expect.stringContaining(image + bytes.toString("base64")),
    [],
  ]);
  for (const format of ["png", "pdf"]) {
    expect((await renderScene(imageScene({}, bytes), { format })).warnings).toEqual([
      expect.stringContaining("only in SVG"),
    ]);
  }
});

test.each([
  [avif({ width: 0 }), "claims a size"],
  [avif({ brands: "heic\0\0\0\0mif1" }), "HEIC"],
  [avif().subarray(0, 70), "cut short"],
  [bytesOf(box("ftyp", "avif"), u32(1), "free", u32(0), u32(0)), "damaged"],
  [ico(), "holds no image"],
  [ico([16, Buffer.from("<script/>")]), "damaged"],
  [ico([16, BITMAP]).subarray(0, 22), "cut short"],
])("a bad header keeps the file out: %#", async (bytes, cause) => {
  const { body, warnings } = await renderScene(imageScene({}, bytes), { format: "svg" });
  expect([Buffer.from(body).includes("<image"), warnings]).toEqual([false, [expect.stringContaining(cause)]]);
});

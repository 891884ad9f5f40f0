import { readFileSync } from "node:fs";
import { crc32, deflateSync } from "node:zlib";
import { PNG } from "pngjs";
import { nodeHost } from "../../../node/host.ts";
import { decodeImage, readImage } from "../../../shared-render/codecs/index.ts";
import { Budget, WORKER_LIMITS } from "../../../shared-render/limits.ts";
import { Typesetter } from "../../../shared-render/text/typesetter.ts";
import { Warnings } from "../../../shared-render/warnings.ts";

export const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url));

export const dataUrl = (bytes, type = "image/png") => `data:${type};base64,${Buffer.from(bytes).toString("base64")}`;

export const svg = (body, attributes = 'width="40" height="40"') =>
  `<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" ${attributes}>${body}</svg>`;

export function read(bytes) {
  const warnings = new Warnings();
  const image = readImage(dataUrl(bytes), warnings);
  return { ...image, text: Buffer.from(image.bytes).toString(), warnings: warnings.list() };
}

export async function decode(bytes, { wanted = undefined, limits = {}, host = nodeHost } = {}) {
  const warnings = new Warnings();
  const typesetter = new Typesetter(host, warnings);
  const image = readImage(dataUrl(bytes), warnings);
  const bitmap = await decodeImage(image, wanted ?? image, {
    host,
    warnings,
    budget: new Budget({ ...WORKER_LIMITS, ...limits }),
    typesetter,
  });
  return { ...bitmap, warnings: warnings.list() };
}

export function decodeWithPngjs(bytes) {
  const { width, height, data } = PNG.sync.read(bytes);
  return { width, height, pixels: data };
}

export const pixelAt = ({ pixels, width }, x, y) => [...pixels.subarray(4 * (y * width + x), 4 * (y * width + x + 1))];

/** The largest difference in any channel. The colour of an invisible pixel does not count. */
export function difference(actual, expected) {
  if (actual.width !== expected.width || actual.height !== expected.height) return Infinity;
  const gap = (value, at) => (at % 4 < 3 && expected.pixels[at | 3] === 0 ? 0 : Math.abs(value - expected.pixels[at]));
  return actual.pixels.reduce((largest, value, at) => Math.max(largest, gap(value, at)), 0);
}

export function pngChunk(type, data) {
  const chunk = Buffer.concat([Buffer.alloc(4), Buffer.from(type), Buffer.from(data), Buffer.alloc(4)]);
  chunk.writeUInt32BE(chunk.length - 12);
  chunk.writeUInt32BE(crc32(chunk.subarray(4, -4)), chunk.length - 4);
  return chunk;
}

/** `rows` are the scanlines with their filter bytes. */
export function png({ width, height, depth = 8, colorType = 6, interlace = 0, chunks = [] }, rows) {
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, depth, colorType, 0, 0, interlace]);
  header.writeUInt32BE(width, 0);
  header.writeUInt32BE(height, 4);
  const deflated = deflateSync(Buffer.from(rows));
  const data = [deflated.subarray(0, 1), deflated.subarray(1)].map((part) => pngChunk("IDAT", part));
  const signature = Buffer.from("\x89PNG\r\n\x1a\n", "latin1");
  return Buffer.concat([signature, pngChunk("IHDR", header), ...chunks, ...data, pngChunk("IEND", [])]);
}

export function exif(orientation, littleEndian = false) {
  const hex = littleEndian
    ? `49492a000800000001001201030001000000 0${orientation}000000`
    : `4d4d002a0000000800010112000300000001 000${orientation}0000`;
  return Buffer.from(hex.replace(" ", ""), "hex");
}

export function withJpegSegment(jpeg, marker, ...parts) {
  const data = Buffer.concat(parts.map((part) => Buffer.from(part)));
  const head = Buffer.from([0xff, marker, (data.length + 2) >> 8, data.length + 2]);
  return Buffer.concat([jpeg.subarray(0, 2), head, data, jpeg.subarray(2)]);
}

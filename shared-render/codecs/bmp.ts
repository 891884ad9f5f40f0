import { Buffer } from "node:buffer";
import { decode } from "bmp-ts";
import type { Budget } from "../limits.ts";
import { requireRoom } from "./cost.ts";
import type { Bitmap, EncodedImage, TargetSize } from "./image.ts";
import { RowSink } from "./row-sink.ts";

function decodePixels(bytes: Uint8Array): Uint8Array {
  try {
    return decode(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), { toRGBA: true }).data;
  } catch (cause) {
    throw new Error("the BMP is damaged, cut short or of an unsupported kind", { cause });
  }
}

export function decodeBmp({ bytes, width, height }: EncodedImage, wanted: TargetSize, budget: Budget): Bitmap {
  requireRoom(budget, width * height);
  const sink = new RowSink({ width, height, orientation: 1 }, wanted, budget);
  const pixels = decodePixels(bytes);
  let alpha = 3;
  while (alpha < pixels.length && pixels[alpha] === 0) alpha += 4;
  // Alpha that is zero throughout means that the file has none.
  if (alpha >= pixels.length) for (let at = 3; at < pixels.length; at += 4) pixels[at] = 255;
  return sink.commitAll(pixels);
}

import { deflateSync } from "node:zlib";
import type { Bitmap } from "./image.ts";
import { assemblePng } from "./png/assemble.ts";

export function isOpaque({ pixels }: Bitmap): boolean {
  for (let at = 3; at < pixels.length; at += 4) if (pixels[at] !== 0xff) return false;
  return true;
}

/** `level` is zlib's. */
export function encodePng({ width, height, pixels }: Bitmap, level: number): Uint8Array {
  const stride = 4 * width;
  const lines = new Uint8Array((stride + 1) * height);
  for (let y = 0; y < height; y++) lines.set(pixels.subarray(y * stride, (y + 1) * stride), y * (stride + 1) + 1);
  return assemblePng({ width, height, channels: 4 }, [["IDAT", deflateSync(lines, { level })]]);
}

/** The encoder is loaded when first needed. */
export async function encodeJpeg(bitmap: Bitmap): Promise<Uint8Array> {
  return (await import("./jpeg/encode.ts")).encodeJpeg(bitmap);
}

import { deflateSync } from "node:zlib";
import type { Bitmap } from "./image.ts";
import { assemblePng } from "./png/assemble.ts";

const JPEG_QUALITY = 80;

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

/** Alpha is ignored. */
export async function encodeJpeg({ width, height, pixels }: Bitmap): Promise<Uint8Array> {
  const { default: jpeg } = await import("jpeg-js");
  return jpeg.encode({ width, height, data: pixels }, JPEG_QUALITY).data;
}

import { type Box, heightOf, widthOf } from "../../geometry/box.ts";
import { invert, type Matrix, stretchOf } from "../../geometry/matrix.ts";
import type { Bitmap } from "../../images/index.ts";

/** One bilinear sample covers two pixels of the image on each axis. Shrinking further takes more, up to this many. */
const MOST_SAMPLES = 6;

export function samplesPerAxis(toDevice: Matrix): number[] {
  return stretchOf(toDevice).map((stretch) => Math.min(Math.ceil(0.5 / stretch), MOST_SAMPLES));
}

const sum = new Float64Array(4);

function addPixel(pixels: Uint8ClampedArray, at: number, share: number): void {
  const weight = share * pixels[at + 3];
  sum[0] += weight * pixels[at];
  sum[1] += weight * pixels[at + 1];
  sum[2] += weight * pixels[at + 2];
  sum[3] += weight;
}

function addSample({ width, height, pixels }: Bitmap, u: number, v: number): void {
  const x = Math.min(Math.max(u - 0.5, 0), width - 1);
  const y = Math.min(Math.max(v - 0.5, 0), height - 1);
  const across = x - (x | 0);
  const down = y - (y | 0);
  const at = 4 * ((y | 0) * width + (x | 0));
  const right = across > 0 ? 4 : 0;
  const below = down > 0 ? 4 * width : 0;
  addPixel(pixels, at, (1 - across) * (1 - down));
  addPixel(pixels, at + right, across * (1 - down));
  addPixel(pixels, at + below, (1 - across) * down);
  addPixel(pixels, at + below + right, across * down);
}

/** How much of a device pixel lies between an image's two edges on one axis. */
function coverage(position: number, size: number, stretch: number): number {
  return Math.min(position * stretch, 0.5) + Math.min((size - position) * stretch, 0.5);
}

/** The image as it falls on the device pixels of `area`, as unfiltered RGBA scanlines. */
export function resample(bitmap: Bitmap, toDevice: Matrix, area: Box, opacity: number): Uint8Array {
  const [a, b, c, d, e, f] = invert(toDevice);
  const [stretchX, stretchY] = stretchOf(toDevice);
  const [columns, rows] = samplesPerAxis(toDevice);
  const [stepU, stepV] = [1 / (stretchX * columns), 1 / (stretchY * rows)];
  const lines = new Uint8Array((1 + 4 * widthOf(area)) * heightOf(area));
  let at = 0;
  for (let y = area.top + 0.5; y < area.bottom; y++) {
    at++;
    for (let x = area.left + 0.5; x < area.right; x++, at += 4) {
      const u = a * x + c * y + e;
      const v = b * x + d * y + f;
      const coveredX = coverage(u, bitmap.width, stretchX);
      const coveredY = coverage(v, bitmap.height, stretchY);
      if (coveredX <= 0 || coveredY <= 0) continue;
      sum[0] = sum[1] = sum[2] = sum[3] = 0;
      for (let row = (1 - rows) / 2; row < rows / 2; row++) {
        for (let column = (1 - columns) / 2; column < columns / 2; column++)
          addSample(bitmap, u + column * stepU, v + row * stepV);
      }
      if (sum[3] === 0) continue;
      lines[at] = sum[0] / sum[3] + 0.5;
      lines[at + 1] = sum[1] / sum[3] + 0.5;
      lines[at + 2] = sum[2] / sum[3] + 0.5;
      lines[at + 3] = (sum[3] * coveredX * coveredY * opacity) / (rows * columns) + 0.5;
    }
  }
  return lines;
}

import type { Bitmap } from "../../codecs/index.ts";
import type { Box } from "../../geometry/box.ts";
import { invert, type Matrix, stretchOf } from "../../geometry/matrix.ts";
import { mix, OPAQUE, offsetOf, over, type Surface, times } from "./surface.ts";

/** An image's premultiplied pixels. */
export interface Texture {
  width: number;
  height: number;
  pixels: Int32Array;
}

/** One bilinear sample covers two pixels of the image on each axis. Shrinking further takes more, up to this many. */
const MAX_SAMPLES = 4;
const FIXED_ONE = 256;

/** Takes over the bitmap's memory. */
export function toTexture({ width, height, pixels: bytes }: Bitmap): Texture {
  const aligned = bytes.byteOffset % 4 === 0 ? bytes : bytes.slice();
  const pixels = new Int32Array(aligned.buffer, aligned.byteOffset, width * height);
  for (let at = 0; at < pixels.length; at++) pixels[at] = times(pixels[at] | OPAQUE, pixels[at] >>> 24);
  return { width, height, pixels };
}

/** Positions are in 256ths of a pixel. */
function sample({ width, height, pixels }: Texture, u: number, v: number): number {
  const x = Math.min(Math.max(u - FIXED_ONE / 2, 0), (width - 1) * FIXED_ONE);
  const y = Math.min(Math.max(v - FIXED_ONE / 2, 0), (height - 1) * FIXED_ONE);
  const across = x & 0xff;
  const down = y & 0xff;
  const at = (y >> 8) * width + (x >> 8);
  const right = across > 0 ? 1 : 0;
  const below = down > 0 ? at + width : at;
  return mix(mix(pixels[at], pixels[at + right], across), mix(pixels[below], pixels[below + right], across), down);
}

/** The mean of a grid of samples around a point. */
function sampleArea(texture: Texture, u: number, v: number, grid: readonly number[]): number {
  let mean = 0;
  for (let at = 0; at < grid.length; at += 2) {
    mean = mix(mean, sample(texture, u + grid[at], v + grid[at + 1]), (512 / (at + 2)) | 0);
  }
  return mean;
}

function sampleGrid(stretches: readonly number[]): number[] {
  const [us, vs] = stretches.map((stretch) => {
    const count = Math.min(Math.ceil(0.5 / stretch), MAX_SAMPLES);
    return Array.from({ length: count }, (_, index) => ((((index + 0.5) / count - 0.5) * FIXED_ONE) / stretch) | 0);
  });
  return us.flatMap((u) => vs.flatMap((v) => [u, v]));
}

/** How much of a page pixel lies between an image's two edges on one axis. */
function coverage(position: number, size: number, stretch: number): number {
  return Math.max(Math.min(position * stretch, 0.5) + Math.min((size - position) * stretch, 0.5), 0);
}

export interface Placement {
  /** From the texture's pixels to the page's. */
  matrix: Matrix;
  /** The page pixels to draw. */
  area: Box;
  opacity: number;
  /** How much shows of each pixel of `area`. */
  mask: Uint8Array | undefined;
}

export function drawTexture(target: Surface, texture: Texture, { matrix, area, opacity, mask }: Placement): void {
  const [a, b, c, d, e, f] = invert(matrix);
  const [stretchX, stretchY] = stretchOf(matrix);
  const grid = sampleGrid([stretchX, stretchY]);
  const { pixels } = target;
  let maskAt = 0;
  for (let y = area.top + 0.5; y < area.bottom; y++) {
    let at = offsetOf(target, area.left, y - 0.5);
    for (let x = area.left + 0.5; x < area.right; x++, at++) {
      const u = a * x + c * y + e;
      const v = b * x + d * y + f;
      const shown = (mask ? mask[maskAt++] : 0xff) * opacity;
      const alpha = (shown * coverage(u, texture.width, stretchX) * coverage(v, texture.height, stretchY) + 0.5) | 0;
      if (alpha === 0) continue;
      // Whole numbers are passed, since a fraction would be allocated for every call that is not inlined.
      const fixedU = (u * FIXED_ONE) | 0;
      const fixedV = (v * FIXED_ONE) | 0;
      const color = grid.length > 2 ? sampleArea(texture, fixedU, fixedV, grid) : sample(texture, fixedU, fixedV);
      pixels[at] = over(alpha === 0xff ? color : times(color, alpha), pixels[at]);
    }
  }
}

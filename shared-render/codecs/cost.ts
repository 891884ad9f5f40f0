/** What decoding costs of the "imagePixels" limit, in which one pixel stands for four bytes of memory. */
import type { Budget } from "../limits.ts";

/** A pixel that only streams through a decoder takes time but no memory, so it counts for less. */
export const STREAMED_PIXEL = 1 / 4;

/** Working memory is given back after each image, so it has to fit the limit but does not use it up. */
export function requireRoom(budget: Budget, pixels: number): void {
  if (pixels > budget.limits.imagePixels) budget.spend("imagePixels", pixels);
}

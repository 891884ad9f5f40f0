/** What decoding costs. Memory is counted in "imagePixels", of four bytes each, and time in "paintedPixels". */
import { RenderError } from "../errors.ts";
import { Budget } from "../limits.ts";

/** The work of decoding one pixel of a bitmap. */
export const DECODED_PIXEL = 3;
/** Work allowed for each byte of an image, so that only a file that is costly for its size is refused. */
export const WORK_PER_BYTE = 60;

/** Working memory is given back after each image, so it has to fit the limit but does not use it up. */
export function requireRoom(budget: Budget, pixels: number): void {
  if (pixels > budget.limits.imagePixels) budget.spend("imagePixels", pixels);
}

/** Work that is refused costs nothing, so a lighter image can still follow. */
export function spendWork(budget: Budget, work: number): void {
  if (work > budget.left("paintedPixels")) {
    throw new RenderError("limit-exceeded", 'the "paintedPixels" limit leaves too little time for it');
  }
  budget.spend("paintedPixels", work);
}

/** Lends one image the memory that `budget` has left. If that is too little, only this image fails. */
export async function withOwnMemory<Result>(budget: Budget, decode: (own: Budget) => Promise<Result>): Promise<Result> {
  const [imagePixels, paintedPixels] = [budget.left("imagePixels"), budget.left("paintedPixels")];
  const own = new Budget({ ...budget.limits, imagePixels, paintedPixels });
  try {
    return await decode(own);
  } catch (cause) {
    if (own.left("imagePixels") >= 0) throw cause;
    throw new Error('the "imagePixels" limit leaves too little memory for it', { cause });
  } finally {
    budget.spend("paintedPixels", paintedPixels - own.left("paintedPixels"));
  }
}

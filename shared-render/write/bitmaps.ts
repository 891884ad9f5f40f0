import { type Bitmap, decodeImage, type EncodedImage } from "../codecs/index.ts";
import { darkenPixel } from "../color.ts";
import { RenderError } from "../errors.ts";
import { stretchOf } from "../geometry/matrix.ts";
import type { ImageMark, Page } from "../picture.ts";
import { unreadableImage } from "../warnings.ts";
import type { WriteContext } from "./context.ts";

/** An image, and the largest size at which it is shown. */
export interface Wish {
  mark: ImageMark;
  width: number;
  height: number;
}

/** The share of the "imagePixels" limit that finished bitmaps may take. The rest is for their decoders. */
const BITMAP_SHARE = 0.4;
/** A bitmap whose size is left to its decoder may have this many times the pixels that were wished for. */
const MAX_SURPLUS = 4;

/** `oversampling` multiplies the sizes. A bitmap is never wished larger than it is. */
export function wishesOf(pages: readonly Page[], oversampling: number): Wish[] {
  const wishes = new Map<EncodedImage, Wish>();
  for (const { picture, scale } of pages) {
    for (const mark of picture.figures.flatMap(({ marks }) => marks)) {
      if (mark.kind !== "image") continue;
      const [across, down] = stretchOf(mark.matrix).map((stretch) => stretch * scale * oversampling);
      const wish = wishes.get(mark.image) ?? { mark, width: 1, height: 1 };
      wish.width = Math.max(wish.width, mark.image.width * across);
      wish.height = Math.max(wish.height, mark.image.height * down);
      if (mark.image.format !== "svg") {
        wish.width = Math.min(wish.width, mark.image.width);
        wish.height = Math.min(wish.height, mark.image.height);
      }
      wishes.set(mark.image, wish);
    }
  }
  return [...wishes.values()];
}

export function pixelsOf(wishes: readonly Wish[]): number {
  return wishes.reduce((pixels, { width, height }) => pixels + width * height, 0);
}

/** Decodes images one at a time, in the theme's colours. One that fails is passed over, with a warning. */
export async function* eachBitmap(
  wishes: readonly Wish[],
  oversampling: number,
  context: WriteContext,
): AsyncGenerator<[Wish, Bitmap]> {
  const room = (BITMAP_SHARE * context.budget.limits.imagePixels) / pixelsOf(wishes);
  const shrink = Math.min(1, Math.sqrt(room));
  if (shrink * oversampling < 1) {
    context.warnings.add('The images are drawn at a lower resolution, to stay within the "imagePixels" limit.');
  }
  for (const wish of wishes) {
    const { mark, width, height } = wish;
    try {
      const wanted = { width: width * shrink, height: height * shrink, isExact: room < MAX_SURPLUS };
      const bitmap = await decodeImage(mark.image, wanted, context);
      if (context.theme === "dark" && mark.invertsInDark) {
        for (let offset = 0; offset < bitmap.pixels.length; offset += 4) darkenPixel(bitmap.pixels, offset);
      }
      yield [wish, bitmap];
    } catch (error) {
      if (error instanceof RenderError) throw error;
      context.warnings.add(unreadableImage(mark.id, error));
    }
  }
}

/** All images of the pages at once. One that fails is missing from the result. */
export async function decodeImages(
  pages: readonly Page[],
  oversampling: number,
  context: WriteContext,
): Promise<Map<EncodedImage, Bitmap>> {
  const bitmaps = new Map<EncodedImage, Bitmap>();
  for await (const [{ mark }, bitmap] of eachBitmap(wishesOf(pages, oversampling), oversampling, context)) {
    bitmaps.set(mark.image, bitmap);
  }
  return bitmaps;
}

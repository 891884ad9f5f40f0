import { darkenPixel } from "../color.ts";
import { RenderError } from "../errors.ts";
import { stretchOf } from "../geometry/matrix.ts";
import { type Bitmap, decodeImage, type EncodedImage } from "../images/index.ts";
import type { ImageMark, Page } from "../picture.ts";
import { unreadableImage } from "../warnings.ts";
import type { WriteContext } from "./context.ts";

interface Wish {
  mark: ImageMark;
  width: number;
  height: number;
}

/** An SVG image is rasterised at no more than this, however far it is enlarged. */
const LARGEST_WISH = 4_000_000;

/** Each image with the largest size at which the pages show it. */
function wishesOf(pages: readonly Page[], oversampling: number): Iterable<Wish> {
  const wishes = new Map<EncodedImage, Wish>();
  for (const { picture, scale } of pages) {
    for (const mark of picture.figures.flatMap(({ marks }) => marks)) {
      if (mark.kind !== "image") continue;
      const [across, down] = stretchOf(mark.matrix).map((stretch) => stretch * scale * oversampling);
      const wish = wishes.get(mark.image) ?? { mark, width: 1, height: 1 };
      wish.width = Math.max(wish.width, mark.image.width * across);
      wish.height = Math.max(wish.height, mark.image.height * down);
      wishes.set(mark.image, wish);
    }
  }
  return wishes.values();
}

async function decodeWish({ mark, width, height }: Wish, context: WriteContext): Promise<Bitmap> {
  const shrink = Math.min(1, Math.sqrt(LARGEST_WISH / (width * height)));
  const size = mark.image.format === "svg" ? [width * shrink, height * shrink] : [width, height];
  const bitmap = await decodeImage(mark.image, { width: Math.ceil(size[0]), height: Math.ceil(size[1]) }, context);
  if (context.theme === "dark" && mark.invertsInDark) {
    for (let offset = 0; offset < bitmap.pixels.length; offset += 4) darkenPixel(bitmap.pixels, offset);
  }
  return bitmap;
}

/** Decodes the pages' images in the theme's colours. One that fails is missing from the result, with a warning. */
export async function decodeImages(
  pages: readonly Page[],
  oversampling: number,
  context: WriteContext,
  isNeeded: (mark: ImageMark) => boolean = () => true,
): Promise<Map<EncodedImage, Bitmap>> {
  const bitmaps = new Map<EncodedImage, Bitmap>();
  for (const wish of wishesOf(pages, oversampling)) {
    try {
      if (isNeeded(wish.mark)) bitmaps.set(wish.mark.image, await decodeWish(wish, context));
    } catch (error) {
      if (error instanceof RenderError) throw error;
      context.warnings.add(unreadableImage(wish.mark.id, error));
    }
  }
  return bitmaps;
}

import { type Bitmap, decodeImage, type EncodedImage } from "../codecs/index.ts";
import { darkenPixel } from "../color.ts";
import { RenderError } from "../errors.ts";
import { stretchOf } from "../geometry/matrix.ts";
import type { ImageMark, Page } from "../picture.ts";
import { unreadableImage } from "../warnings.ts";
import type { WriteContext } from "./context.ts";

interface Wish {
  mark: ImageMark;
  width: number;
  height: number;
}

/** The share of the "imagePixels" limit that finished bitmaps may take. The rest is for their decoders. */
const BITMAP_SHARE = 0.4;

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
      if (mark.image.format !== "svg") {
        wish.width = Math.min(wish.width, mark.image.width);
        wish.height = Math.min(wish.height, mark.image.height);
      }
      wishes.set(mark.image, wish);
    }
  }
  return wishes.values();
}

async function decodeWish({ mark, width, height }: Wish, shrink: number, context: WriteContext): Promise<Bitmap> {
  const bitmap = await decodeImage(mark.image, { width: width * shrink, height: height * shrink }, context);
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
  const wishes = [...wishesOf(pages, oversampling)].filter(({ mark }) => isNeeded(mark));
  const wished = wishes.reduce((pixels, { width, height }) => pixels + width * height, 0);
  const shrink = Math.min(1, Math.sqrt((BITMAP_SHARE * context.budget.limits.imagePixels) / wished));
  if (shrink * oversampling < 1) {
    context.warnings.add('The images are drawn at a lower resolution, to stay within the "imagePixels" limit.');
  }
  for (const wish of wishes) {
    try {
      bitmaps.set(wish.mark.image, await decodeWish(wish, shrink, context));
    } catch (error) {
      if (error instanceof RenderError) throw error;
      context.warnings.add(unreadableImage(wish.mark.id, error));
    }
  }
  return bitmaps;
}

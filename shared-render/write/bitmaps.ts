import {
  type Bitmap,
  DECODED_PIXEL,
  decodeImage,
  type EncodedImage,
  type TargetSize,
  WORK_PER_BYTE,
  withOwnMemory,
} from "../codecs/index.ts";
import { darkenPixel } from "../color.ts";
import { stretchOf } from "../geometry/matrix.ts";
import { Budget } from "../limits.ts";
import type { ImageMark, Page } from "../picture.ts";
import { dropLargeResvg } from "../resvg.ts";
import { unreadableImage } from "../warnings.ts";
import type { WriteContext } from "./context.ts";

/** An image, and the largest size at which it is shown. */
export interface ImageDemand {
  mark: ImageMark;
  width: number;
  height: number;
}

/** The share of the "imagePixels" limit that finished bitmaps may take. The rest is for their decoders. */
const BITMAP_SHARE = 0.4;
/** A bitmap whose size is left to its decoder may have this many times the pixels that were asked for. */
const MAX_SURPLUS = 4;
/** Images share this much of the "paintedPixels" limit, whatever the rest of the drawing needs. */
const WORK_SHARE = 0.5;
/** Extra work allowed for each image, enough for an icon, on top of what its file size allows. */
const OWN_WORK_SHARE = 1 / 500;
/** A bitmap may claim this many times the "imagePixels" limit, beyond what its file size allows. */
const MAX_CLAIM = 4;
/** An SVG painted at its drawn size blurs when it is placed between pixels. A small one can afford to be painted larger. */
const SHARP_SVG_SCALE = 2;
const MAX_SMALL_SVG_PIXELS = 250_000;
const MAX_SMALL_SVG_BYTES = 200_000;

/** `oversampling` multiplies the sizes. No demand is larger than the bitmap itself. */
export function imageDemandsOf(pages: readonly Page[], oversampling: number): ImageDemand[] {
  const demands = new Map<EncodedImage, ImageDemand>();
  for (const { picture, scale } of pages) {
    for (const mark of picture.figures.flatMap(({ marks }) => marks)) {
      if (mark.kind !== "image") continue;
      const [across, down] = stretchOf(mark.matrix).map((stretch) => stretch * scale * oversampling);
      const demand = demands.get(mark.image) ?? { mark, width: 1, height: 1 };
      demand.width = Math.max(demand.width, mark.image.width * across);
      demand.height = Math.max(demand.height, mark.image.height * down);
      if (mark.image.format !== "svg") {
        demand.width = Math.min(demand.width, mark.image.width);
        demand.height = Math.min(demand.height, mark.image.height);
      }
      demands.set(mark.image, demand);
    }
  }
  return [...demands.values()];
}

/** Puts what `replace` gives in the place of each image, or else its placeholder. */
export function withImages(page: Page, replace: (image: EncodedImage) => EncodedImage | undefined): Page {
  const figures = page.picture.figures.map((figure) => {
    const [mark] = figure.marks;
    if (mark?.kind !== "image") return figure;
    const image = replace(mark.image);
    return { ...figure, marks: image ? [{ ...mark, image }] : mark.placeholder };
  });
  return { ...page, picture: { ...page.picture, figures } };
}

export function pixelsOf(demands: readonly ImageDemand[]): number {
  return demands.reduce((pixels, { width, height }) => pixels + width * height, 0);
}

function isSmallSvg(demand: ImageDemand): boolean {
  const { format, bytes } = demand.mark.image;
  return format === "svg" && bytes.length <= MAX_SMALL_SVG_BYTES && pixelsOf([demand]) <= MAX_SMALL_SVG_PIXELS;
}

/** A small file that claims a giant size is no picture, and is the only image for which a drawing is refused. */
function refuseBomb({ format, bytes, width, height }: EncodedImage, budget: Budget): void {
  const unpaid = (width * height - (WORK_PER_BYTE * bytes.length) / DECODED_PIXEL) / MAX_CLAIM;
  const hasPixelsToDecode = format !== "svg" && format !== "avif" && format !== "ico";
  if (hasPixelsToDecode && unpaid > budget.limits.imagePixels) budget.spend("imagePixels", unpaid);
}

async function decodeInTheme(
  { image, invertsInDark }: ImageMark,
  wanted: TargetSize,
  context: WriteContext,
): Promise<Bitmap> {
  const bitmap = await withOwnMemory(context.budget, (budget) => decodeImage(image, wanted, { ...context, budget }));
  if (context.theme === "dark" && invertsInDark) {
    for (let offset = 0; offset < bitmap.pixels.length; offset += 4) darkenPixel(bitmap.pixels, offset);
  }
  return bitmap;
}

/** Decodes images one at a time, in the theme's colours. One that fails is passed over, with a warning. */
export async function* eachBitmap(
  demands: readonly ImageDemand[],
  oversampling: number,
  context: WriteContext,
): AsyncGenerator<[ImageDemand, Bitmap]> {
  const { limits } = context.budget;
  for (const { mark } of demands) refuseBomb(mark.image, context.budget);
  const room = (BITMAP_SHARE * limits.imagePixels) / pixelsOf(demands);
  const shrink = Math.min(1, Math.sqrt(room));
  if (shrink * oversampling < 1) {
    context.warnings.add('The images are drawn at a lower resolution, to stay within the "imagePixels" limit.');
  }
  const sharedWork = WORK_SHARE * limits.paintedPixels;
  let work = sharedWork;
  for (const demand of demands) {
    const { mark, width, height } = demand;
    // An image's own allowance is added just before it is decoded, so that no other can use it up.
    const ownWork = OWN_WORK_SHARE * limits.paintedPixels + WORK_PER_BYTE * mark.image.bytes.length;
    const budget = new Budget({ ...limits, paintedPixels: work + ownWork });
    const hasPlenty = room >= MAX_SURPLUS && work > sharedWork / 2;
    const scale = oversampling === 1 && hasPlenty && isSmallSvg(demand) ? SHARP_SVG_SCALE : shrink;
    const wanted = {
      width: width * scale,
      height: height * scale,
      isExact: room < MAX_SURPLUS,
      oversampling: Math.max(scale * oversampling, 1),
    };
    const bitmap = await decodeInTheme(mark, wanted, { ...context, budget }).catch((error) =>
      context.warnings.add(unreadableImage(mark.id, error)),
    );
    work = Math.min(budget.left("paintedPixels"), sharedWork);
    if (bitmap) yield [demand, bitmap];
  }
  dropLargeResvg();
}

/** All images of the pages at once. One that fails is missing from the result. */
export async function decodeImages(
  pages: readonly Page[],
  oversampling: number,
  context: WriteContext,
): Promise<Map<EncodedImage, Bitmap>> {
  const bitmaps = new Map<EncodedImage, Bitmap>();
  for await (const [{ mark }, bitmap] of eachBitmap(imageDemandsOf(pages, oversampling), oversampling, context)) {
    bitmaps.set(mark.image, bitmap);
  }
  return bitmaps;
}

/** Makes the images of a page fewer bytes, for an SVG that has to fit a size. */
import { type Bitmap, type EncodedImage, encodeJpeg, encodePng, isOpaque, shrunk } from "../codecs/index.ts";
import type { Page } from "../picture.ts";
import { eachBitmap, type ImageDemand, imageDemandsOf, pixelsOf, withImages } from "./bitmaps.ts";
import type { WriteContext } from "./context.ts";

type ImageFile = Pick<EncodedImage, "format" | "bytes">;

/** Enough pixels for a dense screen. */
export const DENSE_SCREEN = 2;
const PNG_LEVEL = 3;
const MARGIN = 0.9;
/** The tables of a JPEG take 320 bytes. */
const MIN_JPEG_BYTES = 1000;
const MAX_JPEG_SIDE = 65_500;

/** A reduced bitmap takes at least as many bytes for each pixel as its original did. */
function mayStayLossless({ format, bytes, width, height }: EncodedImage, reduced: Bitmap, maxBytes: number): boolean {
  if (format === "svg" || format === "bmp") return true;
  return format !== "jpeg" && (bytes.length * reduced.width * reduced.height) / (width * height) <= maxBytes;
}

/** A screenshot or a diagram stays lossless if it can. Pixels are given up last. */
async function encodeWithin(original: EncodedImage, whole: Bitmap, maxBytes: number): Promise<ImageFile> {
  const canBeJpeg =
    maxBytes >= MIN_JPEG_BYTES && Math.max(whole.width, whole.height) <= MAX_JPEG_SIDE && isOpaque(whole);
  let format: ImageFile["format"] = canBeJpeg && !mayStayLossless(original, whole, maxBytes) ? "jpeg" : "png";
  let bitmap = whole;
  for (;;) {
    const bytes = format === "png" ? encodePng(bitmap, PNG_LEVEL) : await encodeJpeg(bitmap);
    if (bytes.length <= maxBytes || bitmap.width * bitmap.height === 1) return { format, bytes };
    if (format === "png" && canBeJpeg) format = "jpeg";
    else bitmap = shrunk(bitmap, MARGIN * Math.sqrt(maxBytes / bytes.length));
  }
}

/** Images share `maxBytes` by the area that they cover. Those within their share stay as they are, and leave the rest. */
export async function reduceImages(page: Page, maxBytes: number, context: WriteContext): Promise<Page> {
  const density = (demand: ImageDemand): number => demand.mark.image.bytes.length / pixelsOf([demand]);
  const demands = imageDemandsOf([page], DENSE_SCREEN).sort((a, b) => density(a) - density(b));
  const reduced = new Map<EncodedImage, EncodedImage>();
  let [bytesLeft, pixelsLeft] = [maxBytes, pixelsOf(demands)];
  const shareOf = (demand: ImageDemand): number => (Math.max(bytesLeft, 0) * pixelsOf([demand])) / pixelsLeft;
  const keep = (demand: ImageDemand, file: ImageFile): void => {
    // The size stays the original's, which is what the marks are placed by.
    reduced.set(demand.mark.image, { ...demand.mark.image, ...file });
    bytesLeft -= file.bytes.length;
    pixelsLeft -= pixelsOf([demand]);
  };
  const heavy: ImageDemand[] = [];
  for (const demand of demands) {
    if (demand.mark.image.bytes.length <= shareOf(demand)) keep(demand, demand.mark.image);
    else heavy.push(demand);
  }
  // An SVG inverts its images itself.
  for await (const [demand, bitmap] of eachBitmap(heavy, DENSE_SCREEN, { ...context, theme: "light" })) {
    keep(demand, await encodeWithin(demand.mark.image, bitmap, shareOf(demand)));
  }
  return withImages(page, (image) => reduced.get(image));
}

import { type Bitmap, type EncodedImage, isOpaque, jpegForPdf } from "../../codecs/index.ts";
import type { Matrix } from "../../geometry/matrix.ts";
import type { Page } from "../../picture.ts";
import { eachBitmap, type ImageDemand, imageDemandsOf } from "../bitmaps.ts";
import type { WriteContext } from "../context.ts";
import { type PdfFile, reference } from "./file.ts";

export interface PdfImage {
  resource: string;
  id: number;
  /** From PDF's image space to the upright unit square, with y pointing down. */
  orientation: Matrix;
}

/** Images keep this many times the pixels they need on screen, for print and zoom. */
const OVERSAMPLING = 3;
/** By EXIF orientation, from 1. */
const ORIENTATIONS: Matrix[] = [
  [1, 0, 0, -1, 0, 1],
  [-1, 0, 0, -1, 1, 1],
  [-1, 0, 0, 1, 1, 0],
  [1, 0, 0, 1, 0, 0],
  [0, 1, -1, 0, 1, 0],
  [0, 1, 1, 0, 0, 0],
  [0, -1, 1, 0, 0, 1],
  [0, -1, -1, 0, 1, 1],
];

function imageEntries({ width, height }: { width: number; height: number }, components: number): string {
  const space = components === 1 ? "DeviceGray" : "DeviceRGB";
  return `/Type/XObject/Subtype/Image/Width ${width}/Height ${height}/ColorSpace/${space}/BitsPerComponent 8/Interpolate true`;
}

/** Readers smooth colour and alpha apart, so a clear pixel takes a visible neighbour's colour, or it would fringe it. */
function visibleNeighbour({ pixels, width }: Bitmap, index: number): number {
  for (let row = index - width; row <= index + width; row += width) {
    for (let at = Math.max(row - 1, 0); at <= row + 1 && 4 * at < pixels.length; at++) {
      if (pixels[4 * at + 3] > 0) return at;
    }
  }
  return index;
}

/** Packs the colours into the bitmap's own memory. */
function writeBitmap(file: PdfFile, bitmap: Bitmap): number {
  const { pixels } = bitmap;
  const count = pixels.length / 4;
  let mask = "";
  if (!isOpaque(bitmap)) {
    const alpha = new Uint8Array(count);
    for (let i = 0; i < count; i++) {
      alpha[i] = pixels[4 * i + 3];
      const from = alpha[i] === 0 ? visibleNeighbour(bitmap, i) : i;
      if (from !== i) pixels.copyWithin(4 * i, 4 * from, 4 * from + 3);
    }
    mask = `/SMask ${reference(file.stream(imageEntries(bitmap, 1), alpha))}`;
  }
  const colors = new Uint8Array(pixels.buffer, pixels.byteOffset, 3 * count);
  for (let i = 0; i < count; i++) {
    colors[3 * i] = pixels[4 * i];
    colors[3 * i + 1] = pixels[4 * i + 1];
    colors[3 * i + 2] = pixels[4 * i + 2];
  }
  return file.stream(imageEntries(bitmap, 3) + mask, colors);
}

/** Writes every image that the pages show. A JPEG goes in as it is, unless its colours have to change. */
export async function writeImages(
  file: PdfFile,
  pages: readonly Page[],
  context: WriteContext,
): Promise<Map<EncodedImage, PdfImage>> {
  const images = new Map<EncodedImage, PdfImage>();
  const add = (image: EncodedImage, id: number, orientation: number): void => {
    images.set(image, { resource: `/I${images.size}`, id, orientation: ORIENTATIONS[orientation - 1] });
  };
  const toDecode: ImageDemand[] = [];
  for (const demand of imageDemandsOf(pages, OVERSAMPLING)) {
    const { image, invertsInDark } = demand.mark;
    const jpeg = context.theme === "dark" && invertsInDark ? undefined : jpegForPdf(image);
    if (jpeg) {
      const id = file.encodedStream(`${imageEntries(jpeg, jpeg.components)}/Filter/DCTDecode`, image.bytes);
      add(image, id, jpeg.orientation);
    } else toDecode.push(demand);
  }
  for await (const [{ mark }, bitmap] of eachBitmap(toDecode, OVERSAMPLING, context)) {
    add(mark.image, writeBitmap(file, bitmap), 1);
  }
  return images;
}

import type { Warnings } from "../warnings.ts";
import { decodeDataUrl } from "./data-url.ts";
import { readBitmapHeader } from "./header.ts";
import type { EncodedImage } from "./image.ts";
import { uprightSize } from "./orientation.ts";
import { sniffBitmap, sniffUnsupported } from "./sniff.ts";
import { cleanSvgImage, readSvgImage } from "./svg/read.ts";

const MAX_SVG_DEPTH = 8;
/** Each level is written in base64, so an SVG that came in a leaner encoding grows by a third at every level. */
const MAX_GROWTH = 3;
const FREE_GROWTH = 1_000_000;

function readBitmap(bytes: Uint8Array): EncodedImage | undefined {
  const format = sniffBitmap(bytes);
  return format && { format, bytes, ...uprightSize(readBitmapHeader(format, bytes)) };
}

function readAtDepth(bytes: Uint8Array, warnings: Warnings, depth: number): EncodedImage {
  if (bytes.length === 0) throw new Error("it is empty");
  const bitmap = readBitmap(bytes);
  if (bitmap) return bitmap;
  const unsupported = sniffUnsupported(bytes);
  if (unsupported) throw new Error(`${unsupported} images are not supported`);
  if (depth > MAX_SVG_DEPTH) throw new Error(`SVGs are nested more than ${MAX_SVG_DEPTH} deep`);
  const image = readSvgImage(bytes, warnings, (nested) => readAtDepth(nested, warnings, depth + 1));
  if (image.bytes.length > FREE_GROWTH + MAX_GROWTH * bytes.length) throw new Error("the SVG expands too far");
  return image;
}

/** Reads an image's format and size, whatever media type its data URL claims. No pixels are decoded. */
export function readImage(dataUrl: string, warnings: Warnings): EncodedImage {
  return readAtDepth(decodeDataUrl(dataUrl), warnings, 0);
}

/** Reads an image that lies in an SVG that `readImage` gave, and so has been cleaned already. */
export function readCleanImage(bytes: Uint8Array): EncodedImage {
  return readBitmap(bytes) ?? cleanSvgImage(bytes);
}

import type { Warnings } from "../warnings.ts";
import { decodeDataUrl } from "./data-url.ts";
import { readBitmapHeader } from "./header.ts";
import type { EncodedImage } from "./image.ts";
import { uprightSize } from "./orientation.ts";
import { sniffBitmap, sniffUnsupported } from "./sniff.ts";
import { readSvgImage } from "./svg/read.ts";

const DEEPEST_SVG_IN_SVG = 3;

function readAtDepth(dataUrl: string, warnings: Warnings, depth: number): EncodedImage {
  const bytes = decodeDataUrl(dataUrl);
  if (bytes.length === 0) throw new Error("it is empty");
  const format = sniffBitmap(bytes);
  if (format) return { format, bytes, ...uprightSize(readBitmapHeader(format, bytes)) };
  const unsupported = sniffUnsupported(bytes);
  if (unsupported) throw new Error(`${unsupported} images are not supported`);
  if (depth > DEEPEST_SVG_IN_SVG) throw new Error(`SVGs are nested more than ${DEEPEST_SVG_IN_SVG} deep`);
  return readSvgImage(bytes, warnings, (nested) => readAtDepth(nested, warnings, depth + 1));
}

/** Reads an image's format and size, whatever media type its data URL claims. No pixels are decoded. */
export function readImage(dataUrl: string, warnings: Warnings): EncodedImage {
  return readAtDepth(dataUrl, warnings, 0);
}

/**
 * Reads, decodes and re-encodes the images of a drawing.
 *
 * `readImage` guarantees a format that was sniffed, a natural size of whole pixels, and an SVG that can neither run
 * nor fetch anything. `decodeImage` guarantees upright sRGB pixels, counted in the budget before they are allocated.
 * Passing a limit throws `RenderError`; any other fault throws a plain `Error` that names its cause.
 */

export { DECODED_PIXEL, WORK_PER_BYTE, withOwnMemory } from "./cost.ts";
export { mediaTypeOf } from "./data-url.ts";
export { decodeImage } from "./decode.ts";
export { encodeJpeg, encodePng, isOpaque } from "./encode.ts";
export type { Bitmap, DecodeContext, EncodedImage, ImageFormat, Size, TargetSize } from "./image.ts";
export { jpegForPdf } from "./jpeg/header.ts";
export { readImage } from "./read.ts";
export { shrunk } from "./row-sink.ts";
export { linksToFonts } from "./svg/font-links.ts";

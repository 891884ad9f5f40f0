import type { Bitmap, DecodeContext, EncodedImage, TargetSize } from "./image.ts";

function wholePixels(length: number): number {
  return length > 1 ? Math.ceil(length) : 1;
}

/**
 * Decodes an image that will be drawn at the size `wanted`. An SVG comes at that size. A bitmap comes at its natural
 * size, or averaged down to no less than `wanted`. Each codec is loaded when first needed.
 */
export async function decodeImage(image: EncodedImage, wanted: TargetSize, context: DecodeContext): Promise<Bitmap> {
  const size = { ...wanted, width: wholePixels(wanted.width), height: wholePixels(wanted.height) };
  switch (image.format) {
    case "png":
      return (await import("./png/decode.ts")).decodePng(image.bytes, size, context.budget);
    case "jpeg":
      return (await import("./jpeg/decode.ts")).decodeJpeg(image.bytes, size, context.budget);
    case "gif":
      return (await import("./gif/decode.ts")).decodeGif(image.bytes, size, context.budget);
    case "bmp":
      return (await import("./bmp.ts")).decodeBmp(image, size, context.budget);
    case "webp":
      return (await import("./webp/decode.ts")).decodeWebp(image, size, context);
    case "avif":
    case "ico":
      throw new Error(`${image.format.toUpperCase()} images show only in SVG output`);
    case "svg":
      return (await import("./svg/decode.ts")).decodeSvg(image, size, context, decodeImage);
  }
}

import type { RenderHost } from "../host.ts";
import type { Budget } from "../limits.ts";
import type { Typesetter } from "../text/typesetter.ts";
import type { Warnings } from "../warnings.ts";

export type ImageFormat = "png" | "jpeg" | "gif" | "webp" | "bmp" | "avif" | "ico" | "svg";

/** An image file whose format was sniffed and whose header is sound. An SVG holds no script or outside reference. */
export interface EncodedImage {
  readonly format: ImageFormat;
  readonly bytes: Uint8Array;
  /** The size a browser reports as natural: after EXIF rotation. */
  readonly width: number;
  readonly height: number;
}

/** Upright RGBA pixels, not premultiplied. */
export interface Bitmap {
  readonly width: number;
  readonly height: number;
  readonly pixels: Uint8ClampedArray;
}

export interface DecodeContext {
  host: RenderHost;
  budget: Budget;
  warnings: Warnings;
  /** Loads and measures our fonts, for the text of SVG images. */
  typesetter: Typesetter;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** The size at which an image will be drawn. A bitmap may come up to twice as wide and high, unless that is exact. */
export interface TargetSize extends Size {
  readonly isExact?: boolean;
  /** How many times wider and higher this is than the size on screen. */
  readonly oversampling?: number;
}

/** What a bitmap file says before its pixels: their size as stored, and the EXIF orientation from 1 to 8. */
export interface BitmapHeader extends Size {
  readonly orientation: number;
}

/** The length of the header that BMP files and the bitmaps in icons share. */
export const BMP_INFO_HEADER = 40;

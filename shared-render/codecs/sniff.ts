import type { ImageFormat } from "./image.ts";

export type BitmapFormat = Exclude<ImageFormat, "svg">;

/** Whether the bytes at `at` are these characters. */
export function holds(bytes: Uint8Array, at: number, signature: string): boolean {
  for (let i = 0; i < signature.length; i++) if (bytes[at + i] !== signature.charCodeAt(i)) return false;
  return true;
}

/** The first box lists the brands, and the main one may be a general one. */
function hasAvifBrand(bytes: Uint8Array): boolean {
  for (let at = 8; at < bytes[3]; at += 4) if (holds(bytes, at, "avif") || holds(bytes, at, "avis")) return true;
  return false;
}

export function sniffBitmap(bytes: Uint8Array): BitmapFormat | undefined {
  if (holds(bytes, 0, "\x89PNG\r\n\x1a\n")) return "png";
  if (holds(bytes, 0, "\xff\xd8\xff")) return "jpeg";
  if (holds(bytes, 0, "GIF87a") || holds(bytes, 0, "GIF89a")) return "gif";
  if (holds(bytes, 0, "RIFF") && holds(bytes, 8, "WEBP")) return "webp";
  // Text can begin with "BM" too, but has no zeros where the header's length is.
  if (holds(bytes, 0, "BM") && holds(bytes, 15, "\0\0\0")) return "bmp";
  if (holds(bytes, 4, "ftyp") && hasAvifBrand(bytes)) return "avif";
  return holds(bytes, 0, "\0\0\x01\0") ? "ico" : undefined;
}

/** Names a format that only some browsers show. */
export function sniffUnsupported(bytes: Uint8Array): string | undefined {
  if (holds(bytes, 4, "ftyp")) return "HEIC";
  if (holds(bytes, 0, "II*\0") || holds(bytes, 0, "MM\0*")) return "TIFF";
  if (holds(bytes, 0, "\xff\x0a") || holds(bytes, 4, "JXL ")) return "JPEG XL";
  if (holds(bytes, 0, "%PDF-")) return "PDF";
  return undefined;
}

export function sniffFont(bytes: Uint8Array): "woff2" | "woff" | "otf" | "ttf" | undefined {
  if (holds(bytes, 0, "wOF2")) return "woff2";
  if (holds(bytes, 0, "wOFF")) return "woff";
  if (holds(bytes, 0, "OTTO")) return "otf";
  return holds(bytes, 0, "\0\x01\0\0") || holds(bytes, 0, "true") ? "ttf" : undefined;
}

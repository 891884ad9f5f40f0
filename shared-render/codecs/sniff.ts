import type { ImageFormat } from "./image.ts";

export type BitmapFormat = Exclude<ImageFormat, "svg">;

/** Whether the bytes at `at` are these characters. */
export function holds(bytes: Uint8Array, at: number, signature: string): boolean {
  for (let i = 0; i < signature.length; i++) if (bytes[at + i] !== signature.charCodeAt(i)) return false;
  return true;
}

export function sniffBitmap(bytes: Uint8Array): BitmapFormat | undefined {
  if (holds(bytes, 0, "\x89PNG\r\n\x1a\n")) return "png";
  if (holds(bytes, 0, "\xff\xd8\xff")) return "jpeg";
  if (holds(bytes, 0, "GIF87a") || holds(bytes, 0, "GIF89a")) return "gif";
  if (holds(bytes, 0, "RIFF") && holds(bytes, 8, "WEBP")) return "webp";
  // Text can begin with "BM" too, but has no zeros where the header's length is.
  if (holds(bytes, 0, "BM") && holds(bytes, 15, "\0\0\0")) return "bmp";
  return undefined;
}

/** Names a format that browsers may show but that has no decoder here. */
export function sniffUnsupported(bytes: Uint8Array): string | undefined {
  if (holds(bytes, 4, "ftyp")) return holds(bytes, 8, "avi") ? "AVIF" : "HEIC";
  if (holds(bytes, 0, "II*\0") || holds(bytes, 0, "MM\0*")) return "TIFF";
  if (holds(bytes, 0, "\0\0\x01\0")) return "ICO";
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

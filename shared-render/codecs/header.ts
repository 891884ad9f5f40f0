import { viewOf } from "../bytes.ts";
import { readAvifHeader } from "./avif.ts";
import { readGifHeader } from "./gif/header.ts";
import { readIcoHeader } from "./ico.ts";
import { type BitmapHeader, BMP_INFO_HEADER } from "./image.ts";
import { readJpegHeader } from "./jpeg/header.ts";
import { readPngHeader } from "./png/header.ts";
import type { BitmapFormat } from "./sniff.ts";
import { readWebpHeader } from "./webp/header.ts";

/** Chromium's own limit for a PNG. The other formats' limits are lower. */
const MAX_SIDE = 1_000_000;
const MAX_BMP_PALETTE = 65_536;

function readBmpHeader(bytes: Uint8Array): BitmapHeader {
  if (bytes[14] < BMP_INFO_HEADER) throw new Error("OS/2 BMP images are not supported");
  const view = viewOf(bytes);
  // The decoder allocates the palette before it reads it.
  if (view.getUint32(46, true) > MAX_BMP_PALETTE) throw new Error("its BMP header is damaged");
  return { width: view.getInt32(18, true), height: Math.abs(view.getInt32(22, true)), orientation: 1 };
}

const READERS: Record<BitmapFormat, (bytes: Uint8Array) => BitmapHeader> = {
  png: readPngHeader,
  jpeg: readJpegHeader,
  gif: readGifHeader,
  webp: readWebpHeader,
  bmp: readBmpHeader,
  avif: readAvifHeader,
  ico: readIcoHeader,
};

export function readBitmapHeader(format: BitmapFormat, bytes: Uint8Array): BitmapHeader {
  let header: BitmapHeader;
  try {
    header = READERS[format](bytes);
  } catch (cause) {
    throw cause instanceof RangeError ? new Error(`its ${format.toUpperCase()} header is cut short`, { cause }) : cause;
  }
  const { width, height } = header;
  if (Math.min(width, height) >= 1 && Math.max(width, height) <= MAX_SIDE) return header;
  throw new Error(`it claims a size of ${width} by ${height} pixels`);
}

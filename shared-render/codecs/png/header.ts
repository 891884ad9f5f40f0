import { viewOf } from "../../bytes.ts";
import type { BitmapHeader } from "../image.ts";
import { exifOrientation } from "../orientation.ts";
import { holds } from "../sniff.ts";
import { pngChunks } from "./chunks.ts";

export const GREY = 0;
export const RGB = 2;
export const INDEXED = 3;
export const GREY_ALPHA = 4;
export const RGBA = 6;

const LAYOUTS: Record<number, { channels: number; depths: number[] } | undefined> = {
  [GREY]: { channels: 1, depths: [1, 2, 4, 8, 16] },
  [RGB]: { channels: 3, depths: [8, 16] },
  [INDEXED]: { channels: 1, depths: [1, 2, 4, 8] },
  [GREY_ALPHA]: { channels: 2, depths: [8, 16] },
  [RGBA]: { channels: 4, depths: [8, 16] },
};
const ANCILLARY_CHUNKS = ["PLTE", "tRNS", "eXIf", "iCCP", "sRGB", "gAMA", "cHRM"] as const;

export interface PngHeader extends BitmapHeader {
  colorType: number;
  depth: number;
  channels: number;
  isInterlaced: boolean;
  chunks: Partial<Record<(typeof ANCILLARY_CHUNKS)[number], Uint8Array>>;
}

function chunksBeforePixels(bytes: Uint8Array): PngHeader["chunks"] {
  const chunks: PngHeader["chunks"] = {};
  for (const { type, data } of pngChunks(bytes)) {
    if (type === "IDAT") return chunks;
    const known = ANCILLARY_CHUNKS.find((name) => name === type);
    if (known) chunks[known] ??= data;
  }
  throw new Error("the PNG has no pixel data");
}

export function readPngHeader(bytes: Uint8Array): PngHeader {
  const view = viewOf(bytes);
  const isInterlaced = view.getUint8(28) === 1;
  const [depth, colorType] = [bytes[24], bytes[25]];
  const layout = LAYOUTS[colorType];
  if (!holds(bytes, 12, "IHDR") || !layout?.depths.includes(depth)) throw new Error("its PNG header is damaged");
  const chunks = chunksBeforePixels(bytes);
  if (colorType === INDEXED && !chunks.PLTE) throw new Error("the PNG has no palette");
  const orientation = chunks.eXIf ? exifOrientation(chunks.eXIf) : 1;
  const size = { width: view.getUint32(16), height: view.getUint32(20) };
  return { ...size, orientation, colorType, depth, channels: layout.channels, isInterlaced, chunks };
}

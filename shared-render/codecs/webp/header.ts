import { viewOf } from "../../bytes.ts";
import type { BitmapHeader } from "../image.ts";
import { holds } from "../sniff.ts";

export const RIFF_HEADER = 12;
export const CHUNK_HEADER = 8;

export function uint24(view: DataView, at: number): number {
  return view.getUint16(at, true) + (view.getUint8(at + 2) << 16);
}

/** The data of the first chunk of this type in a run of chunks. */
export function findChunk(chunks: Uint8Array, type: string): Uint8Array | undefined {
  const view = viewOf(chunks);
  for (let at = 0; at + CHUNK_HEADER <= chunks.length; ) {
    const end = at + CHUNK_HEADER + view.getUint32(at + 4, true);
    if (holds(chunks, at, type)) return chunks.subarray(at + CHUNK_HEADER, end);
    at = end + (end % 2);
  }
  return undefined;
}

export function readWebpHeader(bytes: Uint8Array): BitmapHeader {
  const view = viewOf(bytes);
  const size = (width: number, height: number): BitmapHeader => ({ width, height, orientation: 1 });
  if (holds(bytes, RIFF_HEADER, "VP8X")) return size(uint24(view, 24) + 1, uint24(view, 27) + 1);
  if (holds(bytes, RIFF_HEADER, "VP8 "))
    return size(view.getUint16(26, true) & 0x3fff, view.getUint16(28, true) & 0x3fff);
  if (!holds(bytes, RIFF_HEADER, "VP8L")) throw new Error("its WebP header is damaged");
  const bits = view.getUint32(21, true);
  return size((bits & 0x3fff) + 1, ((bits >> 14) & 0x3fff) + 1);
}

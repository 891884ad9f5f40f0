import { viewOf } from "../../bytes.ts";
import type { BitmapHeader } from "../image.ts";

/** The file as far as its first frame. */
export interface GifHeader extends BitmapHeader {
  frame: { left: number; top: number; width: number; height: number; isInterlaced: boolean };
  palette: Uint8Array;
  transparentIndex: number | undefined;
  /** Where the frame's code size is, with its data after it. */
  dataStart: number;
}

const EXTENSION = 0x21;
const GRAPHIC_CONTROL = 0xf9;
const IMAGE_DESCRIPTOR = 0x2c;

function paletteAt(bytes: Uint8Array, at: number, flags: number): Uint8Array {
  return bytes.subarray(at, flags & 0x80 ? at + (6 << (flags & 7)) : at);
}

export function readGifHeader(bytes: Uint8Array): GifHeader {
  const view = viewOf(bytes);
  const globalPalette = paletteAt(bytes, 13, view.getUint8(10));
  let transparentIndex: number | undefined;
  let at = 13 + globalPalette.length;
  for (; view.getUint8(at) === EXTENSION; at++) {
    if (bytes[at + 1] === GRAPHIC_CONTROL) transparentIndex = bytes[at + 3] & 1 ? bytes[at + 6] : undefined;
    for (at += 2; view.getUint8(at) > 0; ) at += bytes[at] + 1;
  }
  if (bytes[at] !== IMAGE_DESCRIPTOR) throw new Error("the GIF has no frame");
  const [left, top, width, height] = [1, 3, 5, 7].map((offset) => view.getUint16(at + offset, true));
  const flags = view.getUint8(at + 9);
  const localPalette = paletteAt(bytes, at + 10, flags);
  return {
    // Browsers enlarge a screen that is too small for the first frame.
    width: Math.max(view.getUint16(6, true), left + width),
    height: Math.max(view.getUint16(8, true), top + height),
    orientation: 1,
    frame: { left, top, width, height, isInterlaced: (flags & 0x40) !== 0 },
    palette: localPalette.length > 0 ? localPalette : globalPalette,
    transparentIndex,
    dataStart: at + 10 + localPalette.length,
  };
}

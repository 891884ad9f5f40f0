import { viewOf } from "../bytes.ts";
import { type BitmapHeader, BMP_INFO_HEADER } from "./image.ts";
import { readPngHeader } from "./png/header.ts";
import { sniffBitmap } from "./sniff.ts";

const DIRECTORY_START = 6;
const ENTRY_LENGTH = 16;

/** An icon holds several sizes, and browsers show the largest. */
export function readIcoHeader(bytes: Uint8Array): BitmapHeader {
  const view = viewOf(bytes);
  const entries = Array.from({ length: view.getUint16(4, true) }, (_, index) => {
    const at = DIRECTORY_START + index * ENTRY_LENGTH;
    return { at, width: view.getUint8(at) || 256, height: view.getUint8(at + 1) || 256 };
  });
  if (entries.length === 0) throw new Error("the ICO holds no image");
  const { at, width, height } = entries.reduce((a, b) => (b.width * b.height > a.width * a.height ? b : a));
  const image = bytes.subarray(view.getUint32(at + 12, true));
  if (sniffBitmap(image) === "png") return { ...readPngHeader(image), orientation: 1 };
  if (viewOf(image).getUint32(0, true) !== BMP_INFO_HEADER) throw new Error("its ICO header is damaged");
  return { width, height, orientation: 1 };
}

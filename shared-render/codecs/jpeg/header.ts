import { viewOf } from "../../bytes.ts";
import type { BitmapHeader, EncodedImage } from "../image.ts";
import { exifOrientation } from "../orientation.ts";
import { holds } from "../sniff.ts";
import { END_OF_IMAGE, HUFFMAN_TABLES, jpegSegments, START_OF_SCAN } from "./segments.ts";

export type ColorModel = "grey" | "ycc" | "rgb" | "cmyk" | "ycck";

export interface Component {
  id: number;
  /** How many of its blocks lie across and down one unit of the image. */
  across: number;
  down: number;
  quantizationTable: number;
}

export interface JpegHeader extends BitmapHeader {
  isProgressive: boolean;
  components: Component[];
  colorModel: ColorModel;
  profileParts: Uint8Array[];
}

const BASELINE = 0xc0;
const PROGRESSIVE = 0xc2;
const LAST_FRAME_KIND = 0xcf;
const [JFIF, EXIF, ICC, ADOBE] = [0xe0, 0xe1, 0xe2, 0xee];

function readComponents(frame: Uint8Array): Component[] {
  const count = frame[5];
  if (![1, 3, 4].includes(count) || frame.length < 6 + 3 * count) throw new Error("its JPEG header is damaged");
  return Array.from({ length: count }, (_, index) => {
    const [id, sampling, quantizationTable] = frame.subarray(6 + 3 * index);
    // Sampling factors are relative, so a lone component's mean nothing.
    const [across, down] = count === 1 ? [1, 1] : [sampling >> 4, sampling & 15];
    if (Math.min(across, down) < 1 || Math.max(across, down) > 4) throw new Error("its JPEG header is damaged");
    return { id, across, down, quantizationTable };
  });
}

function colorModelOf(components: Component[], isJfif: boolean, adobeTransform: number | undefined): ColorModel {
  if (components.length === 1) return "grey";
  if (components.length === 4) return adobeTransform ? "ycck" : "cmyk";
  if (isJfif || adobeTransform) return "ycc";
  return adobeTransform === 0 || String.fromCharCode(...components.map(({ id }) => id)) === "RGB" ? "rgb" : "ycc";
}

export function readJpegHeader(bytes: Uint8Array): JpegHeader {
  let frame: { data: Uint8Array; isProgressive: boolean } | undefined;
  let orientation: number | undefined;
  let adobeTransform: number | undefined;
  let isJfif = false;
  const profileParts: Uint8Array[] = [];
  for (const { marker, data } of jpegSegments(bytes)) {
    if (marker === JFIF && holds(data, 0, "JFIF")) isJfif = true;
    else if (marker === EXIF && holds(data, 0, "Exif\0")) orientation ??= exifOrientation(data.subarray(6));
    else if (marker === ICC && holds(data, 0, "ICC_PROFILE\0")) profileParts[data[12] ?? 0] = data.subarray(14);
    else if (marker === ADOBE && holds(data, 0, "Adobe")) adobeTransform = data[11];
    else if (marker >= BASELINE && marker <= LAST_FRAME_KIND && marker !== HUFFMAN_TABLES) {
      if (marker > PROGRESSIVE || data[0] !== 8)
        throw new Error("arithmetic, lossless and 12-bit JPEGs are not supported");
      frame ??= { data, isProgressive: marker === PROGRESSIVE };
    } else if (marker === START_OF_SCAN && frame) {
      const components = readComponents(frame.data);
      return {
        width: viewOf(frame.data).getUint16(3),
        height: viewOf(frame.data).getUint16(1),
        orientation: orientation ?? 1,
        isProgressive: frame.isProgressive,
        components,
        colorModel: colorModelOf(components, isJfif, adobeTransform),
        profileParts: profileParts.filter(Boolean),
      };
    }
  }
  throw new Error("the JPEG has no pixel data");
}

function isWhole(bytes: Uint8Array): boolean {
  for (const { marker } of jpegSegments(bytes)) if (marker === END_OF_IMAGE) return true;
  return false;
}

/** Describes a JPEG whose bytes can go into a PDF untouched, as `DCTDecode`. The size is the stored one. */
export function jpegForPdf({ format, bytes }: EncodedImage): (BitmapHeader & { components: 1 | 3 }) | undefined {
  if (format !== "jpeg") return undefined;
  const { width, height, orientation, colorModel } = readJpegHeader(bytes);
  if ((colorModel !== "grey" && colorModel !== "ycc") || !isWhole(bytes)) return undefined;
  return { components: colorModel === "grey" ? 1 : 3, width, height, orientation };
}

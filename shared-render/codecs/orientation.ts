import { viewOf } from "../bytes.ts";
import type { BitmapHeader, Size } from "./image.ts";

const ORIENTATION_TAG = 0x0112;
const ENTRY_LENGTH = 12;

/** The orientation in an EXIF block that begins at its byte-order mark. A damaged one means upright. */
export function exifOrientation(exif: Uint8Array): number {
  if (exif.length < 8) return 1;
  const view = viewOf(exif);
  const littleEndian = exif[0] === 0x49;
  const directory = view.getUint32(4, littleEndian);
  if (directory + 2 > exif.length) return 1;
  const end = Math.min(exif.length, directory + 2 + ENTRY_LENGTH * view.getUint16(directory, littleEndian));
  for (let at = directory + 2; at + ENTRY_LENGTH <= end; at += ENTRY_LENGTH) {
    if (view.getUint16(at, littleEndian) !== ORIENTATION_TAG) continue;
    const orientation = view.getUint16(at + 8, littleEndian);
    return orientation >= 1 && orientation <= 8 ? orientation : 1;
  }
  return 1;
}

/** Orientations from 5 on swap the axes, so this also takes an upright size back to the stored one. */
export function uprightSize({ width, height, orientation }: BitmapHeader): Size {
  return orientation >= 5 ? { width: height, height: width } : { width, height };
}

/** Stored pixel (x, y) belongs at index `origin + x * across + y * down` of the upright image. */
export function uprightSteps({ width, height, orientation }: BitmapHeader): {
  origin: number;
  across: number;
  down: number;
} {
  const [xStep, yStep] = orientation >= 5 ? [height, 1] : [1, width];
  const flipsX = [2, 3, 7, 8].includes(orientation);
  const flipsY = [3, 4, 6, 7].includes(orientation);
  return {
    origin: (flipsX ? (width - 1) * xStep : 0) + (flipsY ? (height - 1) * yStep : 0),
    across: flipsX ? -xStep : xStep,
    down: flipsY ? -yStep : yStep,
  };
}

/**
 * A JPEG decoder that scales down while it decodes, by keeping only each block's low frequencies. The wasm libraries
 * hold a photo twice at full size, which is more than a Worker's memory, and refuse CMYK.
 */
import { Buffer } from "node:buffer";
import type { Budget } from "../../limits.ts";
import { convertToSrgb, readIccProfile } from "../color-profile.ts";
import { requireRoom, spendWork } from "../cost.ts";
import type { Bitmap, BitmapHeader, TargetSize } from "../image.ts";
import { uprightSize } from "../orientation.ts";
import { RowSink } from "../row-sink.ts";
import { readJpegHeader } from "./header.ts";
import { emitRows } from "./pixels.ts";
import { layOutPlanes, Plane, planeBytes } from "./plane.ts";
import { readScans } from "./scans.ts";

/** The work of reading a block of 64 samples. */
const WORK_PER_BLOCK = 64;
const MAX_UNSCALED_PIXELS = 4_000_000;

function scaled({ width, height, orientation }: BitmapHeader, eighths: number): BitmapHeader {
  return { width: Math.round((width * eighths) / 8), height: Math.round((height * eighths) / 8), orientation };
}

function fewestEighths(header: BitmapHeader, wanted: TargetSize): number {
  for (let eighths = 1; eighths < 8; eighths++) {
    const { width, height } = uprightSize(scaled(header, eighths));
    // Five to seven points are slower to transform than eight, and are only worth it to save much memory.
    const isWorthIt = eighths <= 4 || header.width * header.height > MAX_UNSCALED_PIXELS;
    if (isWorthIt && width >= wanted.width && height >= wanted.height) return eighths;
  }
  return 8;
}

export function decodeJpeg(bytes: Uint8Array, wanted: TargetSize, budget: Budget): Bitmap {
  const header = readJpegHeader(bytes);
  const { isProgressive, colorModel, profileParts } = header;
  const eighths = fewestEighths(header, wanted);
  const layouts = layOutPlanes(header, eighths);
  const size = scaled(header, eighths);
  spendWork(
    budget,
    layouts.reduce((sum, { columns, rows }) => sum + WORK_PER_BLOCK * columns * rows, 0),
  );
  requireRoom(
    budget,
    layouts.reduce((sum, layout) => sum + planeBytes(layout, isProgressive) / 4, 0),
  );
  const sink = new RowSink(size, wanted, budget);
  const planes = layouts.map((layout) => new Plane(layout, isProgressive));
  readScans(bytes, planes, isProgressive);
  emitRows(planes, colorModel, size, sink);
  return convertToSrgb(sink.bitmap, readIccProfile(Buffer.concat(profileParts)));
}

/** A streaming PNG decoder. The libraries hold the inflated data and the full-size pixels at once. */
import type { Buffer } from "node:buffer";
import { constants, createInflateRaw, inflateRawSync, inflateSync } from "node:zlib";
import { ByteWriter, viewOf } from "../../bytes.ts";
import type { Budget } from "../../limits.ts";
import { type ColorProfile, convertToSrgb, gammaProfile, readIccProfile } from "../color-profile.ts";
import { requireRoom } from "../cost.ts";
import type { Bitmap, TargetSize } from "../image.ts";
import { RowSink } from "../row-sink.ts";
import { pngChunks } from "./chunks.ts";
import { type PngHeader, readPngHeader } from "./header.ts";
import { expanderFor } from "./samples.ts";
import { unfilter } from "./unfilter.ts";

type Pass = readonly [left: number, top: number, across: number, down: number];

const WHOLE: Pass[] = [[0, 0, 1, 1]];
// biome-ignore format: one table
const ADAM7: Pass[] = [[0, 0, 8, 8], [4, 0, 8, 8], [0, 4, 4, 8], [2, 0, 4, 4], [0, 2, 2, 4], [1, 0, 2, 2], [0, 1, 1, 2]];
/** Up to this many bytes are inflated in one call, which is quicker than a stream. */
const MAX_UNSTREAMED_BYTES = 8_500_000;
const STREAM_CHUNK = 256 * 1024;
const MAX_PROFILE_BYTES = 1_000_000;
const ZLIB_HEADER = 2;

/** Without zlib's header, so that its checksum is ignored, as it is by browsers. */
function deflatedPixels(bytes: Uint8Array): Uint8Array {
  let first: Uint8Array | undefined;
  let joined: ByteWriter | undefined;
  for (const { type, data } of pngChunks(bytes)) {
    if (type !== "IDAT") continue;
    if (first) joined = (joined ?? new ByteWriter(bytes.length).bytes(first)).bytes(data);
    else first = data;
  }
  return (joined?.finish() ?? first ?? bytes).subarray(ZLIB_HEADER);
}

async function* inflated(data: Uint8Array, expected: number): AsyncGenerator<Buffer> {
  const finishFlush = constants.Z_SYNC_FLUSH;
  try {
    if (expected <= MAX_UNSTREAMED_BYTES) {
      try {
        const room = expected + 1024;
        yield inflateRawSync(data, { finishFlush, maxOutputLength: room, chunkSize: room });
        return;
      } catch (error) {
        // There is more data than the image needs. A stream can stop in time.
        if (!(error instanceof RangeError)) throw error;
      }
    }
    yield* createInflateRaw({ finishFlush, chunkSize: STREAM_CHUNK }).end(data);
  } catch (cause) {
    throw new Error("the PNG's pixel data is damaged", { cause });
  }
}

function rowLength({ channels, depth }: PngHeader, width: number): number {
  return 1 + Math.ceil((width * channels * depth) / 8);
}

/** Yields each buffer that must be filled with the next filtered row, and decodes that row when resumed. */
function* decodeRows(header: PngHeader, sink: RowSink): Generator<Uint8Array, void> {
  const expand = expanderFor(header, sink.row.buffer);
  const step = Math.ceil((header.channels * header.depth) / 8);
  const rowWords = new Uint32Array(sink.row.buffer);
  const woven = header.isInterlaced ? new Uint32Array(header.width * header.height) : undefined;
  for (const [left, top, across, down] of woven ? ADAM7 : WHOLE) {
    const width = Math.ceil((header.width - left) / across);
    if (width <= 0) continue;
    const rows = [0, 1].map(() => new Uint8Array(rowLength(header, width)));
    const views = rows.map((row) => row.subarray(1));
    for (let y = top, turn = 0; y < header.height; y += down, turn ^= 1) {
      yield rows[turn];
      const samples = views[turn];
      unfilter(rows[turn][0], samples, views[turn ^ 1], step);
      expand(samples, width);
      if (woven) for (let x = 0; x < width; x++) woven[y * header.width + left + x * across] = rowWords[x];
      else sink.commit();
    }
  }
  if (woven) sink.commitAll(new Uint8Array(woven.buffer));
}

function profileOf({ chunks: { iCCP, sRGB, gAMA, cHRM } }: PngHeader): ColorProfile | undefined {
  if (iCCP) {
    try {
      return readIccProfile(inflateSync(iCCP.subarray(iCCP.indexOf(0) + 2), { maxOutputLength: MAX_PROFILE_BYTES }));
    } catch {
      // Browsers show an image with a damaged profile as sRGB.
      return undefined;
    }
  }
  const gamma = !sRGB && gAMA?.length === 4 ? viewOf(gAMA).getUint32(0) / 100_000 : 0;
  // Chromium takes a gamma near 1/2.2 for sRGB, unless primaries come with it.
  return gamma > 0 && (cHRM || Math.abs(2.2 * gamma - 1) > 0.05) ? gammaProfile(1 / gamma) : undefined;
}

export async function decodePng(bytes: Uint8Array, wanted: TargetSize, budget: Budget): Promise<Bitmap> {
  const header = readPngHeader(bytes);
  if (header.isInterlaced) requireRoom(budget, header.width * header.height);
  const sink = new RowSink(header, wanted, budget);
  const rows = decodeRows(header, sink);
  // Interlacing adds less than two rows' filter and padding bytes to each row.
  const expected = (rowLength(header, header.width) + (header.isInterlaced ? 4 : 0)) * header.height;
  let row = rows.next().value;
  let filled = 0;
  for await (const chunk of inflated(deflatedPixels(bytes), expected)) {
    for (let at = 0; row && at < chunk.length; ) {
      const copied = chunk.copy(row, filled, at);
      at += copied;
      filled = (filled + copied) % row.length;
      if (filled === 0) row = rows.next().value;
    }
    if (!row) return convertToSrgb(sink.bitmap, profileOf(header));
  }
  throw new Error("the PNG is cut short");
}

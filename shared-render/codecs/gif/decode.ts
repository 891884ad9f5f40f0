/** Decodes a GIF's first frame. The usual library can loop forever on damaged codes, and prints to standard output. */
import type { Budget } from "../../limits.ts";
import type { Bitmap, TargetSize } from "../image.ts";
import { RowSink } from "../row-sink.ts";
import { type GifHeader, readGifHeader } from "./header.ts";

const MAX_CODE_BITS = 12;
const MAX_CODES = 1 << MAX_CODE_BITS;
// biome-ignore format: one table
const INTERLACED_PASSES = [[0, 8], [4, 8], [2, 4], [1, 2]];

function joinBlocks(bytes: Uint8Array, start: number): Uint8Array {
  const joined = new Uint8Array(bytes.length);
  let end = 0;
  for (let at = start; bytes[at] > 0; at += bytes[at] + 1) {
    const block = bytes.subarray(at + 1, at + 1 + bytes[at]);
    joined.set(block, end);
    end += block.length;
  }
  return joined.subarray(0, end);
}

/** Each code of the table is a stretch of earlier output. */
function expandCodes(data: Uint8Array, rootBits: number, count: number): Uint8Array {
  if (!(rootBits >= 1 && rootBits <= 8)) throw new Error("the GIF's pixel data is damaged");
  const indices = new Uint8Array(count);
  const [starts, lengths] = [new Int32Array(MAX_CODES), new Int32Array(MAX_CODES)];
  const clear = 1 << rootBits;
  let next = clear + 2;
  let previous = 0;
  for (let end = 0, bit = 0, bits = rootBits + 1; end < count; ) {
    const at = bit >>> 3;
    const code = ((data[at] | (data[at + 1] << 8) | (data[at + 2] << 16)) >> (bit & 7)) & ((1 << bits) - 1);
    bit += bits;
    if (bit > 8 * data.length || code === clear + 1) throw new Error("the GIF is cut short");
    if (code === clear) {
      [next, bits, previous] = [clear + 2, rootBits + 1, 0];
      continue;
    }
    if (previous > 0 && next < MAX_CODES) {
      starts[next] = end - previous;
      lengths[next++] = previous + 1;
    }
    if (next >= 1 << bits && bits < MAX_CODE_BITS) bits++;
    if (code >= next) throw new Error("the GIF's pixel data is damaged");
    previous = code < clear ? 1 : lengths[code];
    if (code < clear) indices[end] = code;
    else for (let i = 0, from = starts[code]; i < previous; i++) indices[end + i] = indices[from + i];
    end += previous;
  }
  return indices;
}

function colorsOf({ palette, transparentIndex }: GifHeader): Uint32Array {
  const colors = new Uint8Array(4 * 256);
  for (let index = 0; index < 256; index++) {
    if (index === transparentIndex) continue;
    colors.set(palette.subarray(3 * index, 3 * index + 3), 4 * index);
    colors[4 * index + 3] = 255;
  }
  return new Uint32Array(colors.buffer);
}

/** For each row of the frame, its place in the stored order. */
function storedRows({ height, isInterlaced }: GifHeader["frame"]): Int32Array {
  const rows = new Int32Array(height);
  let stored = 0;
  for (const [first, step] of isInterlaced ? INTERLACED_PASSES : [[0, 1]]) {
    for (let y = first; y < height; y += step) rows[y] = stored++;
  }
  return rows;
}

export function decodeGif(bytes: Uint8Array, wanted: TargetSize, budget: Budget): Bitmap {
  const header = readGifHeader(bytes);
  const { frame, dataStart } = header;
  const sink = new RowSink(header, wanted, budget);
  const indices = expandCodes(joinBlocks(bytes, dataStart + 1), bytes[dataStart], frame.width * frame.height);
  const colors = colorsOf(header);
  const rows = storedRows(frame);
  const words = new Uint32Array(sink.row.buffer);
  for (let y = -frame.top; y < header.height - frame.top; y++) {
    words.fill(0);
    if (y >= 0 && y < frame.height) {
      for (let x = 0, at = rows[y] * frame.width; x < frame.width; x++) words[frame.left + x] = colors[indices[at + x]];
    }
    sink.commit();
  }
  return sink.bitmap;
}

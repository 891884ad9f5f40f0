/**
 * A baseline JPEG encoder, with colour at half the resolution. The libraries in JavaScript gather their output in plain
 * arrays, which for a few photographs makes more garbage than a Worker has memory.
 */
import { ByteWriter } from "../../bytes.ts";
import type { Bitmap } from "../image.ts";
import { forwardDct } from "./dct.ts";
import { ZIGZAG } from "./plane.ts";
import { END_OF_IMAGE, HUFFMAN_TABLES, QUANTIZATION_TABLES, START_OF_SCAN } from "./segments.ts";

const START_OF_IMAGE = 0xd8;
const BASELINE_FRAME = 0xc0;
const END_OF_BLOCK = 0x00;
const SIXTEEN_ZEROS = 0xf0;
/** In zigzag order. Finer detail is kept more coarsely, at about the usual quality of 80. */
const STEPS = Uint8Array.from(ZIGZAG, ({ x, y }) => 4 + 3 * (x + y));
const POSITIONS = Uint8Array.from(ZIGZAG, ({ x, y }) => 8 * y + x);
/** Each has the weights of red, green and blue, an offset, and how many pixels on a side make one sample. */
const COMPONENTS = [
  [0.299, 0.587, 0.114, -128, 1],
  [-0.168736, -0.331264, 0.5, 0, 2],
  [0.5, -0.418688, -0.081312, 0, 2],
];
/** The pixels on a side of the unit that holds whole blocks of every component. */
const UNIT = 16;

/** `counts` says how many of the symbols have a code of each length. */
function huffmanTable(
  counts: number[],
  symbols: number[],
): { segment: number[]; codes: Uint32Array; lengths: Uint8Array } {
  const [codes, lengths] = [new Uint32Array(256), new Uint8Array(256)];
  let [code, next] = [0, 0];
  for (const [index, count] of counts.entries()) {
    for (const symbol of symbols.slice(next, next + count)) [codes[symbol], lengths[symbol]] = [code++, index + 1];
    [code, next] = [2 * code, next + count];
  }
  return { segment: [...counts, ...symbols], codes, lengths };
}

/** The standard's tables for brightness (Annex K.3), which serve for colour too. An AC symbol is a run and a size. */
const DC = huffmanTable([0, 1, 5, 1, 1, 1, 1, 1, 1, 0, 0, 0, 0, 0, 0, 0], [...Array(12).keys()]);
// biome-ignore format: one table
const COMMON_AC = [
  0x01, 0x02, 0x03, 0x00, 0x04, 0x11, 0x05, 0x12, 0x21, 0x31, 0x41, 0x06, 0x13, 0x51, 0x61, 0x07, 0x22, 0x71, 0x14,
  0x32, 0x81, 0x91, 0xa1, 0x08, 0x23, 0x42, 0xb1, 0xc1, 0x15, 0x52, 0xd1, 0xf0, 0x24, 0x33, 0x62, 0x72, 0x82,
];
const ALL_AC = [...Array(256).keys()].filter((symbol) => symbol % 16 >= 1 && symbol % 16 <= 10);
const AC = huffmanTable([0, 2, 1, 3, 3, 2, 4, 3, 5, 5, 4, 4, 0, 0, 1, 125], [...new Set([...COMMON_AC, ...ALL_AC])]);

class ScanWriter {
  readonly #out: ByteWriter;
  readonly #lastMeans = [0, 0, 0];
  #bits = 0;
  #count = 0;

  constructor(out: ByteWriter) {
    this.#out = out;
  }

  bits(bits: number, count: number): void {
    this.#bits = (this.#bits << count) | (bits & ((1 << count) - 1));
    for (this.#count += count; this.#count >= 8; this.#count -= 8) {
      const byte = (this.#bits >> (this.#count - 8)) & 0xff;
      this.#out.u8(byte);
      // Or it would begin a marker.
      if (byte === 0xff) this.#out.u8(0);
    }
  }

  #coefficient({ codes, lengths }: typeof DC, run: number, value: number): void {
    const size = 32 - Math.clz32(Math.abs(value));
    this.bits(codes[run + size], lengths[run + size]);
    this.bits(value < 0 ? value - 1 : value, size);
  }

  block(frequencies: Float64Array, component: number): void {
    const mean = Math.round(frequencies[0] / STEPS[0]) | 0;
    this.#coefficient(DC, 0, mean - this.#lastMeans[component]);
    this.#lastMeans[component] = mean;
    let zeros = 0;
    for (let order = 1; order < 64; order++, zeros++) {
      const value = Math.round(frequencies[POSITIONS[order]] / STEPS[order]) | 0;
      if (value === 0) continue;
      for (; zeros >= 16; zeros -= 16) this.#coefficient(AC, SIXTEEN_ZEROS, 0);
      this.#coefficient(AC, zeros << 4, value);
      zeros = -1;
    }
    if (zeros > 0) this.#coefficient(AC, END_OF_BLOCK, 0);
  }
}

/** Beyond the bitmap's edge, its last row and column repeat. */
function sampleBlock(
  { width, height, pixels }: Bitmap,
  left: number,
  top: number,
  component: number,
  block: Float64Array,
): void {
  const [red, green, blue, offset, side] = COMPONENTS[component];
  block.fill(offset);
  for (let y = 0; y < 8 * side; y++) {
    for (let x = 0; x < 8 * side; x++) {
      const at = 4 * (Math.min(top + y, height - 1) * width + Math.min(left + x, width - 1));
      const sample = red * pixels[at] + green * pixels[at + 1] + blue * pixels[at + 2];
      block[8 * ((y / side) | 0) + ((x / side) | 0)] += sample / (side * side);
    }
  }
}

/** Alpha is ignored. Neither side may be longer than 65,535. */
export function encodeJpeg(bitmap: Bitmap): Uint8Array {
  const { width, height } = bitmap;
  const out = new ByteWriter((width * height) >> 2).u8(0xff).u8(START_OF_IMAGE);
  const segment = (marker: number, data: number[]): ByteWriter =>
    out
      .u8(0xff)
      .u8(marker)
      .u16(data.length + 2)
      .bytes(Uint8Array.from(data));
  // A component is its number, how many blocks it has in a unit, and its tables.
  const layouts = COMPONENTS.flatMap((_, index) => [index + 1, index === 0 ? 0x22 : 0x11, 0]);
  segment(QUANTIZATION_TABLES, [0, ...STEPS]);
  segment(BASELINE_FRAME, [8, height >> 8, height, width >> 8, width, COMPONENTS.length, ...layouts]);
  segment(HUFFMAN_TABLES, [0x00, ...DC.segment, 0x10, ...AC.segment]);
  segment(START_OF_SCAN, [COMPONENTS.length, ...COMPONENTS.flatMap((_, index) => [index + 1, 0]), 0, 63, 0]);

  const scan = new ScanWriter(out);
  const block = new Float64Array(64);
  const write = (left: number, top: number, component: number): void => {
    sampleBlock(bitmap, left, top, component, block);
    forwardDct(block);
    scan.block(block, component);
  };
  for (let top = 0; top < height; top += UNIT) {
    for (let left = 0; left < width; left += UNIT) {
      for (let quarter = 0; quarter < 4; quarter++) write(left + 8 * (quarter & 1), top + 8 * (quarter >> 1), 0);
      write(left, top, 1);
      write(left, top, 2);
    }
  }
  scan.bits(0x7f, 7);
  return out.u8(0xff).u8(END_OF_IMAGE).finish();
}

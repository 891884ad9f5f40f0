/**
 * Encodes a picture as its rows come in, with a palette if one will do. Rows are left unfiltered: a drawing repeats few
 * exact colours, and every filter made our samples larger.
 */
import { RunCompressor, type Runs } from "../deflate/runs.ts";
import { assemblePng, type Chunk, type PngHeader } from "./assemble.ts";
import { Palette } from "./palette.ts";

/** Whole rows, as runs of one pixel value or palette index. */
interface Batch {
  values: Int32Array | Uint8Array;
  lengths: Uint16Array;
}

const BATCH_RUNS = 32_768;
/** Runs are held, at three bytes each, until the palette is known to do. */
const MAX_HELD_RUNS = 2_000_000;
/** The checksum of a longer run would not be exact. */
const MAX_RUN_BYTES = 900_000;
/** The byte that starts a row. Its value is no pixel's, since it has colour and no alpha. */
const NO_FILTER = 0x100;

function unpremultiply(pixel: number): number {
  const alpha = pixel >>> 24;
  if (alpha === 0 || alpha === 0xff) return pixel;
  const gain = 0xff / alpha;
  const red = Math.min(0xff, (pixel & 0xff) * gain + 0.5);
  const green = Math.min(0xff, ((pixel >> 8) & 0xff) * gain + 0.5);
  const blue = Math.min(0xff, ((pixel >> 16) & 0xff) * gain + 0.5);
  return red | (green << 8) | (blue << 16) | (alpha << 24);
}

/** Where the pixels that repeat the one at `start` end. A run is one pixel of an edge, or else long. */
function runEnd(pixels: Int32Array, start: number, end: number): number {
  const color = pixels[start];
  let at = start + 1;
  if (at === end || pixels[at] !== color) return at;
  for (; at + 4 <= end; at += 4) {
    if ((pixels[at] ^ color) | (pixels[at + 1] ^ color) | (pixels[at + 2] ^ color) | (pixels[at + 3] ^ color)) break;
  }
  while (at < end && pixels[at] === color) at++;
  return at;
}

export class RowEncoder {
  readonly #header: PngHeader;
  readonly #values: Int32Array;
  readonly #lengths: Uint16Array;
  #count = 0;
  /** Absent once it has overflowed, or too many runs have been held for it. */
  #palette: Palette | undefined = new Palette();
  readonly #held: Batch[] = [];
  #compressor: RunCompressor | undefined;
  #scanlines: Runs = { values: new Int32Array(0), starts: new Int32Array(0), count: 0 };
  readonly #data: Chunk[] = [];

  /** The width is at most 65,535. */
  constructor(header: PngHeader) {
    this.#header = header;
    this.#values = new Int32Array(BATCH_RUNS + header.width);
    this.#lengths = new Uint16Array(BATCH_RUNS + header.width);
  }

  /** Takes whole rows of premultiplied pixels. */
  add(pixels: Int32Array): void {
    const { width } = this.#header;
    for (let start = 0; start < pixels.length; start += width) {
      if (this.#count >= BATCH_RUNS) this.#endBatch();
      this.#addRow(pixels, start, start + width);
    }
  }

  finish(metadata: readonly Chunk[]): Uint8Array {
    this.#endBatch();
    const palette = this.#palette;
    for (const batch of this.#held.splice(0)) this.#compress(batch, 1);
    const data: Chunk[] = [...this.#data, ["IDAT", (this.#compressor as RunCompressor).finish()], ...metadata];
    if (!palette) return assemblePng(this.#header, data);
    return assemblePng({ ...this.#header, channels: 1 }, [...palette.chunks(this.#header.channels === 4), ...data]);
  }

  #addRow(pixels: Int32Array, start: number, end: number): void {
    const [values, lengths] = [this.#values, this.#lengths];
    let count = this.#count;
    for (let at = start; at < end; count++) {
      const next = runEnd(pixels, at, end);
      values[count] = unpremultiply(pixels[at]);
      lengths[count] = next - at;
      at = next;
    }
    this.#count = count;
  }

  #endBatch(): void {
    const [values, lengths] = [this.#values.subarray(0, this.#count), this.#lengths.subarray(0, this.#count)];
    this.#count = 0;
    const palette = this.#palette;
    const indexes = this.#held.length * BATCH_RUNS < MAX_HELD_RUNS ? palette?.indexesOf(values) : undefined;
    if (indexes) return void this.#held.push({ values: indexes, lengths: lengths.slice() });
    this.#palette = undefined;
    for (const batch of this.#held.splice(0)) {
      const colors = new Int32Array(batch.values).map((index) => (palette as Palette).colors[index]);
      this.#compress({ ...batch, values: colors }, this.#header.channels);
    }
    this.#compress({ values, lengths }, this.#header.channels);
  }

  #compress(batch: Batch, pixelSize: number): void {
    this.#compressor ??= new RunCompressor(pixelSize);
    this.#compressor.add(this.#toScanlines(batch, pixelSize));
    const written = this.#compressor.drain();
    if (written.length > 0) this.#data.push(["IDAT", written]);
  }

  /** With a palette, the byte that starts a row is like the first colour, so the background runs on through it. */
  #toScanlines({ values: pixels, lengths }: Batch, pixelSize: number): Runs {
    const room = pixels.length + Math.min(pixels.length, this.#header.height) + 1;
    if (this.#scanlines.values.length < room)
      this.#scanlines = { values: new Int32Array(room), starts: new Int32Array(room), count: 0 };
    const { values, starts } = this.#scanlines;
    const { width } = this.#header;
    const rowStart = pixelSize === 1 ? 0 : NO_FILTER;
    let count = 0;
    let size = 0;
    for (let at = 0, column = 0; at < pixels.length; at++) {
      if (column === 0) {
        if (count === 0 || values[count - 1] !== rowStart || size - starts[count - 1] > MAX_RUN_BYTES) {
          values[count] = rowStart;
          starts[count++] = size;
        }
        size++;
      }
      if (values[count - 1] !== pixels[at]) {
        values[count] = pixels[at];
        starts[count++] = size;
      }
      size += lengths[at] * pixelSize;
      column = column + lengths[at] < width ? column + lengths[at] : 0;
      starts[count] = size;
    }
    return { values, starts, count };
  }
}

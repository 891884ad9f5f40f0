/**
 * Compresses runs of equal pixels into a zlib stream (RFC 1950). A drawing is nearly all background, which zlib itself
 * would have to be given, and to search, byte by byte. Here a run costs the same whatever its length.
 */
import { ByteWriter } from "../../bytes.ts";
import { BlockWriter, MAX_DISTANCE, MAX_MATCH, MIN_MATCH } from "./blocks.ts";

export interface Runs {
  /** The bytes of each run's pixel, the first in the lowest bits. */
  values: Int32Array;
  /** Where each run starts, in bytes, and then where the last ends. A run that is shorter than a pixel is a byte of 0. */
  starts: Int32Array;
  count: number;
}

/** Deflate with a window of 32 KiB. */
const ZLIB_HEADER = 0x7801;
const ADLER_MODULUS = 65_521;
/** The sums are reduced only when they near the end of what a double holds exactly. */
const MAX_SUM = 1e9;
const MAX_SUM_OF_SUMS = 1e15;
const HASH_BITS = 13;

/** How many bytes from the start of `run` repeat those from the start of `other`. */
function matchLength({ values, starts, count }: Runs, run: number, other: number): number {
  const start = starts[run];
  const distance = start - starts[other];
  let length = 0;
  for (let ours = run, theirs = other; ours < count && values[ours] === values[theirs]; ours++, theirs++) {
    const theirEnd = starts[theirs + 1] + distance;
    length = Math.min(starts[ours + 1], theirEnd) - start;
    if (starts[ours + 1] !== theirEnd || length >= MAX_MATCH) break;
  }
  return Math.min(length, MAX_MATCH);
}

export class RunCompressor {
  readonly #out = new ByteWriter(1 << 14).u16(ZLIB_HEADER);
  readonly #blocks = new BlockWriter(this.#out);
  readonly #pixelSize: number;
  /** Adler-32's two sums. */
  readonly #sums = Float64Array.of(1, 0);
  /** The latest run with each hash. */
  readonly #latest = new Int32Array(1 << HASH_BITS);

  /** `pixelSize` is in bytes. */
  constructor(pixelSize: number) {
    this.#pixelSize = pixelSize;
  }

  /** No run may have over a million pixels. Matches do not reach back into earlier calls. */
  add(runs: Runs): void {
    this.#addToChecksum(runs);
    const { values, starts, count } = runs;
    const latest = this.#latest.fill(-1);
    /** All bytes before this have been written. */
    let done = 0;
    for (let run = 0; run < count; run++) {
      const start = starts[run];
      const end = starts[run + 1];
      const key = (Math.imul(values[run], 0x2c1b3c6d) + Math.imul(values[run + 1], 0x297a2d39) + end - start) | 0;
      const hash = Math.imul(key ^ (key >>> 15), 0x9e3779b1) >>> (32 - HASH_BITS);
      const other = latest[hash];
      latest[hash] = run;
      if (done === start && other >= 0 && start - starts[other] <= MAX_DISTANCE) {
        const length = matchLength(runs, run, other);
        if (length >= MIN_MATCH) {
          this.#blocks.match(length, start - starts[other]);
          done += length;
        }
      }
      if (done < end) {
        this.#writeRun(values[run], done - start, end - start);
        done = end;
      }
    }
  }

  /** Takes what has been written so far. */
  drain(): Uint8Array {
    return this.#out.drain().slice();
  }

  finish(): Uint8Array {
    this.#blocks.finish();
    return this.#out
      .u16(this.#sums[1] % ADLER_MODULUS)
      .u16(this.#sums[0] % ADLER_MODULUS)
      .drain();
  }

  /** Writes a run from its byte `from` on: its first pixel as it is, and the rest as copies of the pixel before. */
  #writeRun(value: number, from: number, size: number): void {
    const pixelSize = this.#pixelSize;
    const blocks = this.#blocks;
    let at = Math.max(from, Math.min(pixelSize, size));
    if (from < at) blocks.literals(value >> (8 * from), at - from);
    for (; size - at >= MIN_MATCH; at += MAX_MATCH) blocks.match(Math.min(size - at, MAX_MATCH), pixelSize);
    for (; at < size; at++) blocks.literals(value >> (8 * (at % pixelSize)), 1);
  }

  #addToChecksum({ values, starts, count }: Runs): void {
    const pixelSize = this.#pixelSize;
    const mask = (-1 >>> (32 - 8 * pixelSize)) | 0;
    let sum = this.#sums[0];
    let sumOfSums = this.#sums[1];
    for (let run = 0; run < count; run++) {
      const size = starts[run + 1] - starts[run];
      const value = size < pixelSize ? 0 : values[run] & mask;
      // Both sums for one pixel, and from those the sums for all.
      const first = value & 0xff;
      const second = first + ((value >> 8) & 0xff);
      const third = second + ((value >> 16) & 0xff);
      const own = third + (value >>> 24);
      const ownSums = first + second + third + (pixelSize - 3) * own;
      const pixels = size / pixelSize;
      sumOfSums += size * sum + pixels * ownSums + 0.5 * own * size * (pixels - 1);
      sum += pixels * own;
      if (sum > MAX_SUM) sum %= ADLER_MODULUS;
      if (sumOfSums > MAX_SUM_OF_SUMS) sumOfSums %= ADLER_MODULUS;
    }
    this.#sums[0] = sum % ADLER_MODULUS;
    this.#sums[1] = sumOfSums % ADLER_MODULUS;
  }
}

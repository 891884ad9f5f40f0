/** Writes literals and matches as deflate blocks with their own Huffman codes (RFC 1951, 3.2.5 and 3.2.7). */
import type { ByteWriter } from "../../bytes.ts";
import { type HuffmanCode, huffmanCode } from "./huffman.ts";

export const MIN_MATCH = 3;
export const MAX_MATCH = 258;
export const MAX_DISTANCE = 32_768;

const MAX_BLOCK_TOKENS = 16_384;
const END_OF_BLOCK = 256;
const FIRST_LENGTH_SYMBOL = 257;
const LITERAL_SYMBOLS = 286;
const DISTANCE_SYMBOLS = 30;
const MAX_CODE_LENGTH = 15;
const DYNAMIC_BLOCK = 2;
/** The header has a code of its own, for the lengths of the other two. */
const HEADER_ORDER = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];
const MAX_HEADER_CODE_LENGTH = 7;
const ZERO_RUNS = [
  { symbol: 18, least: 11, extraBits: 7 },
  { symbol: 17, least: 3, extraBits: 3 },
];

/** Lengths and distances are coded as floating-point numbers are: a symbol for the top bits, and the rest as they are. */
function extraBitsOf(value: number, topBits: number): number {
  return Math.max(32 - Math.clz32(value) - topBits, 0);
}

function lengthSymbol(length: number): number {
  if (length === MAX_MATCH) return LITERAL_SYMBOLS - 1;
  const extraBits = extraBitsOf(length - MIN_MATCH, 3);
  return FIRST_LENGTH_SYMBOL + 4 * extraBits + ((length - MIN_MATCH) >> extraBits);
}

function distanceSymbol(distance: number): number {
  const extraBits = extraBitsOf(distance - 1, 2);
  return 2 * extraBits + ((distance - 1) >> extraBits);
}

export class BlockWriter {
  readonly #out: ByteWriter;
  /** A literal byte, or a match's distance above nine bits of its length. */
  readonly #tokens = new Int32Array(MAX_BLOCK_TOKENS);
  readonly #literalCounts = new Int32Array(LITERAL_SYMBOLS);
  readonly #distanceCounts = new Int32Array(DISTANCE_SYMBOLS);
  #tokenCount = 0;
  /** A block's output. A token takes at most 48 bits, and the header a few hundred words. */
  readonly #words = new Uint16Array(3 * MAX_BLOCK_TOKENS + 512);
  #wordCount = 0;
  #bits = 0;
  #bitCount = 0;

  constructor(out: ByteWriter) {
    this.#out = out;
  }

  literal(byte: number): void {
    this.#literalCounts[byte]++;
    this.#add(byte);
  }

  match(length: number, distance: number): void {
    this.#literalCounts[lengthSymbol(length)]++;
    this.#distanceCounts[distanceSymbol(distance)]++;
    this.#add((distance << 9) | length);
  }

  finish(): void {
    this.#writeBlock(true);
    for (let bit = 0; bit < this.#bitCount; bit += 8) this.#out.u8(this.#bits >> bit);
  }

  #add(token: number): void {
    this.#tokens[this.#tokenCount++] = token;
    if (this.#tokenCount === MAX_BLOCK_TOKENS) this.#writeBlock(false);
  }

  /** Writes the lowest `count` bits. */
  #write(value: number, count: number): void {
    this.#bits |= (value & ((1 << count) - 1)) << this.#bitCount;
    this.#bitCount += count;
    if (this.#bitCount < 16) return;
    this.#words[this.#wordCount++] = this.#bits;
    this.#bits >>= 16;
    this.#bitCount -= 16;
  }

  #writeSymbol({ codes, lengths }: HuffmanCode, symbol: number): void {
    this.#write(codes[symbol], lengths[symbol]);
  }

  #writeCodeLengths(lengths: readonly number[]): void {
    const counts = new Int32Array(HEADER_ORDER.length);
    const entries: [symbol: number, extra: number, extraBits: number][] = [];
    for (let at = 0; at < lengths.length; ) {
      let zeros = 0;
      while (lengths[at + zeros] === 0 && zeros < 138) zeros++;
      const run = ZERO_RUNS.find(({ least }) => zeros >= least);
      entries.push(run ? [run.symbol, zeros - run.least, run.extraBits] : [lengths[at], 0, 0]);
      counts[run?.symbol ?? lengths[at]]++;
      at += run ? zeros : 1;
    }
    const code = huffmanCode(counts, MAX_HEADER_CODE_LENGTH);
    this.#write(HEADER_ORDER.length - 4, 4);
    for (const symbol of HEADER_ORDER) this.#write(code.lengths[symbol], 3);
    for (const [symbol, extra, extraBits] of entries) {
      this.#writeSymbol(code, symbol);
      this.#write(extra, extraBits);
    }
  }

  #writeBlock(isLast: boolean): void {
    this.#literalCounts[END_OF_BLOCK]++;
    const literals = huffmanCode(this.#literalCounts, MAX_CODE_LENGTH);
    const distances = huffmanCode(this.#distanceCounts, MAX_CODE_LENGTH);
    this.#write(Number(isLast), 1);
    this.#write(DYNAMIC_BLOCK, 2);
    this.#write(LITERAL_SYMBOLS - FIRST_LENGTH_SYMBOL, 5);
    this.#write(DISTANCE_SYMBOLS - 1, 5);
    this.#writeCodeLengths([...literals.lengths, ...distances.lengths]);
    for (let at = 0; at < this.#tokenCount; at++) {
      const distance = this.#tokens[at] >> 9;
      const value = this.#tokens[at] & 0x1ff;
      this.#writeSymbol(literals, distance === 0 ? value : lengthSymbol(value));
      if (distance === 0) continue;
      if (value < MAX_MATCH) this.#write(value - MIN_MATCH, extraBitsOf(value - MIN_MATCH, 3));
      this.#writeSymbol(distances, distanceSymbol(distance));
      this.#write(distance - 1, extraBitsOf(distance - 1, 2));
    }
    this.#writeSymbol(literals, END_OF_BLOCK);
    this.#out.bytes(new Uint8Array(this.#words.buffer, 0, 2 * this.#wordCount));
    this.#wordCount = 0;
    this.#tokenCount = 0;
    this.#literalCounts.fill(0);
    this.#distanceCounts.fill(0);
  }
}

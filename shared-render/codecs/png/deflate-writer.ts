/** Writes literals and matches as the blocks of a zlib stream (RFC 1950 and 1951). The caller finds the matches. */
import { ByteWriter } from "../../bytes.ts";
import { type HuffmanCode, huffmanCode } from "./huffman-codes.ts";

export const MIN_MATCH = 3;
export const MAX_MATCH = 258;
export const MAX_DISTANCE = 32_768;

const ZLIB_HEADER = Uint8Array.of(0x78, 0x01);
const BLOCK_TOKENS = 1 << 14;
const DYNAMIC_CODES = 2;
const END_OF_BLOCK = 256;
const FIRST_LENGTH = 257;
const LITERALS_AND_LENGTHS = 286;
const DISTANCES = 30;
const MAX_CODE_LENGTH = 15;
const MAX_HEADER_CODE_LENGTH = 7;
const HEADER_CODE_ORDER = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];
/** No token takes more, and no block's header takes more than this many tokens. */
const MAX_TOKEN_BYTES = 6;
const HEADER_TOKENS = 64;

/** Lengths and distances are written like floats: a symbol for the size and the top bits, then the rest as they are. */
function extraBitsOf(offset: number, topBits: number): number {
  return Math.max(32 - Math.clz32(offset) - topBits, 0);
}

function lengthSymbol(length: number): number {
  if (length === MAX_MATCH) return LITERALS_AND_LENGTHS - 1;
  const extra = extraBitsOf(length - MIN_MATCH, 3);
  return FIRST_LENGTH + 4 * extra + ((length - MIN_MATCH) >> extra);
}

function distanceSymbol(distance: number): number {
  const extra = extraBitsOf(distance - 1, 2);
  return 2 * extra + ((distance - 1) >> extra);
}

export class DeflateWriter {
  readonly #blocks: Uint8Array[] = [ZLIB_HEADER];
  /** A byte, or a length with a distance in the upper half. */
  readonly #tokens = new Int32Array(BLOCK_TOKENS);
  readonly #symbolCounts = new Uint32Array(LITERALS_AND_LENGTHS);
  readonly #distanceCounts = new Uint32Array(DISTANCES);
  readonly #bytes = new Uint8Array((BLOCK_TOKENS + HEADER_TOKENS) * MAX_TOKEN_BYTES);
  #tokenCount = 0;
  #byteCount = 0;
  #pending = 0;
  #pendingBits = 0;

  literal(byte: number): void {
    this.#symbolCounts[byte]++;
    this.#add(byte);
  }

  match(length: number, distance: number): void {
    this.#symbolCounts[lengthSymbol(length)]++;
    this.#distanceCounts[distanceSymbol(distance)]++;
    this.#add((distance << 9) | length);
  }

  /** Gives the stream in pieces. `checksum` is the Adler-32 of what it stands for. */
  finish(checksum: number): Uint8Array[] {
    this.#writeBlock(true);
    return [...this.#blocks, new ByteWriter(4).u32(checksum).finish()];
  }

  #add(token: number): void {
    this.#tokens[this.#tokenCount++] = token;
    if (this.#tokenCount === BLOCK_TOKENS) this.#writeBlock(false);
  }

  /** Writes the lowest `count` bits of a number. */
  #write(value: number, count: number): void {
    let pending = this.#pending | ((value & ((1 << count) - 1)) << this.#pendingBits);
    let bits = this.#pendingBits + count;
    for (; bits >= 8; bits -= 8, pending >>= 8) this.#bytes[this.#byteCount++] = pending;
    this.#pending = pending;
    this.#pendingBits = bits;
  }

  #writeSymbol({ bits, lengths }: HuffmanCode, symbol: number): void {
    this.#write(bits[symbol], lengths[symbol]);
  }

  #writeHeader(isLast: boolean, codeLengths: readonly number[]): void {
    this.#write(Number(isLast), 1);
    this.#write(DYNAMIC_CODES, 2);
    this.#write(LITERALS_AND_LENGTHS - FIRST_LENGTH, 5);
    this.#write(DISTANCES - 1, 5);
    this.#write(HEADER_CODE_ORDER.length - 4, 4);
    const counts = new Uint32Array(HEADER_CODE_ORDER.length);
    for (const length of codeLengths) counts[length]++;
    const code = huffmanCode(counts, MAX_HEADER_CODE_LENGTH);
    for (const symbol of HEADER_CODE_ORDER) this.#write(code.lengths[symbol], 3);
    for (const length of codeLengths) this.#writeSymbol(code, length);
  }

  #writeBlock(isLast: boolean): void {
    this.#symbolCounts[END_OF_BLOCK] = 1;
    const symbols = huffmanCode(this.#symbolCounts, MAX_CODE_LENGTH);
    const distances = huffmanCode(this.#distanceCounts, MAX_CODE_LENGTH);
    this.#writeHeader(isLast, [...symbols.lengths, ...distances.lengths]);
    for (let at = 0; at < this.#tokenCount; at++) {
      const distance = this.#tokens[at] >> 9;
      const length = this.#tokens[at] & 511;
      this.#writeSymbol(symbols, distance === 0 ? length : lengthSymbol(length));
      if (distance === 0) continue;
      if (length < MAX_MATCH) this.#write(length - MIN_MATCH, extraBitsOf(length - MIN_MATCH, 3));
      this.#writeSymbol(distances, distanceSymbol(distance));
      this.#write(distance - 1, extraBitsOf(distance - 1, 2));
    }
    this.#writeSymbol(symbols, END_OF_BLOCK);
    if (isLast) this.#write(0, 7);
    this.#blocks.push(this.#bytes.slice(0, this.#byteCount));
    this.#symbolCounts.fill(0);
    this.#distanceCounts.fill(0);
    this.#tokenCount = 0;
    this.#byteCount = 0;
  }
}

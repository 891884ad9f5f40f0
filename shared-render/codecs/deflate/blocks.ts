/** Writes literals and matches as deflate blocks with their own Huffman codes (RFC 1951, 3.2.5 and 3.2.7). */
import { type ByteWriter, concatenate, viewOf } from "../../bytes.ts";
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
const MAX_ZERO_RUN = 138;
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

/** A token is a literal byte, or `FIRST_MATCH` plus a match's length beyond the least. A match's distance is above it. */
const FIRST_MATCH = 256;
const TOKEN_BITS = 9;
const TOKEN_KINDS = 1 << TOKEN_BITS;
const SYMBOLS = Uint16Array.from({ length: TOKEN_KINDS }, (_, token) =>
  token < FIRST_MATCH ? token : lengthSymbol(token - FIRST_MATCH + MIN_MATCH),
);
/** A token takes at most six bytes, and a header a few hundred. Blocks are written one at a time, so all share this. */
const blockBytes = new Uint8Array(6 * MAX_BLOCK_TOKENS + 1024);
const blockView = viewOf(blockBytes);

/** Puts the lowest `count` bits, at most 24, into the block, which has `at` bits. Gives how many it then has. */
function put(at: number, value: number, count: number): number {
  const kept = blockBytes[at >> 3] & ((1 << (at & 7)) - 1);
  blockView.setInt32(at >> 3, kept | (value << (at & 7)), true);
  return at + count;
}

function putCodeLengths(start: number, lengths: Uint8Array): number {
  const counts = new Int32Array(HEADER_ORDER.length);
  const entries: { symbol: number; extra: number; extraBits: number }[] = [];
  for (let index = 0; index < lengths.length; ) {
    let zeros = 0;
    while (index + zeros < lengths.length && lengths[index + zeros] === 0 && zeros < MAX_ZERO_RUN) zeros++;
    const run = zeros === 0 ? undefined : ZERO_RUNS.find(({ least }) => zeros >= least);
    const symbol = run?.symbol ?? lengths[index];
    entries.push({ symbol, extra: run ? zeros - run.least : 0, extraBits: run?.extraBits ?? 0 });
    counts[symbol]++;
    index += run ? zeros : 1;
  }
  const code = huffmanCode(counts, MAX_HEADER_CODE_LENGTH);
  let at = put(start, HEADER_ORDER.length - 4, 4);
  for (const symbol of HEADER_ORDER) at = put(at, code.lengths[symbol], 3);
  for (const { symbol, extra, extraBits } of entries)
    at = put(put(at, code.codes[symbol], code.lengths[symbol]), extra, extraBits);
  return at;
}

function putTokens(start: number, tokens: Int32Array, literals: HuffmanCode, distances: HuffmanCode): number {
  const { codes, lengths } = literals;
  let at = start;
  for (let index = 0; index < tokens.length; index++) {
    const token = tokens[index];
    if (token < FIRST_MATCH) {
      at = put(at, codes[token], lengths[token]);
      continue;
    }
    const symbol = SYMBOLS[token % TOKEN_KINDS];
    const length = token & 0xff;
    const extraBits = symbol === LITERAL_SYMBOLS - 1 ? 0 : extraBitsOf(length, 3);
    at = put(at, codes[symbol] | (length << lengths[symbol]), lengths[symbol] + extraBits);
    const distance = token >> TOKEN_BITS;
    const far = distanceSymbol(distance);
    at = put(put(at, distances.codes[far], distances.lengths[far]), distance - 1, extraBitsOf(distance - 1, 2));
  }
  return at;
}

export class BlockWriter {
  readonly #out: ByteWriter;
  readonly #tokens = new Int32Array(MAX_BLOCK_TOKENS);
  readonly #literalCounts = new Int32Array(LITERAL_SYMBOLS);
  readonly #distanceCounts = new Int32Array(DISTANCE_SYMBOLS);
  #tokenCount = 0;
  /** The start of a byte that the last block left unfinished. */
  #bits = 0;
  #bitCount = 0;

  constructor(out: ByteWriter) {
    this.#out = out;
  }

  /** Writes `count` bytes of `bytes`, from the lowest. */
  literals(bytes: number, count: number): void {
    if (this.#tokenCount + count > MAX_BLOCK_TOKENS) this.#writeBlock(false);
    for (let index = 0; index < count; index++) {
      const byte = (bytes >> (8 * index)) & 0xff;
      this.#tokens[this.#tokenCount + index] = byte;
      this.#literalCounts[byte]++;
    }
    this.#tokenCount += count;
  }

  match(length: number, distance: number): void {
    if (this.#tokenCount === MAX_BLOCK_TOKENS) this.#writeBlock(false);
    const token = FIRST_MATCH + length - MIN_MATCH;
    this.#tokens[this.#tokenCount++] = (distance << TOKEN_BITS) | token;
    this.#literalCounts[SYMBOLS[token]]++;
    this.#distanceCounts[distanceSymbol(distance)]++;
  }

  finish(): void {
    this.#writeBlock(true);
    if (this.#bitCount > 0) this.#out.u8(this.#bits);
  }

  #writeBlock(isLast: boolean): void {
    this.#literalCounts[END_OF_BLOCK]++;
    const literals = huffmanCode(this.#literalCounts, MAX_CODE_LENGTH);
    const distances = huffmanCode(this.#distanceCounts, MAX_CODE_LENGTH);
    let at = put(0, this.#bits, this.#bitCount);
    at = put(at, Number(isLast), 1);
    at = put(at, DYNAMIC_BLOCK, 2);
    at = put(at, LITERAL_SYMBOLS - FIRST_LENGTH_SYMBOL, 5);
    at = put(at, DISTANCE_SYMBOLS - 1, 5);
    at = putCodeLengths(at, concatenate([literals.lengths, distances.lengths]));
    at = putTokens(at, this.#tokens.subarray(0, this.#tokenCount), literals, distances);
    at = put(at, literals.codes[END_OF_BLOCK], literals.lengths[END_OF_BLOCK]);
    this.#out.bytes(blockBytes.subarray(0, at >> 3));
    this.#bits = blockBytes[at >> 3];
    this.#bitCount = at & 7;
    this.#tokenCount = 0;
    this.#literalCounts.fill(0);
    this.#distanceCounts.fill(0);
  }
}

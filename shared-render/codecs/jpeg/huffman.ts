import { isRestart } from "./segments.ts";

const QUICK_BITS = 9;
const MAX_CODE_LENGTH = 16;
/** The reader looks ahead by less than this many bytes, so more than this past the end means missing data. */
const MAX_PADDING = 8;

export function damagedJpeg(): Error {
  return new Error("the JPEG's pixel data is damaged or cut short");
}

export class HuffmanTable {
  /** By the next `QUICK_BITS` bits: a short code's length in the high byte, and its symbol in the low. */
  readonly quick = new Uint16Array(1 << QUICK_BITS);
  /** By length: the first code that is too high, and what takes a code to its symbol's index. */
  readonly limits = new Int32Array(MAX_CODE_LENGTH + 1);
  readonly offsets = new Int32Array(MAX_CODE_LENGTH + 1);
  readonly symbols: Uint8Array;

  /** `definition` begins with the number of codes of each length. */
  constructor(definition: Uint8Array) {
    let index = 0;
    for (let length = 1, code = 0; length <= MAX_CODE_LENGTH; length++, code <<= 1) {
      this.offsets[length] = index - code;
      for (let left = definition[length - 1]; left > 0; left--, code++, index++) {
        const spare = QUICK_BITS - length;
        if (spare >= 0)
          this.quick.fill((length << 8) | definition[MAX_CODE_LENGTH + index], code << spare, (code + 1) << spare);
      }
      if (code > 1 << length) throw damagedJpeg();
      this.limits[length] = code;
    }
    if (MAX_CODE_LENGTH + index > definition.length) throw damagedJpeg();
    this.symbols = definition.subarray(MAX_CODE_LENGTH, MAX_CODE_LENGTH + index);
  }
}

/** Reads the coded data of a scan. */
export class BitReader {
  readonly #bytes: Uint8Array;
  #at: number;
  #buffer = 0;
  #count = 0;
  #padding = 0;

  constructor(bytes: Uint8Array, start: number) {
    this.#bytes = bytes;
    this.#at = start;
  }

  /** Buffers at least 16 bits, and few enough to stay a small integer. Zeros stand in after a marker. */
  #fill(): void {
    const bytes = this.#bytes;
    for (; this.#count < MAX_CODE_LENGTH; this.#count += 8) {
      let byte = 0;
      if (this.#at < bytes.length && (bytes[this.#at] !== 0xff || bytes[this.#at + 1] === 0)) {
        byte = bytes[this.#at];
        this.#at += byte === 0xff ? 2 : 1;
      } else if (++this.#padding > MAX_PADDING) throw damagedJpeg();
      this.#buffer = ((this.#buffer & 0xffff) << 8) | byte;
    }
  }

  bits(count: number): number {
    if (this.#count < count) this.#fill();
    this.#count -= count;
    return (this.#buffer >> this.#count) & ((1 << count) - 1);
  }

  /** A number of `size` bits, whose lower half of values are the negative ones. */
  signed(size: number): number {
    const value = this.bits(size);
    return value < (1 << size) >> 1 ? value - (1 << size) + 1 : value;
  }

  symbol(table: HuffmanTable): number {
    if (this.#count < MAX_CODE_LENGTH) this.#fill();
    const entry = table.quick[(this.#buffer >> (this.#count - QUICK_BITS)) & ((1 << QUICK_BITS) - 1)];
    if (entry === 0) return this.#longSymbol(table);
    this.#count -= entry >> 8;
    return entry & 0xff;
  }

  #longSymbol({ limits, offsets, symbols }: HuffmanTable): number {
    for (let length = QUICK_BITS + 1; length <= MAX_CODE_LENGTH; length++) {
      const code = (this.#buffer >> (this.#count - length)) & ((1 << length) - 1);
      if (code >= limits[length]) continue;
      this.#count -= length;
      return symbols[offsets[length] + code];
    }
    throw damagedJpeg();
  }

  /** Moves past the next restart marker. */
  restart(): void {
    const bytes = this.#bytes;
    let at = this.#at;
    while (at < bytes.length && (bytes[at] !== 0xff || bytes[at + 1] === 0 || bytes[at + 1] === 0xff)) at++;
    if (!isRestart(bytes[at + 1])) throw damagedJpeg();
    this.#at = at + 2;
    this.#count = 0;
    this.#padding = 0;
  }
}

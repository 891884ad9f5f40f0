import { Buffer } from "node:buffer";

/** A multiple of three, so that pieces of base64 join without padding. */
const BASE64_PIECE = 3 << 16;
const encoder = new TextEncoder();
const ZERO = 0x30;
const MINUS = 0x2d;
const POINT = 0x2e;
const MAX_SMALL_INTEGER = 0x3fffffff;
export const POWERS_OF_TEN = [1, 10, 100, 1000, 10_000, 100_000];
/** No number that `decimal` writes is longer. */
const MAX_NUMBER_LENGTH = 32;

/** Long output is drained in parts of about this size, since a buffer that keeps doubling takes four times its room. */
export const MAX_PART_BYTES = 1_000_000;

/** A growing buffer for text and big-endian binary. Numbers go straight to bytes, with no string in between. */
export class ByteWriter {
  #bytes: Uint8Array<ArrayBuffer>;
  #length = 0;

  constructor(capacity: number = 1024) {
    this.#bytes = new Uint8Array(capacity);
  }

  get length(): number {
    return this.#length;
  }

  #reserve(count: number): void {
    if (this.#length + count <= this.#bytes.length) return;
    const larger = new Uint8Array(Math.max(this.#length + count, this.#bytes.length * 2));
    larger.set(this.finish());
    this.#bytes = larger;
  }

  u8(value: number): this {
    this.#reserve(1);
    this.#bytes[this.#length++] = value;
    return this;
  }

  u16(value: number): this {
    return this.u8(value >> 8).u8(value);
  }

  u16s(values: readonly number[]): this {
    this.#reserve(2 * values.length);
    for (let index = 0; index < values.length; index++) {
      this.#bytes[this.#length++] = values[index] >> 8;
      this.#bytes[this.#length++] = values[index];
    }
    return this;
  }

  u32(value: number): this {
    return this.u16(value >>> 16).u16(value);
  }

  bytes(bytes: Uint8Array): this {
    this.#reserve(bytes.length);
    this.#bytes.set(bytes, this.#length);
    this.#length += bytes.length;
    return this;
  }

  base64(bytes: Uint8Array): this {
    this.#reserve(base64Length(bytes));
    const source = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    const target = Buffer.from(this.#bytes.buffer);
    for (let at = 0; at < bytes.length; at += BASE64_PIECE) {
      this.#length += target.write(source.toString("base64", at, at + BASE64_PIECE), this.#length, "latin1");
    }
    return this;
  }

  /** Writes UTF-8. */
  text(text: string): this {
    this.#reserve(text.length);
    const bytes = this.#bytes;
    let at = this.#length;
    for (let i = 0; i < text.length; i++) {
      const code = text.charCodeAt(i);
      if (code > 0x7f) return this.bytes(encoder.encode(text));
      bytes[at++] = code;
    }
    this.#length = at;
    return this;
  }

  /** Writes the whole number `units` divided by 10^`decimals`, as briefly as SVG and PDF allow: `-.5`, `12`. */
  decimal(units: number, decimals: number): this {
    if (Math.abs(units) > MAX_SMALL_INTEGER) return this.text(String(Math.round(units / POWERS_OF_TEN[decimals])));
    this.#reserve(MAX_NUMBER_LENGTH);
    const bytes = this.#bytes;
    let at = this.#length;
    let rest = units | 0;
    if (rest < 0) {
      bytes[at++] = MINUS;
      rest = -rest;
    }
    let places = decimals;
    for (; places > 0 && rest % 10 === 0; places--) rest = (rest / 10) | 0;
    let digits = 1;
    for (let limit = 10; limit <= rest; limit *= 10) digits++;
    at += places === 0 ? digits : Math.max(digits, places) + 1;
    const end = at;
    for (let place = places; place > 0; place--, rest = (rest / 10) | 0) bytes[--at] = ZERO + (rest % 10);
    if (places > 0) bytes[--at] = POINT;
    for (let digit = digits - places; digit > 0; digit--, rest = (rest / 10) | 0) bytes[--at] = ZERO + (rest % 10);
    this.#length = end;
    return this;
  }

  /** Writes `value` rounded to at most five decimals. */
  number(value: number, decimals: number): this {
    return this.decimal(Math.round(value * POWERS_OF_TEN[decimals]), decimals);
  }

  alignTo(size: number): this {
    while (this.#length % size !== 0) this.u8(0);
    return this;
  }

  /** Gives what has been written, which is valid until the next write, and starts again in the same memory. */
  drain(): Uint8Array<ArrayBuffer> {
    const bytes = this.finish();
    this.#length = 0;
    return bytes;
  }

  finish(): Uint8Array<ArrayBuffer> {
    return this.#bytes.subarray(0, this.#length);
  }
}

/** Bytes, ASCII text, or bytes to be written in base64. */
export type Piece = Uint8Array | string | { base64: Uint8Array };

function base64Length({ length }: Uint8Array): number {
  return 4 * Math.ceil(length / 3);
}

/** Joins pieces in a buffer of exactly their length. */
export function concatenate(pieces: readonly Piece[]): Uint8Array<ArrayBuffer> {
  const lengths = pieces.map((piece) =>
    typeof piece === "object" && "base64" in piece ? base64Length(piece.base64) : piece.length,
  );
  const all = new ByteWriter(lengths.reduce((sum, length) => sum + length, 0));
  for (const piece of pieces) {
    if (typeof piece === "string") all.text(piece);
    else if ("base64" in piece) all.base64(piece.base64);
    else all.bytes(piece);
  }
  return all.finish();
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

import { viewOf } from "../../bytes.ts";

/** Reads big-endian numbers in turn. Reading past the end throws a `RangeError`. */
export class Cursor {
  readonly view: DataView;
  at: number;
  readonly #bytes: Uint8Array;

  constructor(bytes: Uint8Array, at: number = 0) {
    this.#bytes = bytes;
    this.view = viewOf(bytes);
    this.at = at;
  }

  get isAtEnd(): boolean {
    return this.at >= this.#bytes.length;
  }

  u8(): number {
    return this.view.getUint8(this.at++);
  }

  u16(): number {
    return this.uint(2);
  }

  i16(): number {
    return (this.uint(2) << 16) >> 16;
  }

  uint(size: number): number {
    let value = 0;
    for (let left = size; left > 0; left--) value = 256 * value + this.u8();
    return value;
  }

  take(length: number): Uint8Array {
    if (!(length >= 0 && this.at + length <= this.#bytes.length)) throw new RangeError("The data ends too soon.");
    this.at += length;
    return this.#bytes.subarray(this.at - length, this.at);
  }
}

/** Reads lz-string's base64 format. The library itself cannot cap its output, which grows with the input squared. */
import { Buffer } from "node:buffer";
import { RenderError } from "../errors.ts";
import { inputTooLarge, type Limits } from "../limits.ts";

/** Codes 0 and 1 bring a new character of 8 or 16 bits. */
const WIDE_CHARACTER = 1;
const END = 2;
const FIRST_PHRASE = 3;

function damaged(): RenderError {
  return new RenderError("bad-input", "The compressed Obsidian drawing is damaged or cut short.");
}

/** Codes are stored with their lowest bit first, but base64 fills a byte from the top. */
const REVERSED = Uint8Array.from({ length: 256 }, (_, byte) => {
  let reversed = 0;
  for (let bit = 0; bit < 8; bit++) reversed |= ((byte >> bit) & 1) << (7 - bit);
  return reversed;
});

function bitReader(bytes: Uint8Array): (count: number) => number {
  let bitAt = 0;
  return (count) => {
    if (bitAt + count > 8 * bytes.length) throw damaged();
    let value = REVERSED[bytes[bitAt >> 3]] >> (bitAt & 7);
    for (let read = 8 - (bitAt & 7); read < count; read += 8) value |= REVERSED[bytes[(bitAt + read) >> 3]] << read;
    bitAt += count;
    return value & ((1 << count) - 1);
  };
}

interface Phrases {
  /** Where each phrase starts in the output, or the complement of its one new character. */
  starts: number[];
  lengths: number[];
  /** The phrases that make up the output. */
  order: number[];
  size: number;
  isWide: boolean;
}

/** Measuring the output first refuses a bomb before any of it is written. */
function readPhrases(bytes: Uint8Array, limits: Limits): Phrases {
  const readBits = bitReader(bytes);
  const [starts, lengths, order]: number[][] = [[], [], []];
  let isWide = false;
  for (let size = 0, previous = 0; ; size += previous) {
    const code = readBits(32 - Math.clz32(FIRST_PHRASE + starts.length));
    if (code === END) return { starts, lengths, order, size, isWide };
    const phrase = code < END ? starts.length : code - FIRST_PHRASE;
    if (code < END) {
      starts.push(~readBits(code === WIDE_CHARACTER ? 16 : 8));
      lengths.push(1);
      isWide ||= code === WIDE_CHARACTER;
    }
    // Each step also defines the previous phrase plus the character after it, and may use that at once.
    if (size > 0) {
      starts.push(size - previous);
      lengths.push(previous + 1);
    }
    if (phrase >= starts.length) throw damaged();
    previous = lengths[phrase];
    if (size + previous > limits.inputBytes) throw inputTooLarge(limits);
    order.push(phrase);
  }
}

function expand({ starts, lengths, order }: Phrases, units: Uint8Array | Uint16Array): void {
  for (let step = 0, at = 0; step < order.length; step++) {
    let from = starts[order[step]];
    if (from < 0) units[at++] = ~from;
    else for (const end = at + lengths[order[step]]; at < end; ) units[at++] = units[from++];
  }
}

export function decompressLzString(base64: string, limits: Limits): string {
  // The format pads with zero bits to whole base64 digits, not to whole bytes.
  const phrases = readPhrases(Buffer.from(`${base64.replace(/[\s=]/g, "")}A`, "base64"), limits);
  const units = phrases.isWide ? new Uint16Array(phrases.size) : new Uint8Array(phrases.size);
  expand(phrases, units);
  return Buffer.from(units.buffer).toString(phrases.isWide ? "utf16le" : "latin1");
}

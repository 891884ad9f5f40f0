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

/** Calls `emit` for each phrase: a new character, or a stretch of earlier output. Returns the output's length. */
function walk(
  bytes: Uint8Array,
  limits: Limits,
  emit?: (at: number, from: number, length: number, code: number) => void,
): number {
  let bitAt = 0;
  const readBits = (count: number): number => {
    if (bitAt + count > 8 * bytes.length) throw damaged();
    let value = 0;
    for (let bit = 0; bit < count; bit++, bitAt++) value |= ((bytes[bitAt >> 3] >> (7 - (bitAt & 7))) & 1) << bit;
    return value;
  };
  const starts: number[] = [];
  const lengths: number[] = [];
  let size = 0;
  let previous = 0;
  for (;;) {
    const code = readBits(32 - Math.clz32(FIRST_PHRASE + starts.length));
    if (code === END) return size;
    const phrase = code - FIRST_PHRASE;
    if (code < END) {
      starts.push(size);
      lengths.push(1);
    }
    // Each step also defines the previous phrase plus the character after it, and may use that at once.
    if (size > 0) {
      starts.push(size - previous);
      lengths.push(previous + 1);
    }
    if (phrase >= starts.length) throw damaged();
    previous = code < END ? 1 : lengths[phrase];
    if (size + previous > limits.inputBytes) throw inputTooLarge(limits);
    const character = code < END ? readBits(code === WIDE_CHARACTER ? 16 : 8) : 0;
    emit?.(size, code < END ? -1 : starts[phrase], previous, character);
    size += previous;
  }
}

export function decompressLzString(base64: string, limits: Limits): string {
  // The format pads with zero bits to whole base64 digits, not to whole bytes.
  const bytes = Buffer.from(`${base64.replace(/[\s=]/g, "")}A`, "base64");
  // Measuring first refuses a bomb before any of it is written.
  const units = new Uint16Array(walk(bytes, limits));
  walk(bytes, limits, (at, from, length, character) => {
    if (from < 0) units[at] = character;
    else for (let i = 0; i < length; i++) units[at + i] = units[from + i];
  });
  return Buffer.from(units.buffer).toString("utf16le");
}

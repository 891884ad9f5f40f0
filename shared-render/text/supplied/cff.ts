/** Finds the glyph programs in a `CFF ` table (Adobe's Technical Note 5176). */
import type { OutlineReader } from "../glyph.ts";
import { DamagedFont } from "../sfnt.ts";
import { type Index, readInteger, runCharstring } from "./charstring.ts";
import { Cursor } from "./cursor.ts";

const [ESCAPE, LAST_OPERATOR, LONG_INTEGER, REAL] = [12, 21, 29, 30];
/** The keys of dictionaries. Those after an escape are 100 more. */
const KEYS = { charset: 15, charstrings: 17, private: 18, subroutines: 19, fonts: 136, fontSelector: 137 };
const MAX_DICTIONARY_BYTES = 65_535;
const LAST_PREDEFINED_CHARSET = 2;
/** The codes that the standard encoding uses, as first and last. Their glyphs' names are numbered from 1, in order. */
const STANDARD_CODES = [
  32, 126, 161, 175, 177, 180, 182, 189, 191, 191, 193, 200, 202, 203, 205, 208, 225, 225, 227, 227, 232, 235, 241, 241,
  245, 245, 248, 251,
];
const NO_SUBROUTINES = readIndex(new Uint8Array(2), 0);

function readIndex(table: Uint8Array, start: number): Index & { end: number } {
  const header = new Cursor(table, start);
  const count = header.u16();
  const size = count === 0 ? 0 : header.u8();
  if (size > 4) throw new DamagedFont("it has an unreadable list");
  const startOf = (item: number): number =>
    header.at + (count + 1) * size - 1 + new Cursor(table, header.at + item * size).uint(size);
  return {
    count,
    end: count === 0 ? header.at : startOf(count),
    item(item: number): Uint8Array {
      if (!(item >= 0 && item < count)) throw new DamagedFont("it refers to something that it lacks");
      return new Cursor(table, startOf(item)).take(startOf(item + 1) - startOf(item));
    },
  };
}

function readDictionary(bytes: Uint8Array): Map<number, number[]> {
  if (bytes.length > MAX_DICTIONARY_BYTES) throw new DamagedFont("it has an overlong dictionary");
  const entries = new Map<number, number[]>();
  const operands: number[] = [];
  for (const cursor = new Cursor(bytes); !cursor.isAtEnd; ) {
    const code = cursor.u8();
    if (code <= LAST_OPERATOR) entries.set(code === ESCAPE ? 100 + cursor.u8() : code, operands.splice(0));
    // No value that we need is a fraction.
    else if (code === REAL) while ((cursor.u8() & 15) !== 15);
    else operands.push(code === LONG_INTEGER ? cursor.uint(4) : readInteger(code, cursor));
  }
  return entries;
}

function localSubroutines(table: Uint8Array, font: Map<number, number[]>): Index {
  const [size, start] = font.get(KEYS.private) ?? [0, 0];
  const [offset] = readDictionary(new Cursor(table, start).take(size)).get(KEYS.subroutines) ?? [];
  return offset ? readIndex(table, start + offset) : NO_SUBROUTINES;
}

/** Which of a CID-keyed font's dictionaries each glyph uses. */
function readFontSelector(cursor: Cursor, glyphCount: number): Uint8Array {
  if (cursor.u8() === 0) return cursor.take(glyphCount);
  const fonts = new Uint8Array(glyphCount);
  for (let left = cursor.u16(), first = cursor.u16(); left > 0; left--) {
    const [font, next] = [cursor.u8(), cursor.u16()];
    if (next < first) throw new DamagedFont("its glyphs are out of order");
    fonts.fill(font, first, next);
    first = next;
  }
  return fonts;
}

/** The glyph for each code of the standard encoding, by which accented letters name their parts. */
function standardGlyphs(table: Uint8Array, charset: number, glyphCount: number): Map<number, number> {
  const codes = [0];
  for (let at = 0; at < STANDARD_CODES.length; at += 2) {
    for (let code = STANDARD_CODES[at]; code <= STANDARD_CODES[at + 1]; code++) codes.push(code);
  }
  if (charset <= LAST_PREDEFINED_CHARSET) return new Map(codes.map((code, id) => [code, id]));
  const glyphs = new Map<number, number>();
  const cursor = new Cursor(table, charset);
  // The format is also the size of each range's length.
  const format = Math.min(cursor.u8(), 2);
  for (let id = 1; id < glyphCount; ) {
    for (let name = cursor.u16(), left = cursor.uint(format); left >= 0; left--) glyphs.set(codes[name++], id++);
  }
  return glyphs;
}

export function cffOutlines(table: Uint8Array): OutlineReader {
  const names = readIndex(table, new Cursor(table, 2).u8());
  const tops = readIndex(table, names.end);
  const globals = readIndex(table, readIndex(table, tops.end).end);
  const top = readDictionary(tops.item(0));
  const offsetOf = (key: number): number => top.get(key)?.[0] ?? 0;
  const charstrings = readIndex(table, offsetOf(KEYS.charstrings));
  const fonts = top.has(KEYS.fonts) ? readIndex(table, offsetOf(KEYS.fonts)) : undefined;
  const selector = fonts && readFontSelector(new Cursor(table, offsetOf(KEYS.fontSelector)), charstrings.count);
  const locals: Index[] = [];
  let standard: Map<number, number> | undefined;
  const standardGlyph = (code: number): Uint8Array => {
    standard ??= standardGlyphs(table, offsetOf(KEYS.charset), charstrings.count);
    return charstrings.item(standard.get(code) ?? -1);
  };
  return (id, spend) => {
    const font = selector?.[id] ?? 0;
    locals[font] ??= localSubroutines(table, fonts ? readDictionary(fonts.item(font)) : top);
    return runCharstring(charstrings.item(id), { globals, locals: locals[font], standardGlyph, spend });
  };
}

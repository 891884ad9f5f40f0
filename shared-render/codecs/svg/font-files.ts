/** Readies a font file for resvg. The file may be hostile. */
import { Buffer } from "node:buffer";
import { brotliDecompressSync, inflateSync } from "node:zlib";
import { viewOf } from "../../bytes.ts";
import { type FontTables, readTables, writeTables } from "../../text/sfnt.ts";
import { sniffFont } from "../sniff.ts";

export interface FontFile {
  file: Uint8Array;
  /** The name inside the file, by which resvg knows it. */
  family: string;
  /** In bytes, once unpacked. */
  size: number;
}

const LARGEST_FONT = 8_000_000;
const WOFF_HEADER = 44;
const WOFF_RECORD = 20;
const WOFF2_HEADER = 48;
/** Indices into WOFF2's list of known tables. */
const [NAME, GLYF, LOCA, OTHER] = [5, 10, 11, 63];
const [FAMILY, TYPOGRAPHIC_FAMILY] = [1, 16];
const MACINTOSH = 1;

/** Inflating it here, with a cap, also shows that resvg can do so safely. */
function woff2Contents(font: Uint8Array): { names: Uint8Array; size: number } {
  const view = viewOf(font);
  let at = WOFF2_HEADER;
  const readLength = (): number => {
    let length = 0;
    do length = 128 * length + (view.getUint8(at) & 0x7f);
    while (font[at++] & 0x80);
    return length;
  };
  let offset = 0;
  let [start, end] = [0, 0];
  for (let left = view.getUint16(12); left > 0; left--) {
    const flags = view.getUint8(at++);
    const table = flags & OTHER;
    if (table === OTHER) at += 4;
    const isTransformed = (flags >> 6 === 0) === (table === GLYF || table === LOCA);
    const original = readLength();
    const stored = isTransformed ? readLength() : original;
    if (table === NAME) [start, end] = [offset, offset + stored];
    offset += stored;
  }
  const packed = font.subarray(at, at + view.getUint32(20));
  const tables = brotliDecompressSync(packed, { maxOutputLength: LARGEST_FONT });
  return { names: tables.subarray(start, end), size: tables.length };
}

function familyIn(table: Uint8Array): string | undefined {
  const view = viewOf(table);
  const records = Array.from({ length: view.getUint16(2) }, (_, index) => 6 + 12 * index);
  const withId = (id: number): number | undefined =>
    records.find((at) => view.getUint16(at) !== MACINTOSH && view.getUint16(at + 6) === id);
  const record = withId(TYPOGRAPHIC_FAMILY) ?? withId(FAMILY);
  if (record === undefined) return undefined;
  const start = view.getUint16(4) + view.getUint16(record + 10);
  return Buffer.from(table.subarray(start, start + view.getUint16(record + 8)))
    .swap16()
    .toString("utf16le");
}

/** resvg reads WOFF2 but not WOFF, so that is unpacked here. */
function woffTables(font: Uint8Array): FontTables {
  const view = viewOf(font);
  const tables: FontTables = new Map();
  let room = LARGEST_FONT;
  for (let at = WOFF_HEADER, left = view.getUint16(12); left > 0; at += WOFF_RECORD, left--) {
    const [start, stored, original] = [4, 8, 12].map((field) => view.getUint32(at + field));
    const data = font.subarray(start, start + stored);
    const table = stored < original ? inflateSync(data, { maxOutputLength: room }) : data;
    room -= table.length;
    if (room <= 0) throw new RangeError("The font is too large.");
    tables.set(String.fromCharCode(...font.subarray(at, at + 4)), table);
  }
  return tables;
}

function unpack(font: Uint8Array): { file: Uint8Array; names: Uint8Array | undefined; size: number } {
  const format = sniffFont(font);
  if (format === "woff2") return { file: font, ...woff2Contents(font) };
  const file = format === "woff" ? writeTables(woffTables(font)) : font;
  return { file, names: readTables(file).get("name"), size: file.length };
}

/** Nothing for a font that is damaged or too large, or whose name CSS cannot hold as it is. */
export function readFontFile(font: Uint8Array): FontFile | undefined {
  try {
    const { file, names, size } = unpack(font);
    const family = names && familyIn(names);
    return family && /^[\p{L}\p{N} ._+-]{1,64}$/u.test(family) ? { file, family, size } : undefined;
  } catch {
    return undefined;
  }
}

/** Takes a font's tables out of a TTF, OTF, TTC, WOFF or WOFF2 file, which may be damaged. */
import { brotliDecompressSync, inflateSync } from "node:zlib";
import { viewOf } from "../../bytes.ts";
import { DamagedFont, type FontTables, readTables, tagAt } from "../sfnt.ts";
import { KNOWN_TAGS, HEADER_SIZE as WOFF2_HEADER_SIZE } from "../woff2.ts";
import { Cursor } from "./cursor.ts";

export interface UnpackedFont {
  tables: FontTables;
  /** The tags of the tables that are still in WOFF2's own form. */
  transformed: ReadonlySet<string>;
}

const PLAIN_SIGNATURES = ["\0\x01\0\0", "true", "OTTO", "ttcf"];
const WOFF_HEADER_SIZE = 44;
const TABLE_COUNT_AT = 12;
const PACKED_SIZE_AT = 20;
const MAX_TABLES = 256;
const TAG_FOLLOWS = 63;

function tableCount(file: Uint8Array): number {
  const count = viewOf(file).getUint16(TABLE_COUNT_AT);
  if (count > MAX_TABLES) throw new DamagedFont("it has too many tables");
  return count;
}

function checkSize(sizes: readonly number[], maxBytes: number): void {
  const total = sizes.reduce((sum, size) => sum + size, 0);
  if (total > maxBytes) throw new DamagedFont(`it holds more than ${maxBytes} bytes`);
}

function woffTables(file: Uint8Array, maxBytes: number): FontTables {
  const cursor = new Cursor(file, WOFF_HEADER_SIZE);
  const records = Array.from({ length: tableCount(file) }, () => {
    const tag = tagAt(cursor.take(4), 0);
    const [start, stored, size] = [4, 4, 4, 4].map((length) => cursor.uint(length));
    return { tag, data: new Cursor(file, start).take(stored), size };
  });
  checkSize(
    records.map(({ data, size }) => Math.max(size, data.length)),
    maxBytes,
  );
  return new Map(
    records.map(({ tag, data, size }) => [
      tag,
      data.length < size ? inflateSync(data, { maxOutputLength: size }) : data,
    ]),
  );
}

function readBase128(cursor: Cursor): number {
  let value = 0;
  for (let byte = 0x80; byte & 0x80; ) {
    byte = cursor.u8();
    value = 128 * value + (byte & 0x7f);
  }
  return value;
}

function unpackWoff2(file: Uint8Array, maxBytes: number): UnpackedFont {
  if (tagAt(file, 4) === "ttcf") throw new DamagedFont("it is a collection in WOFF2, which is not supported");
  const cursor = new Cursor(file, WOFF2_HEADER_SIZE);
  const transformed = new Set<string>();
  const records = Array.from({ length: tableCount(file) }, () => {
    const flags = cursor.u8();
    const index = flags & TAG_FOLLOWS;
    const tag = index === TAG_FOLLOWS ? tagAt(cursor.take(4), 0) : (KNOWN_TAGS[index] ?? `#${index}`);
    const size = readBase128(cursor);
    // Version 0 is a transform for these two tables, and none for the others.
    if ((flags >> 6 === 0) !== (tag === "glyf" || tag === "loca")) return { tag, size };
    transformed.add(tag);
    return { tag, size: readBase128(cursor) };
  });
  const sizes = records.map(({ size }) => size);
  checkSize(sizes, maxBytes);
  const maxOutputLength = sizes.reduce((sum, size) => sum + size, 1);
  const data = new Cursor(
    brotliDecompressSync(cursor.take(cursor.view.getUint32(PACKED_SIZE_AT)), { maxOutputLength }),
  );
  return { tables: new Map(records.map(({ tag, size }) => [tag, data.take(size)])), transformed };
}

/** Throws for a file that is no font, is damaged, or holds more than `maxBytes` before or after unpacking. */
export function unpackFont(file: Uint8Array, maxBytes: number): UnpackedFont {
  checkSize([file.length], maxBytes);
  const signature = tagAt(file, 0);
  if (signature === "wOF2") return unpackWoff2(file, maxBytes);
  if (signature === "wOFF") return { tables: woffTables(file, maxBytes), transformed: new Set() };
  if (!PLAIN_SIGNATURES.includes(signature)) throw new DamagedFont("it is not a TTF, OTF, WOFF or WOFF2 file");
  const tables = readTables(file);
  // Tables may overlap, and so add up to more than the file.
  checkSize(
    Array.from(tables.values(), ({ length }) => length),
    maxBytes,
  );
  return { tables, transformed: new Set() };
}

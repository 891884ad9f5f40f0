import { ByteWriter, viewOf } from "../bytes.ts";

/** A font's tables by tag. */
export type FontTables = Map<string, Uint8Array>;

export const TRUETYPE_VERSION = 0x00010000;
const HEADER_SIZE = 12;
const RECORD_SIZE = 16;

/** Its message says what is wrong, as a clause. Reading past the end of a table throws a `RangeError` instead. */
export class DamagedFont extends Error {}

export function tagAt(bytes: Uint8Array, at: number): string {
  return String.fromCharCode(...bytes.subarray(at, at + 4));
}

export function tableOf(tables: FontTables, tag: string): DataView {
  const table = tables.get(tag);
  if (!table) throw new DamagedFont(`it has no ${tag.trim()} table`);
  return viewOf(table);
}

/** Of a collection, reads the first font. */
export function readTables(font: Uint8Array): FontTables {
  const view = viewOf(font);
  const header = tagAt(font, 0) === "ttcf" ? view.getUint32(12) : 0;
  const tables: FontTables = new Map();
  for (let index = 0; index < view.getUint16(header + 4); index++) {
    const at = header + HEADER_SIZE + index * RECORD_SIZE;
    const start = view.getUint32(at + 8);
    tables.set(tagAt(font, at), font.subarray(start, start + view.getUint32(at + 12)));
  }
  return tables;
}

function checksumOf(table: Uint8Array): number {
  let sum = 0;
  for (let i = 0; i < table.length; i++) sum = (sum + (table[i] << (24 - 8 * (i & 3)))) | 0;
  return sum;
}

/** The three fields that tell a reader how to search `count` records of `size` bytes. */
export function searchFields(count: number, size: number): number[] {
  const depth = Math.floor(Math.log2(count));
  return [size << depth, depth, count * size - (size << depth)];
}

function paddedLength(table: Uint8Array): number {
  return (table.length + 3) & ~3;
}

/** The size of the file that `writeTables` would make. */
export function fontFileSize(tables: FontTables): number {
  return [...tables.values()].reduce((size, table) => size + RECORD_SIZE + paddedLength(table), HEADER_SIZE);
}

export function writeTables(tables: FontTables): Uint8Array {
  const sorted = [...tables].sort(([a], [b]) => (a < b ? -1 : 1));
  const out = new ByteWriter(fontFileSize(tables));
  out.u32(TRUETYPE_VERSION).u16s([sorted.length, ...searchFields(sorted.length, RECORD_SIZE)]);
  let offset = HEADER_SIZE + sorted.length * RECORD_SIZE;
  for (const [tag, table] of sorted) {
    out.text(tag).u32(checksumOf(table)).u32(offset).u32(table.length);
    offset += paddedLength(table);
  }
  for (const [, table] of sorted) out.bytes(table).alignTo(4);
  return out.finish();
}

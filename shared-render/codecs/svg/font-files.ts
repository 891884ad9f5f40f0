/** Readies a font file for resvg. The file may be hostile. */
import { Buffer } from "node:buffer";
import { viewOf } from "../../bytes.ts";
import { fontFileSize, writeTables } from "../../text/sfnt.ts";
import { unpackFont } from "../../text/supplied/unpack.ts";
import { sniffFont } from "../sniff.ts";

export interface FontFile {
  file: Uint8Array;
  /** The name inside the file, by which resvg knows it. */
  family: string;
  /** In bytes, once unpacked. */
  size: number;
}

const MAX_FONT_BYTES = 8_000_000;
const [FAMILY, TYPOGRAPHIC_FAMILY] = [1, 16];
const MACINTOSH = 1;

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

/** Nothing for a font that is damaged or too large, or whose name CSS cannot hold as it is. */
export function readFontFile(font: Uint8Array): FontFile | undefined {
  try {
    // Unpacking it here, with a cap, also shows that resvg can do so safely. resvg reads WOFF2, but not WOFF.
    const { tables } = unpackFont(font, MAX_FONT_BYTES);
    const file = sniffFont(font) === "woff" ? writeTables(tables) : font;
    const [names, size] = [tables.get("name"), fontFileSize(tables)];
    const family = names && familyIn(names);
    return family && /^[\p{L}\p{N} ._+-]{1,64}$/u.test(family) ? { file, family, size } : undefined;
  } catch {
    return undefined;
  }
}

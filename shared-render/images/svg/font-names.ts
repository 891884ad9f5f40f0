/** Reads the family name inside a font file, by which resvg will know it. The file may be hostile. */
import { Buffer } from "node:buffer";
import { brotliDecompressSync } from "node:zlib";
import { readTables } from "../../text/sfnt.ts";
import { viewOf } from "../image.ts";
import { sniffFont } from "../sniff.ts";

const LARGEST_FONT = 8_000_000;
const WOFF2_HEADER = 48;
/** Indices into WOFF2's list of known tables. */
const [NAME, GLYF, LOCA, OTHER] = [5, 10, 11, 63];
const [FAMILY, TYPOGRAPHIC_FAMILY] = [1, 16];
const MACINTOSH = 1;

/** Inflating it here, with a cap, also shows that resvg can do so safely. */
function woff2NameTable(font: Uint8Array): Uint8Array {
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
  return brotliDecompressSync(packed, { maxOutputLength: LARGEST_FONT }).subarray(start, end);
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

/** Nothing for a font that resvg cannot use, or whose name CSS cannot hold as it is. */
export function familyNameOf(font: Uint8Array): string | undefined {
  const format = sniffFont(font);
  try {
    const table =
      format === "woff2" ? woff2NameTable(font) : format === "woff" ? undefined : readTables(font).get("name");
    const family = table && familyIn(table);
    return family && /^[\p{L}\p{N} ._+-]{1,64}$/u.test(family) ? family : undefined;
  } catch {
    return undefined;
  }
}

import { brotliCompressSync, constants } from "node:zlib";
import { ByteWriter } from "../bytes.ts";
import { fontFileSize, TRUETYPE_VERSION } from "./sfnt.ts";
import type { Subset } from "./subset.ts";
import { transformGlyphs } from "./woff2-glyf.ts";

export const HEADER_SIZE = 48;
/** The tags that the format knows by number, as far as the last that we use. */
export const KNOWN_TAGS: readonly string[] = (
  "cmap,head,hhea,hmtx,maxp,name,OS/2,post,cvt ,fpgm,glyf,loca,prep,CFF ,VORG,EBDT,EBLC,gasp,hdmx,kern,LTSH,PCLT," +
  "VDMX,vhea,vmtx,BASE,GDEF,GPOS,GSUB,EBSC,JSTF,MATH,CBDT,CBLC,COLR,CPAL,SVG ,sbix,acnt,avar,bdat,bloc,bsln,cvar," +
  "fdsc,feat,fmtx,fvar"
).split(",");
const QUALITY = 2;

function writeBase128(out: ByteWriter, value: number, isLast: boolean = true): void {
  if (value > 0x7f) writeBase128(out, value >> 7, false);
  out.u8((value & 0x7f) | (isLast ? 0 : 0x80));
}

export function toWoff2({ tables, outlines }: Subset): Uint8Array {
  // The reader rebuilds `loca` from the transformed glyphs.
  const transformed = new Map([
    ["glyf", transformGlyphs(outlines)],
    ["loca", new Uint8Array(0)],
  ]);
  const directory = new ByteWriter();
  const data = new ByteWriter(fontFileSize(tables));
  for (const [tag, table] of [...tables].sort(([a], [b]) => KNOWN_TAGS.indexOf(a) - KNOWN_TAGS.indexOf(b))) {
    directory.u8(KNOWN_TAGS.indexOf(tag));
    writeBase128(directory, table.length);
    const stored = transformed.get(tag) ?? table;
    if (stored !== table) writeBase128(directory, stored.length);
    data.bytes(stored);
  }
  const packed = brotliCompressSync(data.finish(), {
    params: { [constants.BROTLI_PARAM_QUALITY]: QUALITY, [constants.BROTLI_PARAM_LGWIN]: 16 },
  });
  const size = (HEADER_SIZE + directory.length + packed.length + 3) & ~3;
  const out = new ByteWriter(size).text("wOF2").u32(TRUETYPE_VERSION).u32(size).u16s([tables.size, 0]);
  out.u32(fontFileSize(tables)).u32(packed.length).u16s([1, 0]);
  return out
    .bytes(new Uint8Array(HEADER_SIZE - out.length))
    .bytes(directory.finish())
    .bytes(packed)
    .alignTo(4)
    .finish();
}

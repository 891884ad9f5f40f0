import { Buffer } from "node:buffer";
import { inflateSync } from "node:zlib";
import { loadFontShard } from "../fonts.ts";
import type { Services } from "../services.ts";

const HEADER_BYTES = 12;
const RECORD_BYTES = 16;
/** Version 3 of the table, which names no glyphs. */
const POST_VERSION = 0x00030000;
const POST_BYTES = 32;

/** The renderer's shards do without a `post` table, and browsers refuse a font that has none. Spoils `font`. */
function withPostTable(font: Buffer): Buffer {
  const count = font.readUInt16BE(4);
  const tablesAt = HEADER_BYTES + count * RECORD_BYTES;
  const records = Array.from({ length: count }, (_, index) =>
    font.subarray(HEADER_BYTES + index * RECORD_BYTES).subarray(0, RECORD_BYTES),
  );
  if (records.some((record) => record.toString("latin1", 0, 4) === "post")) return font;

  const post = Buffer.alloc(POST_BYTES);
  post.writeUInt32BE(POST_VERSION);
  for (const record of records) record.writeUInt32BE(record.readUInt32BE(8) + RECORD_BYTES + POST_BYTES, 8);
  const added = Buffer.alloc(RECORD_BYTES);
  added.write("post");
  // The checksum is the sum of the table's words.
  added.writeUInt32BE(POST_VERSION, 4);
  added.writeUInt32BE(tablesAt + RECORD_BYTES, 8);
  added.writeUInt32BE(POST_BYTES, 12);

  const header = font.subarray(0, HEADER_BYTES);
  const depth = Math.floor(Math.log2(count + 1));
  const searchFields = [count + 1, RECORD_BYTES << depth, depth, RECORD_BYTES * (count + 1 - 2 ** depth)];
  for (const [index, value] of searchFields.entries()) header.writeUInt16BE(value, 4 + 2 * index);
  return Buffer.concat([header, ...[...records, added].sort(Buffer.compare), post, font.subarray(tablesAt)]);
}

/** Excalifont's Latin letters, from the shard that the renderer has anyway. */
export async function headingFont(services: Services): Promise<Uint8Array> {
  const [latin] = services.options.fontManifest.typefaces.Excalifont;
  return withPostTable(inflateSync(await loadFontShard(services, latin.file)));
}

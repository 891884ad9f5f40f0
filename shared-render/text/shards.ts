import { inflateSync } from "node:zlib";
import type { ShardEntry } from "../font-manifest.ts";
import type { RenderHost } from "../host.ts";
import { Face } from "./face.ts";

/** The most memory that fonts keep between renders. */
const CACHE_BYTES = 12_000_000;
const BYTES_PER_DECODED_GLYPH = 12_000;

/** By file name, least recently used first. It holds values only: a Worker cannot share a pending promise. */
const cache = new Map<string, Face>();

function evict(): void {
  let size = 0;
  for (const [file, face] of [...cache].reverse()) {
    size += face.bytes.length + face.decodedGlyphs * BYTES_PER_DECODED_GLYPH;
    if (size > CACHE_BYTES) cache.delete(file);
  }
}

async function loadFace(host: RenderHost, file: string): Promise<Face> {
  const face = cache.get(file) ?? new Face(inflateSync(await host.loadFontShard(file)));
  cache.delete(file);
  cache.set(file, face);
  return face;
}

export async function loadFaces(host: RenderHost, shards: Iterable<ShardEntry>): Promise<Map<ShardEntry, Face>> {
  const faces = await Promise.all([...shards].map(async (shard) => [shard, await loadFace(host, shard.file)] as const));
  evict();
  return new Map(faces);
}

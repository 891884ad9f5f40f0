/** Turns the typefaces into shards named by content hash, and writes their manifest. Skips work that is up to date. */
import { createHash } from "node:crypto";
import { mkdir, readdir, readFile, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { deflateSync } from "node:zlib";
import opentype from "opentype.js";
import wawoff2 from "wawoff2";
import { encodeCoverage, type FontManifest, type ShardEntry } from "../shared-render/font-manifest.ts";
import { readTables, writeTables } from "../shared-render/text/sfnt.ts";
import { cutFont } from "./cut.ts";
import { TYPEFACES, type TypefaceSource } from "./typefaces.ts";

const ROOT = join(import.meta.dirname, "..");
const OUTPUT = join(ROOT, "fonts/dist");
const SHARDS = join(OUTPUT, "assets/fonts");
const STAMP = join(OUTPUT, "stamp");
const RECIPE = [
  "fonts/build.ts",
  "fonts/cut.ts",
  "fonts/typefaces.ts",
  "shared-render/font-manifest.ts",
  "shared-render/text/sfnt.ts",
];
/** A `post` table of version 3, which lists no glyph names. */
const NAMELESS_POST = Uint8Array.of(0, 3, ...new Uint8Array(30));
/** Hinting programs and editor leftovers. */
const UNUSED_TABLES = ["fpgm", "prep", "cvt ", "gasp", "FFTM", "STAT", "MATH"];
const LETTER_A = 0x61;

function hashOf(parts: readonly (string | Uint8Array)[]): string {
  return parts
    .reduce((hash, part) => hash.update(part), createHash("sha256"))
    .digest("hex")
    .slice(0, 16);
}

async function sourcePaths({ name, folder, files }: TypefaceSource): Promise<string[]> {
  const directory = join(ROOT, "node_modules", folder);
  const matches = (await readdir(directory)).filter((file) => files.test(file)).sort();
  if (matches.length === 0) throw new Error(`No files of ${name} in ${directory}.`);
  return matches.map((file) => join(directory, file));
}

function codePointsOf(font: Uint8Array<ArrayBuffer>, only: RegExp | undefined): number[] {
  const glyphIds: Record<string, number> = opentype.parse(font.buffer, { lowMemory: true }).tables.cmap.glyphIndexMap;
  return Object.keys(glyphIds)
    .map(Number)
    .filter((codePoint) => glyphIds[codePoint] !== 0 && (only?.test(String.fromCodePoint(codePoint)) ?? true));
}

async function buildTypeface(source: TypefaceSource): Promise<ShardEntry[]> {
  const shards: ShardEntry[] = [];
  for (const path of await sourcePaths(source)) {
    const file = await readFile(path);
    const font = new Uint8Array(path.endsWith(".woff2") ? await wawoff2.decompress(file) : file);
    const codePoints = codePointsOf(font, source.only);
    const tables = readTables(source.isCut ? cutFont(font, codePoints) : font);
    if (!tables.has("glyf")) throw new Error(`${path} has no TrueType outlines.`);
    for (const tag of UNUSED_TABLES) tables.delete(tag);
    const shard = writeTables(tables.set("post", NAMELESS_POST));
    const entry = {
      file: `${source.name.replaceAll(" ", "")}-${hashOf([shard])}.bin`,
      coverage: encodeCoverage(codePoints),
    };
    await writeFile(join(SHARDS, entry.file), deflateSync(shard));
    if (codePoints.includes(LETTER_A)) shards.unshift(entry);
    else shards.push(entry);
  }
  return shards;
}

const inputs = [...RECIPE.map((path) => join(ROOT, path)), ...(await Promise.all(TYPEFACES.map(sourcePaths))).flat()];
const stamp = hashOf(await Promise.all(inputs.map((path) => readFile(path))));

if (stamp !== (await readFile(STAMP, "utf8").catch(() => ""))) {
  await rm(OUTPUT, { recursive: true, force: true });
  await mkdir(SHARDS, { recursive: true });
  const typefaces: FontManifest["typefaces"] = {};
  for (const source of TYPEFACES) typefaces[source.name] = await buildTypeface(source);
  const manifest: FontManifest = { version: hashOf([JSON.stringify(typefaces)]), typefaces };
  await writeFile(join(OUTPUT, "manifest.json"), JSON.stringify(manifest));
  await writeFile(STAMP, stamp);
  console.error(`Built ${Object.values(typefaces).flat().length} font shards.`);
}

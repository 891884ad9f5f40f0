// Fonts to supply, made from installed packages and from model-written glyph programs.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { brotliCompressSync, constants } from "node:zlib";
import opentype from "opentype.js";
import wawoff2 from "wawoff2";
import { readTables, writeTables } from "../../shared-render/text/sfnt.ts";

const installed = (path) => new Uint8Array(readFileSync(createRequire(import.meta.url).resolve(path)));
const NOTO = "@fontsource/noto-sans/files/noto-sans-latin-700-normal";
const woff2 = installed(`${NOTO}.woff2`);
const ttf = new Uint8Array(await wawoff2.decompress(woff2));

/** The font with some tables replaced, or with `undefined` left out. */
export function withTables(font, changes) {
  return writeTables(
    new Map([...new Map([...readTables(font), ...Object.entries(changes)])].filter(([, each]) => each)),
  );
}

/** The same glyphs as CFF outlines, which opentype.js writes, with the same layout tables. */
function asOtf(font) {
  const source = opentype.parse(font.buffer);
  const glyphs = Array.from({ length: source.numGlyphs }, (_, id) => {
    const { advanceWidth, path } = source.glyphs.get(id);
    return new opentype.Glyph({ name: id === 0 ? ".notdef" : `g${id}`, advanceWidth, path });
  });
  const { unitsPerEm, ascender, descender } = source;
  const written = new opentype.Font({ familyName: "Test", styleName: "Bold", unitsPerEm, ascender, descender, glyphs });
  const cff = readTables(new Uint8Array(written.toArrayBuffer())).get("CFF ");
  const otf = withTables(font, { "CFF ": cff, glyf: undefined, loca: undefined });
  otf.set(Buffer.from("OTTO"));
  return otf;
}

const otf = asOtf(ttf);

/** Noto Sans Bold in each format. */
export const FONT_FILES = {
  ttf,
  otf,
  woff: installed(`${NOTO}.woff`),
  woff2,
  "woff2 with CFF": new Uint8Array(await wawoff2.compress(otf)),
};

export const MONO_FONT = installed("dejavu-fonts-ttf/ttf/DejaVuSansMono.ttf");

/** Wraps tables, sound or not, as WOFF2. Those named in `transformed` are marked as being in its own form. */
export function woff2Of(tables, transformed = []) {
  const length = (size) => [28, 21, 14, 7, 0].map((shift) => ((size >> shift) & 127) | (shift > 0 ? 128 : 0));
  const directory = [...tables].flatMap(([tag, table]) => {
    const isTransformed = transformed.includes(tag);
    const version = ["glyf", "loca"].includes(tag) ? (isTransformed ? 0 : 3) : Number(isTransformed);
    return [
      (version << 6) | 63,
      ...Buffer.from(tag),
      ...length(table.length),
      ...(isTransformed ? length(table.length) : []),
    ];
  });
  const packed = brotliCompressSync(Buffer.concat([...tables.values()]), {
    params: { [constants.BROTLI_PARAM_QUALITY]: 1 },
  });
  const header = Buffer.alloc(48).fill("wOF2", 0, 4);
  header.writeUint16BE(tables.size, 12);
  header.writeUint32BE(packed.length, 20);
  return Buffer.concat([header, Buffer.from(directory), packed]);
}

export const words = (...values) => values.flatMap((value) => [(value >> 8) & 255, value & 255]);
const OPERATORS = {
  ...{ hstem: 1, vmoveto: 4, rlineto: 5, hlineto: 6, vlineto: 7, rrcurveto: 8, callsubr: 10, return: 11, endchar: 14 },
  ...{ hintmask: 19, rmoveto: 21, hmoveto: 22, rcurveline: 24, rlinecurve: 25, vvcurveto: 26, hhcurveto: 27 },
  ...{
    callgsubr: 29,
    vhcurveto: 30,
    hvcurveto: 31,
    hflex: [12, 34],
    flex: [12, 35],
    hflex1: [12, 36],
    flex1: [12, 37],
  },
};

/** Assembles a glyph program. `#ff` is a raw byte. */
function assemble(source) {
  return source.split(" ").flatMap((word) => {
    if (word.startsWith("#")) return Number.parseInt(word.slice(1), 16);
    return OPERATORS[word] ?? [28, ...words(Number(word))];
  });
}

function index(items) {
  let end = 1;
  const ends = items.map(({ length }) => {
    end += length;
    return end;
  });
  return items.length === 0 ? [0, 0] : [...words(items.length), 2, ...words(1, ...ends), ...items.flat()];
}

/**
 * A `CFF ` table. `names` are the standard name ids of the glyphs after the first. Several lists of `locals` make it
 * CID-keyed, with glyph n using list n.
 */
export function cffTable({ glyphs, globals = [], locals = [[]], names = [] }) {
  const entry = (key, ...operands) => [...operands.flatMap((operand) => [28, ...words(operand)]), ...[key].flat()];
  const programs = (sources) => index(sources.map(assemble));
  const body = [];
  const BODY_START = 2000;
  const place = (bytes) => BODY_START + body.push(...bytes) - bytes.length;
  const privates = locals.map((sources) => entry(18, 4, place([...entry(19, 4), ...programs(sources)])));
  const top = [...entry(17, place(programs(glyphs))), ...entry(15, place([0, ...words(...names)]))];
  const selector = [
    3,
    ...words(locals.length),
    ...locals.flatMap((_, id) => [...words(id), id]),
    ...words(glyphs.length),
  ];
  if (locals.length === 1) top.push(...privates[0]);
  else top.push(...entry([12, 36], place(index(privates))), ...entry([12, 37], place(selector)));
  const head = [1, 0, 4, 2, ...index([[65]]), ...index([top]), ...index([]), ...programs(globals)];
  return Uint8Array.from([...head, ...new Array(BODY_START - head.length).fill(0), ...body]);
}

/**
 * A `GSUB` table whose lookups all apply to every glyph, to no effect. Each lists one contextual subtable `subtables`
 * times. That has `rules` rules that do not match, and then one that runs the first lookup again `calls` times.
 */
export function busyLayout({ lookups = 1, subtables = 1, rules = 0, calls = 0 }) {
  const times = (count, ...values) => Array.from({ length: count }, () => values).flat();
  const scripts = [1, 0x4446, 0x4c54, 8, 4, 0, 0, 0xffff, 1, 0];
  const features = [1, 0x6c69, 0x6761, 8, 0, lookups, ...Array(lookups).keys()];
  const ruleSet = [rules + 1, ...times(rules, 2 * rules + 4), 2 * rules + 10, 2, 0, 9, 1, calls, ...times(calls, 0, 0)];
  const subtable = [2, 10, 0, 1, 20, 2, 1, 0, 0xfffe, 0, ...ruleSet];
  const lookup = [5, 0, subtables, ...times(subtables, 6 + 2 * subtables), ...subtable];
  const list = [lookups, ...times(lookups, 2 + 2 * lookups), ...lookup];
  return Uint8Array.from(
    [[1, 0, 10, 30, 30 + 2 * features.length], scripts, features, list].flat().flatMap((each) => words(each)),
  );
}

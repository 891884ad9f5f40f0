import fc from "fast-check";
import opentype from "opentype.js";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import wawoff2 from "wawoff2";
import { diff, info, render } from "../../../node/library.ts";
import { viewOf } from "../../../shared-render/bytes.ts";
import { readTables } from "../../../shared-render/text/sfnt.ts";
import { unpackFont } from "../../../shared-render/text/supplied/unpack.ts";
import { decodePng, mismatch } from "../../reference/mismatch.ts";
import { rectangle, text } from "../../support/elements.ts";
import { busyLayout, cffTable, FONT_FILES, MONO_FONT, withTables, woff2Of, words } from "../../support/fonts.ts";
import { pdfOf } from "../../support/pdf.ts";
import { paint, svgOf } from "../../support/pixels.ts";

const { ttf, otf, woff2 } = FONT_FILES;
const WORDS = "AVATAR office, é ½";
const label = (fields = {}) => [text(WORDS, { fontFamily: 4, fontSize: 40, width: 200, height: 50, ...fields })];
const unsized = (content, fontFamily = 4) => [text(content, { fontFamily, fontSize: 100 })];
const textOf = ({ body }) => Buffer.from(body).toString();
const svgWith = async (scene, fonts, options) => textOf(await render(scene, { format: "svg", fonts, ...options }));

describe("a supplied font", () => {
  test("draws the outlines that opentype.js reads, on the baseline that its metrics give", async () => {
    const source = opentype.parse(ttf.buffer);
    const { x1, y1, x2, y2 } = source.charToGlyph("Q").getBoundingBox();
    const baseline = 10 + 62.5 + (source.ascender + source.descender) / 20;
    const { ink, warnings } = await paint(unsized("Q"), {}, { fonts: { 4: ttf } });
    const expected = { left: 10 + x1 / 10, right: 10 + x2 / 10, top: baseline - y2 / 10, bottom: baseline - y1 / 10 };
    for (const [side, place] of Object.entries(expected)) expect(Math.abs(ink()[side] - place)).toBeLessThan(1.3);
    expect(warnings).toEqual([]);
  });

  test.each(Object.keys(FONT_FILES))("looks the same from %s", async (format) => {
    const [expected, ours] = await Promise.all(
      [ttf, FONT_FILES[format]].map((file) => render(label(), { fonts: { 4: file } })),
    );
    expect(ours.warnings).toEqual([]);
    expect(mismatch(decodePng(expected.body), decodePng(ours.body))).toMatchObject({ percent: 0, sameSize: true });
  });

  test("kerns, and wraps a label by its own widths", async () => {
    const width = async (content) => (await info(unsized(content), { fonts: { 4: woff2 } })).width - 20;
    expect(await width("AV")).toBeLessThan((await width("A")) + (await width("V")) - 2);
    const box = [rectangle({ width: 100, label: { text: "iiiii iiiii", fontFamily: 4 } })];
    expect((await svgWith(box, { 4: woff2 })).match(/<text/g)).toHaveLength(1);
    expect((await svgWith(box, { 4: MONO_FONT })).match(/<text/g)).toHaveLength(2);
  });

  test.each(["ttf", "otf"])("from %s is subset in an SVG and searchable in a PDF", async (format) => {
    const fonts = { 4: FONT_FILES[format] };
    const [, base64] = /font-family:NotoSans-Bold-.*?base64,([^)]+)/.exec(await svgWith(unsized("abba"), fonts));
    const subset = new Uint8Array(await wawoff2.decompress(Buffer.from(base64, "base64")));
    expect(opentype.parse(subset.buffer).numGlyphs).toBe(3);
    expect((await svgWith(unsized("abba"), fonts, { text: "outlines" })).match(/<use/g)).toHaveLength(4);
    const { lines, objects } = await pdfOf(label(), {}, { fonts });
    expect(lines).toEqual([[WORDS]]);
    expect(objects.map(({ entries }) => entries).join()).toMatch(/BaseFont\/[A-Z]{6}\+NotoSans-Bold\//);
  });

  test.each([
    [4, "Local Font"],
    ["4", 4],
    ['"My Hand", cursive', "my hand"],
    [1, "Virgil"],
    ["Helvetica", 2],
    [undefined, 5],
  ])("for the family %s may be given as %s", async (fontFamily, key) => {
    expect(await svgWith(label({ fontFamily }), { [key]: woff2 })).toContain("font-family:NotoSans-Bold-");
  });

  test("leaves what it lacks to the bundled fonts", async () => {
    const [ours, bundled] = await Promise.all(
      [4, 5].map((id) => paint(unsized("好😀", id), {}, { fonts: { 4: ttf } })),
    );
    expect(ours.warnings).toEqual([]);
    expect(ours.ink().count / bundled.ink().count).toBeCloseTo(1, 1);
  });

  test("is seen by no other render, before, after or at the same time", async () => {
    const choices = [{}, { 4: ttf, 5: ttf }, { 4: MONO_FONT, 5: MONO_FONT }];
    const scene = [...label(), ...label({ fontFamily: 5, y: 60 })];
    const alone = [];
    for (const fonts of choices) alone.push(await svgWith(scene, fonts));
    expect(new Set(alone).size).toBe(3);
    expect(await Promise.all(choices.map((fonts) => svgWith(scene, fonts)))).toEqual(alone);
  });

  test("is shaped in a wasm instance of its own, which a damaged font cannot spoil for others", async () => {
    const scene = [...label(), ...label({ fontFamily: 5 }), ...label({ fontFamily: 6 })];
    await svgWith(scene, {});
    const { Instance } = WebAssembly;
    const memories = [];
    const spy = vi.spyOn(WebAssembly, "Instance").mockImplementation(
      class extends Instance {
        constructor(...given) {
          super(...given);
          memories.push(this.exports.memory);
        }
      },
    );
    onTestFinished(() => spy.mockRestore());
    for (let round = 0; round < 2; round++) await svgWith(scene, { 4: ttf, 5: MONO_FONT });
    // HarfBuzz is given each font's character map, so that shows which fonts an instance has seen.
    const maps = [ttf, MONO_FONT].map((font) => Buffer.from(readTables(font).get("cmap")));
    const seen = memories.map(({ buffer }) => maps.map((map) => Buffer.from(buffer).includes(map)).join());
    expect(seen.filter((each) => each.includes("true")).sort()).toEqual([
      ...["false,true", "false,true"],
      ...["true,false", "true,false"],
    ]);
  });

  test("is not read when no text uses it", async () => {
    expect((await info(label({ fontFamily: 5 }), { fonts: { 4: new Uint8Array(9) } })).warnings).toEqual([]);
  });

  test("is used by info and diff, for which a change to it is a change", async () => {
    const fonts = { 4: ttf.buffer, Mono: MONO_FONT, Own: MONO_FONT };
    expect(await info(label(), { fonts })).toMatchObject({ fonts: ["Local Font"], warnings: [] });
    const changes = await diff(label({ id: "a", fontFamily: "Own" }), label({ id: "a" }), { fonts, format: "svg" });
    expect(changes).toMatchObject({ modified: 1, warnings: [] });
    expect(textOf(changes)).toContain("font-family:NotoSans-Bold-");
  });

  test("that is variable says when its default weight is not the regular", async () => {
    const { warnings } = await info(label(), { fonts: { 4: withTables(ttf, { fvar: new Uint8Array(16) }) } });
    expect(warnings).toEqual([expect.stringContaining("is variable")]);
  });

  test("cannot put its name into the markup", async () => {
    const name = Buffer.from("1}</style>(x)", "utf16le").swap16();
    const file = withTables(ttf, {
      name: Uint8Array.from([...words(0, 1, 18, 3, 1, 0x409, 6, name.length, 0), ...name]),
    });
    expect(await svgWith(label({ fontFamily: "<b>" }), { "<b>": file })).toMatch(/\{font-family:stylex-\w+;src/);
  });

  test.each([["font.ttf"], [[ttf]], [ttf], [new Map()], [{ 4: "font.ttf" }]])(
    "must be bytes by family (%#)",
    async (fonts) => {
      await expect(render(label(), { fonts })).rejects.toMatchObject({ code: "bad-option", message: /"fonts"/ });
    },
  );
});

describe("a font that we lack", () => {
  test.each(["left", "center", "right"])("is narrowed to the stored width, aligned %s", async (textAlign) => {
    const { ink, width, warnings } = await paint(label({ textAlign }));
    expect(warnings).toEqual(['The font "4" is an Obsidian vault\'s own, and was not supplied; Excalifont is used.']);
    expect(width).toBe(220);
    expect(ink().left).toBeGreaterThanOrEqual(9);
    expect(ink().right).toBeLessThanOrEqual(211);
    expect(ink().right - ink().left).toBeGreaterThan(190);
  });

  test("is narrowed alike in SVG and PDF", async () => {
    const natural = (await info(label({ fontFamily: 5, width: 0 }))).width - 20;
    const [, inFont] = /<text transform="matrix\(([\d.]+) 0 0 1 /.exec(await svgOf(label()));
    const [, across, down] = /matrix\(([\d.]+) 0 0 ([\d.]+) /.exec(await svgOf(label(), { text: "outlines" }));
    const [, inPdf] = /([\d.]+) 0 0 -?1 [\d. -]+Tm/.exec((await pdfOf(label())).contents[0]);
    for (const factor of [inFont, across / down, inPdf]) expect(Math.abs(factor - 200 / natural)).toBeLessThan(0.011);
  });

  test.each([
    ["it fits", { width: 900 }],
    ["it has no size", { width: 0, height: 0 }],
  ])("keeps its shape when %s", async (_, fields) => {
    const [ours, own] = await Promise.all(["Roboto", 5].map((fontFamily) => paint(label({ ...fields, fontFamily }))));
    expect(ours.body).toEqual(own.body);
    expect(ours.warnings).toEqual(['The font "Roboto" is unknown; Excalifont is used.']);
  });

  test("stays readable in an absurd width", async () => {
    const { left, right } = (await paint(label({ width: 5 }))).ink();
    expect(right - left).toBeGreaterThan(120);
  });
});

describe("a damaged font", () => {
  const glyphCount = viewOf(readTables(ttf).get("maxp")).getUint16(4);
  const withPrograms = (program, parts) =>
    withTables(otf, { "CFF ": cffTable({ glyphs: new Array(glyphCount).fill(program), ...parts }) });
  const withRecords = (recordOf) => {
    const records = Array.from({ length: glyphCount }, (_, id) => recordOf(id));
    const loca = words(...Array.from({ length: glyphCount + 1 }, (_, id) => (id * records[0].length) / 2));
    return withTables(ttf, { glyf: Uint8Array.from(records.flat()), loca: Uint8Array.from(loca) });
  };
  const composite = (...ids) =>
    words(-1, 0, 0, 0, 0, ...ids.flatMap((id, at) => [at < ids.length - 1 ? 0x22 : 2, id, 0]));
  const tenCalls = (depth) => `${`${depth - 106} callgsubr `.repeat(10)}return`;
  const headless = readTables(ttf).get("head").slice().fill(0, 18, 20);

  test.each([
    ["empty", new Uint8Array(0), "not a TTF, OTF, WOFF or WOFF2"],
    ["a web page", Buffer.from("<!doctype html>"), "not a TTF, OTF, WOFF or WOFF2"],
    ["cut short", woff2.subarray(0, 5000), "it is damaged"],
    ["without outlines", withTables(ttf, { glyf: undefined }), "neither TrueType nor CFF"],
    ["without characters", withTables(ttf, { cmap: undefined }), "no cmap table"],
    ["without a scale", withTables(ttf, { head: headless }), "no usable scale"],
    ["a glyph inside itself", withRecords((id) => composite(id)), "contains itself"],
    [
      "components that multiply",
      withRecords((id) =>
        id === 0 ? new Array(1210).fill(0) : composite(...new Array(200).fill(id > 2 ? 2 : id - 1)),
      ),
      "too complex",
    ],
    ["a subroutine that calls itself", withPrograms("-107 callgsubr", { globals: ["-107 callgsubr"] }), "does not end"],
    [
      "subroutines that multiply",
      withPrograms("-107 callgsubr", { globals: [...[0, 1, 2, 3, 4, 5, 6, 7].map(tenCalls), "return"] }),
      "too complex",
    ],
    ["an enormous glyph", withPrograms("0 hmoveto 30000 30000 hlineto endchar"), "far too large"],
    [
      "lookups that multiply",
      withTables(ttf, { GSUB: busyLayout({ lookups: 3000, subtables: 3000 }) }),
      "too many layout rules",
    ],
    [
      "rules that call each other",
      withTables(ttf, { GSUB: busyLayout({ rules: 20_000, calls: 2, lookups: 5 }) }),
      "layout rules pass",
    ],
    ["a bomb", woff2Of(new Map([["glyf", new Uint8Array(2e6)]])), "more than 1000000 bytes"],
  ])("costs one warning when it is %s", async (_, file, cause) => {
    const { body, warnings } = await render(label(), {
      format: "svg",
      fonts: { 4: file },
      limits: { inputBytes: 1e6 },
    });
    expect(warnings).toEqual([
      expect.stringMatching(`^The font "Local Font" cannot be used \\(.*${cause}.*; Excalifont is used.$`),
    ]);
    expect(Buffer.from(body).toString()).toBe(await svgOf(label()));
  });

  test("in place of a bundled one gives way to it", async () => {
    const { warnings } = await info(label({ fontFamily: 6 }), { fonts: { 6: new Uint8Array(1) } });
    expect(warnings).toEqual([expect.stringContaining("Nunito is used")]);
  });

  test.each(["points", "pathSegments"])("is also one whose glyphs pass the %s limit", async (limit) => {
    const fonts = { 4: withTables(ttf, { GSUB: undefined, GPOS: undefined }) };
    const { warnings } = await info(label(), { fonts, limits: { [limit]: 100 } });
    expect(warnings).toEqual([expect.stringContaining(`"${limit}" limit`)]);
  });

  test("that only a cut word meets leaves boxes", async () => {
    const scene = [text("abcdefghij", { fontFamily: 4, width: 30, autoResize: false })];
    const fonts = { 4: withTables(ttf, { GSUB: busyLayout({ rules: 1000 }), GPOS: undefined }) };
    const { warnings } = await render(scene, { fonts, limits: { points: 1400 } });
    expect(warnings).toEqual([expect.stringContaining("boxes are shown")]);
  });

  test("never fails a render, whichever bytes are changed", async () => {
    const edits = fc.array(fc.tuple(fc.nat(), fc.constantFrom(16, 300, 1e6), fc.nat(255)), {
      minLength: 1,
      maxLength: 30,
    });
    const damage = (bytes, changes) => {
      const copy = Uint8Array.from(bytes);
      for (const [at, reach, value] of changes) copy[at % Math.min(reach, copy.length)] = value;
      return copy;
    };
    // Damage to a packed file seldom gets past its checks, so the tables inside are damaged too.
    const damagedTable = (file, tag, changes) => {
      const { tables, transformed } = unpackFont(file, 1e6);
      const chosen = tables.has(tag) ? tag : tables.has("glyf") ? "glyf" : "CFF ";
      return woff2Of(tables.set(chosen, damage(tables.get(chosen), changes)), [...transformed]);
    };
    const property = fc.asyncProperty(
      fc.constantFrom(...Object.values(FONT_FILES)),
      fc.constantFrom("file", "glyf", "CFF ", "glyf", "head", "hhea", "hmtx", "maxp", "cmap", "name", "GSUB", "GPOS"),
      edits,
      fc.constantFrom({ format: "svg" }, { format: "svg", text: "outlines" }, { format: "pdf" }, { format: "png" }),
      async (file, part, changes, options) => {
        const fonts = { 4: part === "file" ? damage(file, changes) : damagedTable(file, part, changes) };
        const result = await render([rectangle({ width: 60, label: { text: WORDS, fontFamily: 4 } })], {
          ...options,
          fonts,
        });
        expect(result.warnings.filter((warning) => !warning.startsWith("The font"))).toEqual([]);
        if (options.format === "svg") expect(textOf(result).replace(/base64,[^)]*/g, "")).not.toMatch(/NaN|Infinity/);
      },
    );
    await fc.assert(property, {
      seed: Number(process.env.FUZZ_SEED ?? 1),
      numRuns: Number(process.env.FUZZ_RUNS ?? 150),
    });
  });
});

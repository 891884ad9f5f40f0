import { inflateSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { nodeHost } from "../../../node/host.ts";
import { ByteWriter, viewOf } from "../../../shared-render/bytes.ts";
import { WORKER_LIMITS } from "../../../shared-render/limits.ts";
import { Face } from "../../../shared-render/text/face.ts";
import { loadHarfBuzz } from "../../../shared-render/text/harfbuzz.ts";
import { readTables } from "../../../shared-render/text/sfnt.ts";
import { cffOutlines } from "../../../shared-render/text/supplied/cff.ts";
import { SuppliedFace } from "../../../shared-render/text/supplied/face.ts";
import { layoutCost } from "../../../shared-render/text/supplied/layout-cost.ts";
import { Pen } from "../../../shared-render/text/supplied/pen.ts";
import { busyLayout, cffTable, FONT_FILES, woff2Of } from "../../support/fonts.ts";

const harfBuzz = await loadHarfBuzz(nodeHost);
const open = (file) => new SuppliedFace(file, harfBuzz, WORKER_LIMITS);
const reference = new Face(FONT_FILES.ttf);
const glyphIds = [...Array(viewOf(readTables(FONT_FILES.ttf).get("maxp")).getUint16(4)).keys()];
const glyphsOf = (face, ids) => ids.map((id) => [face.glyph(id).advance, face.glyph(id).contours]);
const ignore = () => {};

test("WOFF2's glyphs, in any order, are those that the reference decoder gives", () => {
  const ids = [150, 3, 149, ...glyphIds.toReversed()];
  expect(glyphsOf(open(FONT_FILES.woff2), ids)).toEqual(glyphsOf(reference, ids));
});

test("WOFF2's transformed advances are read", () => {
  const tables = readTables(FONT_FILES.ttf);
  const metrics = new ByteWriter().u8(3).u16s(glyphIds.map((id) => reference.glyph(id).advance));
  const face = open(woff2Of(tables.set("hmtx", metrics.finish()), ["hmtx"]));
  expect(glyphsOf(face, glyphIds)).toEqual(glyphsOf(reference, glyphIds));
});

test("a collection gives its first font", () => {
  const file = new ByteWriter().bytes(FONT_FILES.ttf).bytes(FONT_FILES.ttf.subarray(0, 600)).finish();
  file.set(new ByteWriter().text("ttcf").u32(0x10000).u32(1).u32(FONT_FILES.ttf.length).finish());
  expect(glyphsOf(open(file), [40])).toEqual(glyphsOf(reference, [40]));
});

test.each(["lookups", "subtables", "rules"])("the cost of shaping grows with the number of %s", (part) => {
  const [few, many] = [500, 1000].map((count) => layoutCost(new Map([["GSUB", busyLayout({ [part]: count })]])));
  expect(many / few).toBeCloseTo(2, 1);
});

test.each(["Cascadia", "Noto Sans Bengali", "Noto Serif Tibetan"])(
  "%s, rich in rules, may be supplied for a long text",
  async (name) => {
    const face = open(inflateSync(await nodeHost.loadFontShard(nodeHost.fontManifest.typefaces[name][0].file)));
    expect(face.shape(" ".repeat(2000), false)).toHaveLength(2000);
  },
);

describe("CFF", () => {
  const outline = (program, parts = {}) => cffOutlines(cffTable({ glyphs: [program], ...parts }))(0, ignore);

  test.each([
    ["10 20 30 hlineto", "10 0 0 20 30 0 rlineto"],
    ["10 20 vlineto", "0 10 20 0 rlineto"],
    ["1 20 30 40 50 60 70 80 90 hhcurveto", "20 1 30 40 50 0 60 0 70 80 90 0 rrcurveto"],
    ["1 20 30 40 50 vvcurveto", "1 20 30 40 0 50 rrcurveto"],
    ["10 20 30 40 50 60 70 80 9 hvcurveto", "10 0 20 30 0 40 0 50 60 70 80 9 rrcurveto"],
    ["10 20 30 40 vhcurveto", "0 10 20 30 40 0 rrcurveto"],
    ["1 2 3 4 5 6 7 8 rcurveline", "1 2 3 4 5 6 rrcurveto 7 8 rlineto"],
    ["1 2 3 4 5 6 7 8 rlinecurve", "1 2 rlineto 3 4 5 6 7 8 rrcurveto"],
    ["1 2 3 4 5 6 7 hflex", "1 0 2 3 4 0 5 0 6 -3 7 0 rrcurveto"],
    ["1 2 3 4 5 6 7 8 9 10 11 12 50 flex", "1 2 3 4 5 6 7 8 9 10 11 12 rrcurveto"],
    ["1 2 3 4 5 6 7 8 9 hflex1", "1 2 3 4 5 0 6 0 7 8 9 -14 rrcurveto"],
    ["9 1 9 1 9 1 9 1 9 1 7 flex1", "9 1 9 1 9 1 9 1 9 1 7 -5 rrcurveto"],
    ["1 9 1 9 1 9 1 9 1 9 7 flex1", "1 9 1 9 1 9 1 9 1 9 -5 7 rrcurveto"],
    ["#8c #f7 #01 #fb #01 #ff #00 #07 #00 #00 rlineto", "1 109 -109 7 rlineto"],
  ])("%s draws %s", (short, long) => {
    const [ours, expected] = [short, long].map((program) => outline(`5 6 rmoveto ${program} endchar`));
    expect(ours).toHaveLength(1);
    expect(ours).toEqual(expected);
  });

  const triangle = (x, y) =>
    [
      [x + 10, y + 10],
      [x + 10, y],
      [x, y],
    ].map(([x, y]) => ({ x, y, onCurve: true }));

  test("the width and hints are passed over, and subroutines are called", () => {
    const hints = "500 1 2 3 4 5 6 7 8 9 10 hstem 1 2 3 4 5 6 7 8 hintmask #0e #0e";
    const parts = { locals: [["10 -107 callgsubr return"]], globals: ["10 hlineto return"] };
    expect(outline(`${hints} 7 hmoveto -107 callsubr endchar`, parts)).toEqual([triangle(7, 0)]);
    expect(outline("500 7 vmoveto 10 10 hlineto endchar")).toEqual([triangle(0, 7)]);
  });

  test("each glyph of a CID-keyed font calls its own subroutines", () => {
    const locals = [["1 hmoveto return"], ["2 hmoveto return"]];
    const read = cffOutlines(cffTable({ glyphs: new Array(3).fill("-107 callsubr 10 10 hlineto endchar"), locals }));
    expect([0, 1, 2].map((id) => read(id, ignore))).toEqual([1, 2, 2].map((x) => [triangle(x, 0)]));
  });

  test("an accented letter is made of its two parts", () => {
    const [letterA, acute] = [34, 125];
    const glyphs = ["500 30 40 65 194 endchar", "2 hmoveto 10 10 hlineto endchar", "1 hmoveto 10 10 hlineto endchar"];
    expect(outline("", { glyphs, names: [acute, letterA] })).toEqual([triangle(1, 0), triangle(32, 40)]);
  });

  test("quadratic curves stay within half a unit of the cubic one", () => {
    const step = fc.integer({ min: -500, max: 500 });
    const property = fc.property(fc.array(step, { minLength: 6, maxLength: 6 }), (steps) => {
      const pen = new Pen(ignore);
      pen.move(0, 0);
      pen.curve(...steps);
      const points = pen.finish()[0].toReversed();
      const pieces = (points.length - 1) / 2;
      for (let piece = 0; piece < pieces; piece++) {
        const t = (piece + 0.25) / pieces;
        const misses = ["x", "y"].map((axis, at) => {
          const [a, b, c] = [steps[at], steps[at + 2], steps[at + 4]];
          const cubic = 3 * (1 - t) ** 2 * t * a + 3 * (1 - t) * t * t * (a + b) + t ** 3 * (a + b + c);
          return (
            cubic - [9, 6, 1].reduce((sum, share, index) => sum + (share / 16) * points[2 * piece + index][axis], 0)
          );
        });
        expect(Math.hypot(...misses)).toBeLessThan(0.5);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 100 });
  });
});

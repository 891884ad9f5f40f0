import fc from "fast-check";
import { expect, test } from "vitest";
import wawoff2 from "wawoff2";
import { Face } from "../../../shared-render/text/face.ts";
import { Glyph } from "../../../shared-render/text/glyph.ts";
import { writeTables } from "../../../shared-render/text/sfnt.ts";
import { buildSubset } from "../../../shared-render/text/subset.ts";
import { toWoff2 } from "../../../shared-render/text/woff2.ts";

const coordinate = fc.oneof(...[1, 40, 400, 3000].map((reach) => fc.integer({ min: -reach, max: reach })));
const point = fc.tuple(coordinate, coordinate, fc.boolean()).map(([x, y, onCurve]) => ({ x, y, onCurve }));
const contours = fc.array(fc.array(point, { minLength: 2, maxLength: 300, size: "max" }), { maxLength: 3 });

test("any outline survives a subset, as TrueType and through the reference WOFF2 decoder", async () => {
  const property = fc.asyncProperty(fc.array(contours, { minLength: 1, maxLength: 3 }), async (outlines) => {
    const glyphs = outlines.map((each) => ({ parts: [{ glyph: new Glyph(each, 500), x: 0, y: 0 }], advance: 500 }));
    const subset = buildSubset("Test", glyphs, new Map([[0x1f600, 1]]));
    for (const file of [writeTables(subset.tables), new Uint8Array(await wawoff2.decompress(toWoff2(subset)))]) {
      expect(outlines.map((_, index) => new Face(file).glyph(index + 1).contours)).toEqual(outlines);
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 40 });
});

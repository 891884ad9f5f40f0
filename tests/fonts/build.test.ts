import { createHash } from "node:crypto";
import { inflateSync } from "node:zlib";
import opentype from "opentype.js";
import { expect, test } from "vitest";
import { nodeHost } from "../../node/host.ts";
import { decodeCoverage, encodeCoverage, isCovered } from "../../shared-render/font-manifest.ts";
import { Face } from "../../shared-render/text/face.ts";
import { findFamily } from "../../shared-render/text/families.ts";

const { typefaces } = nodeHost.fontManifest;
const shards = Object.values(typefaces).flat();
const load = async ({ file }) => inflateSync(await nodeHost.loadFontShard(file));

test("shards are named by their content, and fill KV well within a day's free writes", async () => {
  expect(shards.length).toBeLessThan(300);
  for (const shard of shards)
    expect(shard.file).toContain(
      createHash("sha256")
        .update(await load(shard))
        .digest("hex")
        .slice(0, 16),
    );
});

test.each([1, 2, 3, 5, 6, 7, 8, 9])("family %i has all its fallbacks, and all of ASCII in its first shard", (id) => {
  const family = findFamily(id);
  expect(Object.keys(typefaces)).toEqual(expect.arrayContaining([...family.typefaces]));
  const edges = decodeCoverage(typefaces[family.typefaces[0]][0].coverage);
  expect(Array.from({ length: 95 }, (_, index) => 32 + index).filter((code) => !isCovered(edges, code))).toEqual([]);
});

test("coverage survives its encoding", () => {
  const codePoints = [0, 1, 2, 40, 42, 43, 0x1f600];
  const edges = decodeCoverage(encodeCoverage(codePoints));
  expect([...Array(50).keys(), 0x1f5ff, 0x1f600, 0x1f601].filter((code) => isCovered(edges, code))).toEqual(codePoints);
});

test.each(["Excalifont", "Nunito", "Cascadia", "Arimo"])(
  "%s's outlines are those that opentype.js reads",
  async (name) => {
    const bytes = await load(typefaces[name][0]);

    const font = opentype.parse(new Uint8Array(bytes).buffer);
    const face = new Face(bytes);
    for (const character of "aQ&%éÅñ½") {
      const theirs = font.charToGlyph(character);
      theirs.getPath();
      const ours = face.glyph(theirs.index).contours.flat();
      expect(ours).toHaveLength(theirs.points.length);
      const gaps = ours.map(({ x, y }, index) =>
        Math.hypot(x - theirs.points[index].x * face.unit, y - theirs.points[index].y * face.unit),
      );
      expect(Math.max(0, ...gaps)).toBeLessThan(1);
    }
  },
);

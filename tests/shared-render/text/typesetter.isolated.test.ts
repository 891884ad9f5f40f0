import { describe, expect, test, vi } from "vitest";
import { nodeHost } from "../../../node/host.ts";
import { findFamily } from "../../../shared-render/text/families.ts";
import { Typesetter } from "../../../shared-render/text/typesetter.ts";
import { Warnings } from "../../../shared-render/warnings.ts";
import { text } from "../../support/elements.ts";
import { pdfOf } from "../../support/pdf.ts";
import { paint } from "../../support/pixels.ts";
import { SAMPLES, scriptsScene } from "../../support/scripts-scene.ts";

const FAMILY_IDS = [1, 2, 3, 5, 6, 7, 8, 9];

async function shape(content, familyId = 5, rightToLeft = false) {
  const family = findFamily(familyId);
  const typesetter = new Typesetter(nodeHost, new Warnings());
  await typesetter.prepare([{ text: content, family }]);
  const line = typesetter.shape(content, family, rightToLeft);
  const clusters = line.runs.flatMap((run) => run.clusters).sort((a, b) => a.x - b.x);
  return { ...line, clusters, glyphs: clusters.flatMap((cluster) => cluster.glyphs.map(({ glyph }) => glyph.key)) };
}

test.each(FAMILY_IDS)("family %i draws every script without a warning", async (id) => {
  expect((await paint(scriptsScene([id]))).warnings).toEqual([]);
});

test("shaping keeps every character, in reading order", async () => {
  for (const sample of Object.values(SAMPLES)) {
    const { runs } = await shape(sample);
    const read = runs.flatMap(({ clusters, rightToLeft }) => (rightToLeft ? clusters.toReversed() : clusters));
    expect(read.map((cluster) => cluster.text).join("")).toBe(sample);
  }
});

test("letters kern within a word, but not across a space", async () => {
  const width = async (content) => (await shape(content, 2)).width;
  expect(await width("AV")).toBeLessThan((await width("A")) + (await width("V")) - 50);
  expect(await width("A A")).toBeCloseTo(2 * (await width("A")) + (await width(" ")));
});

test("Cascadia's ligatures apply", async () => {
  const apart = [...(await shape("=", 3)).glyphs, ...(await shape(">", 3)).glyphs];
  expect((await shape("=>", 3)).glyphs).not.toEqual(apart);
});

test("Arabic letters join", async () => {
  expect(new Set([...(await shape("ععع")).glyphs, ...(await shape("ع")).glyphs]).size).toBe(4);
});

test("a Devanagari vowel sign goes before its consonant", async () => {
  expect((await shape("कि")).glyphs.at(-1)).toBe((await shape("क")).glyphs[0]);
});

test.each([
  ["ab אב 12 גד!", false, "ab דג 12 בא!"],
  ["אב ab 12!", true, "!ab 12 בא"],
  ["אב 😀 גד", true, "דג 😀 בא"],
])("%s is laid out in bidirectional order", async (content, rightToLeft, shown) => {
  expect((await shape(content, 5, rightToLeft)).clusters.map((cluster) => cluster.text).join("")).toBe(shown);
});

test.each([
  ["left", (box) => box.left, 10],
  ["right", (box) => box.right, 310],
  ["center", (box) => (box.left + box.right) / 2, 160],
])("right-to-left lines of different lengths align %s", async (textAlign, edgeOf, expected) => {
  const { ink } = await paint([text("שלום עולם גדול\nשלום", { width: 300, height: 50, textAlign })]);
  for (const top of [10, 35]) expect(Math.abs(edgeOf(ink(0, top, 320, top + 25)) - expected)).toBeLessThan(3);
});

describe("emoji", () => {
  test.each(["😀", "👍🏽", "🇯🇵", "👩‍👩‍👧", "❤️", "1️⃣", "🏳️‍🌈", "🏴󠁧󠁢󠁳󠁣󠁴󠁿"])("%s is one coloured picture", async (emoji) => {
    const { width, colorLayers, glyphs } = await shape(emoji);
    expect([width, glyphs]).toEqual([1250, []]);
    expect(colorLayers.length).toBeGreaterThan(0);
  });

  test("a symbol without the emoji selector stays text", async () => {
    expect((await shape("❤ 1 ✔")).colorLayers).toEqual([]);
  });

  test("they keep their colours in the dark theme", async () => {
    const middle = async (dark) => (await paint([text("🟥", { fontSize: 60 })], { dark })).at(47, 47);
    expect(await middle(false)).toEqual([221, 46, 68, 255]);
    expect(await middle(true)).toEqual([221, 46, 68, 255]);
  });
});

test("a character that no font has shows a box and a warning", async () => {
  const { warnings, ink, at } = await paint([text("\u{13000}", { fontSize: 100 })]);
  expect(warnings).toEqual([expect.stringContaining("U+13000")]);
  const { left, right, top, bottom } = ink();
  expect([right - left, bottom - top, at((left + right) >> 1, (top + bottom) >> 1)[0]]).toEqual([46, 70, 255]);
});

test("all missing characters share one warning", async () => {
  const signs = Array.from({ length: 60 }, (_, index) => String.fromCodePoint(0x13000 + index));
  const { warnings } = await paint(signs.map((sign, index) => text(sign, { fontFamily: 5 + (index % 2) })));
  expect(warnings).toEqual([expect.stringMatching(/^No bundled font has U\+13000 .* or 55 more characters; boxes/)]);
});

test.each([
  ["কে", "ক"],
  ["கெ", "க"],
  ["കെ", "ക"],
  ["କେ", "କ"],
  ["කෙ", "ක"],
  ["ਕਿ", "ਕ"],
  ["કિ", "ક"],
  ["កេ", "ក"],
  ["ကေ", "က"],
])("the vowel sign of %s goes before its consonant", async (syllable, consonant) => {
  const { glyphs, clusters } = await shape(syllable);
  expect([clusters.length, glyphs.length, glyphs[1]]).toEqual([1, 2, (await shape(consonant)).glyphs[0]]);
});

test.each(["ద్ద", "ಕ್ಕ", "ཀྐ"])("the consonants of %s stack", async (stack) => {
  expect((await shape(stack)).width).toBeLessThan(1.5 * (await shape(stack[0])).width);
});

describe("a fresh renderer loads only what it needs", () => {
  async function loadsFor(elements, format) {
    vi.resetModules();
    const { renderScene } = await import("../../support/render.ts");
    const loaded = [];
    const noting = (load) => (name) => {
      loaded.push(name.split("-")[0]);
      return load(name);
    };
    const host = {
      fontManifest: nodeHost.fontManifest,
      loadFontShard: noting(nodeHost.loadFontShard),
      loadWasm: noting(nodeHost.loadWasm),
    };
    await renderScene(elements, { format }, { host });
    return loaded.sort();
  }

  test.each([
    ["Latin text", [text("Plain café — “quoted”")], "svg", ["Excalifont", "harfbuzz"]],
    ["a PDF", [text("Plain", { fontFamily: 6 })], "pdf", ["Nunito", "harfbuzz"]],
    ["one Chinese character", [text("好")], "svg", ["Excalifont", "Xiaolai", "harfbuzz"]],
    ["Tamil", [text("தமிழ்")], "svg", ["Excalifont", "NotoSansTamil", "harfbuzz"]],
    ["a shape", [{ type: "ellipse", width: 9, height: 9 }], "png", ["resvg"]],
  ])("%s", async (_, elements, format, expected) => {
    expect(await loadsFor(elements, format)).toEqual(expected);
  });
});

test.each(
  "bengali tamil telugu kannada malayalam gujarati gurmukhi odia sinhala khmer myanmar tibetan ethiopic".split(" "),
)("%s text can be read back from a PDF", async (name) =>
  expect((await pdfOf([text(SAMPLES[name])])).lines).toEqual([[SAMPLES[name]]]),
);

test("the missing characters of notes and inner drawings join the same warning", async () => {
  const warnings = new Warnings();
  const typesetter = new Typesetter(nodeHost, warnings);
  for (const content of ["\u{13000}", "plain", "\u{13001}"])
    await typesetter.prepare([{ text: content, family: findFamily(5) }]);
  expect(warnings.list()).toEqual([expect.stringMatching(/U\+13000 .*U\+13001 /)]);
});

import opentype from "opentype.js";
import { SaxesParser } from "saxes";
import { expect, test } from "vitest";
import wawoff2 from "wawoff2";
import { imageScene, rectangle, scene, text } from "../../support/elements.ts";
import { svgOf } from "../../support/pixels.ts";
import { renderScene } from "../../support/render.ts";
import { SAMPLES, scriptsScene } from "../../support/scripts-scene.ts";

function parse(svg) {
  const [tags, open] = [[], []];
  const parser = new SaxesParser();
  parser.on("opentag", ({ name, attributes }) => open.push(tags[tags.push({ name, attributes, text: "" }) - 1]));
  parser.on("text", (content) => {
    for (const tag of open) tag.text += content;
  });
  parser.on("closetag", () => open.pop());
  parser.write(svg).close();
  return (name) => tags.filter((tag) => name === undefined || tag.name === name);
}

test("it is a titled image whose text is real text", async () => {
  const find = parse(await svgOf({ ...scriptsScene([5]), appState: { name: "Scripts" } }));
  expect(find("svg")[0].attributes.role).toBe("img");
  expect(find("title")[0].text).toBe("Scripts");
  expect(
    find("text")
      .map((tag) => tag.text)
      .join(""),
  ).toBe(Object.values(SAMPLES).join(""));
});

test("an embedded font holds only the glyphs used, and says so", async () => {
  const [, base64, range] = /base64,([^)]+)\);font-display:swap;unicode-range:([^}]+)/.exec(
    await svgOf([text("abba cz")]),
  );
  const font = opentype.parse(new Uint8Array(await wawoff2.decompress(Buffer.from(base64, "base64"))).buffer);
  expect(range).toBe("U+20,U+61-63,U+7a");
  expect(font.numGlyphs).toBe(6);
  expect([..."abcz "].map((character) => font.charToGlyph(character).path.commands.length > 0)).toEqual([
    true,
    true,
    true,
    true,
    false,
  ]);
});

test("kerning is baked in, and spaces are kept", async () => {
  const [{ attributes }] = parse(await svgOf([text("AV  x", { fontFamily: 2, fontSize: 100 })]))("text");
  expect(attributes).toMatchObject({ dx: expect.stringMatching(/^0 -7\.4\b/), "xml:space": "preserve" });
});

test("outlines need no font, and store each glyph once", async () => {
  const svg = await svgOf([text("abab")], { text: "outlines" });
  expect(svg).not.toMatch(/<text|font-face/);
  expect([parse(svg)("path").length, parse(svg)("use").length, parse(svg)("g")[0].attributes["aria-label"]]).toEqual([
    2,
    4,
    "abab",
  ]);
});

test("text with more letter forms than fonts can hold falls back to outlines, with a warning", async () => {
  const lines = Array.from({ length: 140 }, (_, count) => `x${"\u0301".repeat(count)}`);
  const { body, warnings } = await renderScene([text(lines.join("\n"), { fontFamily: 3 })], { format: "svg" });
  expect(warnings).toEqual([expect.stringContaining("drawn as outlines")]);
  expect(
    Buffer.from(body)
      .toString()
      .match(/<text|aria-label/g),
  ).toHaveLength(140);
});

test("theme=auto is the light picture with the dark one's colours under a media query", async () => {
  const file = imageScene({}, undefined, [rectangle({ backgroundColor: "#ffc9c9" })]);
  const auto = await svgOf(file, { theme: "auto" });
  const rules = /@media \(prefers-color-scheme:dark\)\{(.*)\}<\/style>/.exec(auto)[1];
  const colorsOf = (markup) => markup.match(/#[\da-f]{6}\b/g);
  expect(colorsOf(auto.replace(rules, ""))).toEqual(colorsOf(await svgOf(file)));
  expect(colorsOf(rules)).toEqual(colorsOf(await svgOf(file, { dark: true })));
  expect(rules).toContain("filter:url(");
});

test("different pictures use different names, so that they can share a page", async () => {
  const names = await Promise.all(
    ["ab", "ba"].map(async (word) => /font-family:([^;]+)/.exec(await svgOf([text(word)]))[1]),
  );
  expect(names[0]).not.toBe(names[1]);
});

test("nothing a scene says can become markup or an outside reference", async () => {
  const evil = '"><script>alert(1)</script><image href="https://example.com/x"/>]]>&\0';
  const fields = { id: evil, strokeColor: `url(https://example.com/#a)${evil}`, fontFamily: evil, name: evil };
  const elements = [
    text(evil, fields),
    rectangle({ ...fields, type: "frame" }),
    rectangle({ link: `https://example.com/${evil}` }),
  ];
  for (const mode of ["font", "outlines"]) {
    const find = parse(
      await svgOf(scene(elements, { appState: { name: evil, viewBackgroundColor: evil } }), {
        text: mode,
        embed: true,
      }),
    );
    expect([...find("script"), ...find("image")]).toEqual([]);
    const values = find().flatMap(({ name, attributes }) =>
      Object.entries(attributes).map((entry) => [name, ...entry]),
    );
    const outside = values.filter(([, name, value]) => value.includes("example.com") && name !== "aria-label");
    expect(outside.map((entry) => entry.slice(0, 2))).toEqual([["a", "href"]]);
  }
});

test.each([
  ["https://example.com/a?b=1&c=2", "https://example.com/a?b=1&c=2"],
  ["mailto:team@example.com", "mailto:team@example.com"],
  ["www.example.com", "https://www.example.com/"],
  ["javascript:alert(1)", undefined],
  [" JaVa\tScript:alert(1)", undefined],
  ["data:text/html,x", undefined],
  ["[[A note]]", undefined],
])("the link %j becomes %j", async (link, href) => {
  const { body, warnings } = await renderScene([rectangle({ link })], { format: "svg" });
  expect(parse(Buffer.from(body).toString())("a")[0]?.attributes.href).toBe(href);
  expect(warnings).toHaveLength(href ? 0 : 1);
});

import { queryObjects } from "node:v8";
import { TeX } from "@mathjax/src/mjs/input/tex.js";
import { describe, expect, test } from "vitest";
import { WORKER_LIMITS } from "../../../shared-render/index.ts";
import { paint } from "../../support/pixels.ts";
import { obsidian, showing } from "../../support/vault.ts";
import { look, open, renderer } from "./support.ts";

const tex = String.raw;
const formulas = (...sources) => obsidian(sources.map((source) => showing(`$$${source}$$`)));

describe("a formula", () => {
  test("fills its box with paths, and needs no vault", async () => {
    const input = obsidian([showing(tex`$$\frac{a+b}{c}$$`, { width: 110, height: 100 })]);
    const { left, top, right, bottom } = (await paint(input, { padding: 0 })).ink();
    expect(Math.max(left, top, 110 - right, 100 - bottom)).toBeLessThan(8);
    expect(await look(input)).toMatchObject({ words: "", warnings: [], svg: expect.not.stringContaining("<image") });
  });

  test("can come from the element alone", async () => {
    const { images } = await renderer.info(await open([{ ...showing(), customData: { latex: "x" } }]));
    expect(images).toMatchObject([{ kind: "formula" }]);
  });

  test("defines nothing for the next one", async () => {
    const { warnings } = await look(formulas(tex`\newcommand{\own}{x}\own`, tex`\own`));
    expect(warnings).toEqual([expect.stringMatching(/^The formula "\\\\own" has the unknown command/)]);
  });

  test("keeps a character's font to its own end, and no longer", async () => {
    // Only a character in another font is text.
    const { words } = await look(formulas(tex`\unicode[3,2][Arial]{x51}\unicode{81}`, tex`\unicode{x51}`));
    expect(words.match(/Q/g)).toHaveLength(2);
  });

  test("leaves no parser behind", async () => {
    await look(formulas("a", tex`\text{b}`, tex`\frac{`, "d"));
    // This collects garbage first.
    expect(queryObjects(TeX, { format: "count" })).toBe(0);
  });

  test.each([
    tex`\href{https://a.test}{x}`,
    tex`\require{html}x`,
    tex`\style{background:url(https://a.test)}{x}`,
    tex`\mmlToken{mi}[href="https://a.test"]{x}\bbox[background:url(https://a.test)]{x}\input`,
  ])("%s loads and links nothing", async (source) => {
    const { svg, warnings } = await look(formulas(source));
    expect([/a\.test|<a /.test(svg), warnings.length]).toEqual([false, 1]);
  });

  const doubling = [..."abcdefghijklmnopqrs"].map(
    (name, n) => tex`\def${`\\${name}`}{\sqrt{${`\\${"bcdefghijklmnopqrst"[n]}`.repeat(2)}}}`,
  );
  test.each([
    [tex`\frac{1}{`, "Missing close brace"],
    [tex`\def\a{\a\a}\a`, "recursive macro"],
    [tex`${doubling.join("")}\a`, "steps to typeset"],
    [tex`\def\t#1{#1#1#1#1#1#1#1#1}\def\u{\t{\verb|${"a".repeat(500)}|}}\t{\t{\u}}`, "steps to typeset"],
    [tex`\begin{alignat}{999999999}a\end{alignat}`, "too many columns"],
    [tex`\begin{array}{*{99}{*{99}{*{99}{*{99}{c}}}}}a\end{array}`, "too many columns"],
    [tex`\hspace{99999999em}x`, "no usable size"],
    ["x".repeat(5000), "characters"],
  ])("that is bad costs a warning: %#", async (source, cause) => {
    expect((await look(formulas(source), {}, { limits: WORKER_LIMITS })).warnings).toEqual([
      expect.stringContaining(cause),
    ]);
  });
});

describe("a note", () => {
  const NOTE = `---
secret: front
---
# Top
%%hidden
comment%%<!-- hidden -->Some *soft* ==bright== \`a*b*c\` snake_case_name [label](https://a.test) <b>tag</b>

## Tasks: today
- first ^item
2. second
### Under
A block
of two lines ^block

## Later
end`;
  const showNote = (link, note = NOTE) => look(obsidian([showing(link)]), { "Note.md": note });

  test.each([
    ["#Tasks today", "Tasks: today • first 2. second Under A block of two lines"],
    ["#Top#Later", "Later end"],
    ["#^item", "• first"],
    ["#^block", "A block of two lines"],
  ])("is cut to %s", async (section, words) => {
    expect(await showNote(`[[Note${section}]]`)).toMatchObject({ words, warnings: [] });
  });

  test("shows no front matter, comment or markup", async () => {
    expect((await showNote("[[Note]]")).words).toMatch(/^Top Some soft bright a\*b\*c snake_case_name label tag Tasks/);
  });

  test("shows nothing if the heading is gone", async () => {
    const { words, warnings } = await showNote("[[Note#Gone]]");
    expect([words, warnings[0]]).toEqual(["", expect.stringContaining('no heading or block "Gone"')]);
  });

  test("ends at the height that its link gives", async () => {
    const { words, warnings } = await showNote("[[Note|300x60]]", "one\ntwo\nthree");
    expect([words, warnings]).toEqual(["one two", [expect.stringContaining("cut off")]]);
  });
});

test.each([
  [showing("[[files/handout.pdf#page=12]]", { width: 300 }), "handout.pdf PDF, page 12", "drawn only inside Obsidian"],
  [
    { ...showing(), customData: { mermaidText: "graph TD\nA-->B" } },
    "Mermaid diagram graph TD A--&gt;B",
    "no picture of it",
  ],
])("a card says what is missing, with one warning: %#", async (element, words, cause) => {
  expect(await look(obsidian([element]))).toMatchObject({ words, warnings: [expect.stringContaining(cause)] });
});

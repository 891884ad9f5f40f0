import { queryObjects } from "node:v8";
import { TeX } from "@mathjax/src/mjs/input/tex.js";
import { describe, expect, test } from "vitest";
import { typeset } from "../../../shared-render/draw/insets/mathjax.ts";
import { openDocument, WORKER_LIMITS } from "../../../shared-render/index.ts";
import { Budget } from "../../../shared-render/limits.ts";
import { QUARTERS } from "../../support/elements.ts";
import { paint } from "../../support/pixels.ts";
import { obsidian, SETTINGS, showing } from "../../support/vault.ts";
import { MATHJAX_3_SIZES } from "./mathjax-3-sizes.ts";
import { look, open, pixelsOf, renderer } from "./support.ts";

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

  test.each(["e=mc^2\n\npublic ^2", "above\n```\ncode ^2\n```\npublic ^2"])("%j has one block 2", async (note) => {
    expect((await showNote("[[Note#^2]]", note)).words).toBe("public");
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

describe("a formula's layout", () => {
  const sizeOf = (source) => typeset(source, new Budget(WORKER_LIMITS)).svg.attributes.viewBox.split(" ").slice(2);

  test.each(MATHJAX_3_SIZES)("of %s is that of MathJax 3.2.2", (source, width, height) => {
    const [across, down] = sizeOf(source);
    expect(Math.abs(across / width - 1)).toBeLessThan(0.01);
    expect(Math.abs(down / height - 1)).toBeLessThan(0.02);
  });

  const inkIn = async (source, width, height) =>
    (await paint(obsidian([showing(`$$${source}$$`, { width, height })]), { padding: 0 })).ink;

  test("takes an array to the edges of its box", async () => {
    const { left, right } = (await inkIn(tex`\begin{array}{c|c}m&m\\m&m\end{array}`, 283, 240))();
    expect(Math.max(left, 283 - right)).toBeLessThan(5);
  });

  test("breaks a line only if the box was made for two", async () => {
    const [one, two] = [await inkIn(tex`H\\H`, 178, 68), await inkIn(tex`H\\H`, 89, 220)];
    expect([one().right > 170, one(0, 30, 178, 38).count > 0]).toEqual([true, true]);
    expect([two().bottom > 180, two(0, 90, 89, 110).count]).toEqual([true, 0]);
  });
});

describe("a preamble", () => {
  const DEFINITION = tex`\newcommand{\Ints}{\mathbb{Z}} % ${"a long comment ".repeat(300)}`;
  const USE = formulas(tex`n\in\Ints`);
  const pathsOf = ({ svg, warnings }) => [svg.match(/<path.*/)[0], warnings];
  const settings = (path) => JSON.stringify({ latexPreambleLocation: path });

  test.each([
    [{ "preamble.sty": DEFINITION }],
    [{ "vault/preamble.sty": `stray words\n${DEFINITION}` }],
    [{ [`vault/${SETTINGS}`]: settings("tex/macros.tex"), "vault/tex/macros.tex": DEFINITION, "preamble.sty": "{" }],
  ])("defines commands: %#", async (files) => {
    const spelledOut = await look(formulas(tex`n\in\mathbb{Z}`));
    expect(pathsOf(await look(USE, files, { path: "vault/maths/main.md" }))).toEqual(pathsOf(spelledOut));
  });

  test.each([
    [showing("[[Note]]"), { "Note.md": tex`all of $\Ints$` }],
    [showing("[[Inner]]"), { "Inner.md": USE }],
    [{ ...showing(), fileId: "own", customData: { latex: tex`\Ints` } }, {}],
  ])("reaches every formula of its render, and none of the next: %#", async (element, files) => {
    expect((await look(obsidian([element]), { ...files, "preamble.sty": DEFINITION })).warnings).toEqual([]);
    expect((await look(obsidian([element]), files)).warnings).toEqual([expect.stringContaining("unknown command")]);
  });

  test("is not charged whole to each formula", async () => {
    const names = [..."abcdefgh"].flatMap((first) => [..."abcdefghij"].map((second) => first + second));
    const definitions = names.map((name) => tex`\newcommand{\my${name}}{\mathbf{${name}}}`).join("\n");
    const files = { "preamble.sty": tex`${definitions}\def\both{\myaa\myhj}\definecolor{sea}{RGB}{0,9,99}` };
    const input = formulas(...Array(60).fill(tex`\color{sea}\both`));
    const { warnings, svg } = await look(input, files, { limits: WORKER_LIMITS });
    expect([warnings, svg.includes("#000963")]).toEqual([[], true]);
  });

  test("is not taken from a loader that gives an image for any name", async () => {
    expect((await openDocument(formulas("a"), WORKER_LIMITS, () => QUARTERS)).warnings).toEqual([]);
  });

  test.each([
    [{ [SETTINGS]: settings(".trash/old.md"), ".trash/old.md": "x" }, "no .sty"],
    [{ "preamble.sty": tex`\def\a{\a\a}\a` }, "recursive macro"],
    [{ "preamble.sty": tex`\newcommand{\a}{` }, "Missing close brace"],
    [{ "preamble.sty": "x".repeat(5000) }, "3000 characters"],
    [{ [SETTINGS]: settings(".env"), ".env": "KEY" }, "no .sty"],
    [{ [SETTINGS]: settings("../up.sty") }, "no .sty"],
  ])("that is bad costs one warning, and no formula: %#", async (files, cause) => {
    const input = formulas("a", "b", "c");
    const [paths, warnings] = pathsOf(await look(input, files, { limits: WORKER_LIMITS }));
    expect([paths, warnings]).toEqual([pathsOf(await look(input))[0], [expect.stringContaining(cause)]]);
  });
});

describe("a note's markup", () => {
  const show = (note) => look(obsidian([showing("[[Note]]", { width: 500, height: 300 })]), { "Note.md": note });

  test.each([
    ["It is ***very** fast*, **or *not***: $v_1 * t_2$ at most", "It is very fast, or not: at most", 5],
    ["before\n$$\n\\frac{a}{b}\n$$\nafter", "before after", 3],
    ["> $$\n> x\n> $$", "", 1],
    ["2 * 3 * 4, a_b_c, __init__ and x == y", "2 * 3 * 4, a_b_c, init and x == y", 0],
    ["$5 or $6, \\$x\\$ and `$y$`", "$5 or $6, $x$ and $y$", 0],
    ["```\n$z$ | **b**\n```", "$z$ | **b**", 0],
    ["| tool | size |\n|:--|--:|\n| [[Saw\\|saw]] | $|x|$ |\n| **axe** |\nend", "tool size saw axe end", 9],
    ["a **bold\nword** and **b**\n* c * d", "a bold word and b • c * d", 0],
    ["<style>\np{}\n</style>\n# A ##\n![[b.png|300]] [c](/d_(e)) &mdash;&#169;", "A b.png c —©", 0],
    ["```\n~~~\n*a*\n```", "~~~ *a*", 0],
    ["a \u{100000} $x$", "a \ufffd ", 1],
    ["Title\n===\na<br>b &quot;c[^1] <https://a.test>", "Title a b &quot;c[1] https://a.test", 0],
  ])("is typeset: %j", async (note, expected, paths) => {
    const { words, warnings, svg } = await show(note);
    expect([words.replace(/ +/g, " "), warnings, svg.split(/<path (?:fill|stroke)/).length - 1]).toEqual([
      expected,
      [],
      paths,
    ]);
  });

  test.each([
    ["a table of empty cells", `${"|".repeat(25)}\n|-|-|\n${"|\n".repeat(3000)}`, "cut off"],
    ["formulas", "$x$ ".repeat(700), "after the first 200"],
  ])("of %s without end stays within the Worker's limits", async (_, note, cause) => {
    const { warnings } = await look(obsidian([showing("[[Note]]")]), { "Note.md": note }, { limits: WORKER_LIMITS });
    expect([warnings.join().includes(cause), warnings.join().includes("left out")]).toEqual([true, false]);
  });

  test("that is bad TeX costs only that formula", async () => {
    expect(await show("one $x^$ two")).toMatchObject({
      words: "one x^ two",
      warnings: [expect.stringContaining('"x^"')],
    });
  });

  test("keeps a wide table and a wide formula on the sheet", async () => {
    const note = `| a | b |\n|-|-|\n| short | ${"long ".repeat(40)}|\n\n$$${"x+".repeat(60)}y$$`;
    const input = obsidian([showing("[[Note]]", { width: 500, height: 300 })]);
    const { at } = await pixelsOf(input, { padding: 0 }, { "Note.md": note });
    const isInked = (x) => Array.from({ length: 300 }, (_, y) => at(x, y)[0]).some((red) => red < 255);
    expect([isInked(489), isInked(495)]).toEqual([true, false]);
  });
});

describe("Markdown that is stored in the drawing", () => {
  const render = { width: 200, fontFamily: "Cascadia", fontColor: "#2f9e44", border: { enabled: true, color: "red" } };
  const stored = (markdown, closing = "file0") =>
    obsidian([showing("markdown-image", { width: 200, customData: { markdownImage: { render } } })]).replace(
      "# Excalidraw Data",
      () =>
        `<!-- excalidraw-markdown-image:file0 -->\n${markdown}\n<!-- /excalidraw-markdown-image:${closing} -->\n# Excalidraw Data`,
    );

  test("shows in its own font, colour and border", async () => {
    const { words, warnings, svg } = await look(stored("### Errands %%private%%\n1. *post*"));
    expect([words, warnings]).toEqual(["Errands 1. post", []]);
    expect(svg).toMatch(/fill="#2f9e44"[^>]*font-family="Cascadia.*stroke="#ff0000"/);
  });

  test("is not cut off", async () => {
    expect((await look(stored(`${"line\n".repeat(60)}last`))).words).toMatch(/line last$/);
  });

  test("is not parsed past its bound", async () => {
    expect((await open(stored("-\n".repeat(60_000)))).warnings).toContainEqual(expect.stringContaining("only up to"));
  });

  test("shows nothing of the file if it is not closed", async () => {
    expect(await look(stored("open", "other"))).toMatchObject({ words: "", warnings: [expect.any(String)] });
  });
});

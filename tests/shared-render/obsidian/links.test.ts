import { describe, expect, test } from "vitest";
import { render } from "../../../node/library.ts";
import { findNeeds, LOCAL_LIMITS, openDocument, partToKeep, visitLinkedFiles } from "../../../shared-render/index.ts";
import { QUARTERS, text } from "../../support/elements.ts";
import { obsidian, placeIn, SETTINGS, showing } from "../../support/vault.ts";
import { wordsIn } from "../../worker/support/scenes.ts";
import { look, open, saying } from "./support.ts";

const linking = (...links) => obsidian(links.map((link) => showing(link)));
const [RIGHT, WRONG] = [saying("right"), saying("wrong")];

test.each([
  ["[[Plan]]", { "far/away/Plan.md": RIGHT }],
  ["[[plan.EXCALIDRAW]]", { "far/Plan.excalidraw.md": RIGHT }],
  ["[[Plan.excalidraw.md|100%]]", { "notes/Plan.excalidraw.md": RIGHT, "Plan.excalidraw.md": WRONG }],
  ["[[old.excalidraw]]", { "x/old.excalidraw": JSON.stringify([text("right")]) }],
  ["[[b/Plan]]", { "a/b/Plan.md": RIGHT, "a/Plan.md": WRONG, "a/bb/Plan.md": WRONG }],
  ["[[Plan v1.2]]", { "x/Plan v1.2.md": RIGHT }],
  ["[[Plan]]", { "x/Plan.md": WRONG, "notes/deep/Plan.md": RIGHT }],
  ["[[Plan]]", { ".trash/Plan.md": WRONG, "x/y/Plan.md": RIGHT }],
  ["[[../x/Café]]", { "x/Cafe\u0301.md": RIGHT }],
])("%s finds its drawing among %o", async (link, files) => {
  expect(await look(linking(link), files, { path: "notes/main.md" })).toMatchObject({ words: "right", warnings: [] });
});

test("a linked drawing's own links start from its folder", async () => {
  const files = { "a/Middle.md": linking("[[Leaf]]"), "a/Leaf.md": RIGHT, "Leaf.md": WRONG };
  expect((await look(linking("[[a/Middle]]"), files)).words).toBe("right");
});

test.each(["[[keys.txt]]", "[[keys]]", "[[.secret/note.md]]", "[[keys.png]]", "https://a.test/note.md"])(
  "%s publishes nothing",
  async (link) => {
    const names = ["keys.txt", "keys", ".secret/note.md", "keys.png", "https://a.test/note.md"];
    const files = Object.fromEntries(names.map((name) => [name, "password"]));
    const { svg, warnings } = await look(linking(link), files);
    expect(svg + warnings).not.toContain("password");
    expect(warnings[0]).toContain("was left out");
  },
);

test("visiting asks for the same files as opening, each once, and for no PDF", async () => {
  const files = { "a.png": QUARTERS, "x/In.md": saying("in", [showing("[[a.png]]"), showing("[[In]]")]), "b.pdf": "" };
  const input = linking("[[a.png]]", "[[In#^group=1]]", "[[In]]", "[[b.pdf#page=2]]", "$$x$$");
  const [visited, opened] = [placeIn(files), placeIn(files)];
  await visitLinkedFiles(Buffer.from(input), LOCAL_LIMITS, visited, findNeeds);
  await openDocument(input, LOCAL_LIMITS, opened);
  expect(visited.requests).toEqual(["a.png", "In.md", "*", "x/In.md", SETTINGS, "preamble.sty"]);
  expect(opened.requests).toEqual(visited.requests);
});

test("files that add up are left out, and no more are fetched", async () => {
  const big = Buffer.concat([QUARTERS, Buffer.alloc(4000)]);
  const place = placeIn({ "a.png": big, "b.png": big, "c.png": big });
  const input = linking("[[a.png]]", "[[b.png]]", "[[c.png]]");
  const { files, warnings } = await openDocument(input, { ...LOCAL_LIMITS, inputBytes: 6000 }, place);
  expect([Object.keys(files), place.requests]).toEqual([["file0"], ["a.png", "b.png"]]);
  expect(warnings).toEqual(Array(2).fill(expect.stringContaining('"inputBytes" limit')));
});

test("loadImage is asked for the name as written, then with .md", async () => {
  const files = { "a.png": QUARTERS, "Plan.md": RIGHT, "Note.md": "note", secret: "password" };
  const asked = [];
  const loadImage = (name) => {
    asked.push(name);
    if (!files[name]) throw new Error("No such file.");
    return Buffer.from(files[name]);
  };
  const { body } = await render(linking("[[a.png]]", "[[Plan]]", "[[Note]]", "[[secret]]"), {
    format: "svg",
    loadImage,
  });
  expect(asked).toEqual(["a.png", "Plan", "Plan.md", "Note", "Note.md", "secret"]);
  expect(wordsIn(Buffer.from(body).toString())).toBe("right note");
});

describe("the vault's font", () => {
  const LOCAL = obsidian([text("local", { fontFamily: 4 })]);
  const settings = (name) => JSON.stringify({ openAIAPIToken: "password", experimantalFourthFont: name });
  const VAULT = { [SETTINGS]: settings("Hand.woff2"), "fonts/hand.woff2": "font" };

  test.each([
    ["the drawing", LOCAL],
    ["a drawing in it", linking("[[Inner]]")],
  ])("is found when %s uses it", async (_, input) => {
    expect((await open(input, { ...VAULT, "Inner.md": LOCAL })).fonts).toEqual({ 4: Buffer.from("font") });
  });

  test("is not looked for otherwise", async () => {
    const place = placeIn(VAULT);
    await openDocument(RIGHT, LOCAL_LIMITS, place);
    expect(place.requests).toEqual([]);
  });

  test.each([
    [settings("Gone.ttf"), ['The vault\'s font was left out. "Gone.ttf" was not found.']],
    [settings(SETTINGS), []],
    [settings("Virgil"), []],
    ['{"openAIAPIToken": password}', []],
  ])("is not had from %s", async (json, warnings) => {
    const document = await open(LOCAL, { [SETTINGS]: json });
    expect([document.fonts, document.warnings]).toEqual([undefined, warnings]);
  });

  test("is all that a host keeps of the settings", () => {
    const kept = partToKeep(`vault/${SETTINGS}`, Buffer.from(VAULT[SETTINGS]));
    expect(Buffer.from(kept).toString()).toBe('{"experimantalFourthFont":"Hand.woff2"}');
  });
});

test.each(["https://a.test/gone.png", "[[gone.png]]", "[[Inner]]"])(
  "%s, which is missing, costs one warning",
  async (link) => {
    const { warnings } = await look(linking(link), { "Inner.md": linking("[[gone.png]]") });
    expect(warnings).toEqual([expect.stringContaining('gone.png" was left out')]);
  },
);

import { describe, expect, test } from "vitest";
import { nodeHost } from "../../../node/host.ts";
import {
  createRenderer,
  LOCAL_LIMITS,
  readDocument,
  renderDiff,
  resolveDiffRequest,
  resolveOptions,
  WORKER_LIMITS,
} from "../../../shared-render/index.ts";
import { filled, frame, QUARTERS, rectangle, text } from "../../support/elements.ts";
import { RED, WHITE } from "../../support/pixels.ts";
import { obsidian, renderInVault, showing } from "../../support/vault.ts";
import { wordsIn } from "../../worker/support/scenes.ts";
import { look, open, pixelsOf, renderer, saying } from "./support.ts";

const ELEMENTS = [
  text("framed", { x: 10, y: 10, frameId: "frame" }),
  frame({ name: "Intro" }),
  text("one", { id: "one", y: 300, groupIds: ["inner", "outer"] }),
  text("two", { y: 600, groupIds: ["outer"] }),
  text("# Title", { y: 900 }),
  frame({ id: "marker", name: "Mark", frameRole: "marker", y: 550 }),
];
const FILES = { "Board.md": obsidian(ELEMENTS) };
const board = (part, fields = {}) => obsidian([showing(`[[Board${part}]]`, fields)]);

test.each([
  ["", "framed Intro one two # Title"],
  ["#^frame=Intro", "framed"],
  ["#^frame=frame", "framed"],
  ["#^clippedframe=Intro", "framed"],
  ["#^frame=Mark", "two"],
  ["#^group=one", "one two"],
  ["#^area=one", "one"],
  ["#^area=one,padding=250", "one"],
  ["#^area=one,padding=280", "framed one t"],
  ["#title", "# Title"],
])("the part %j shows %j", async (part, words) => {
  expect(await look(board(part), FILES)).toMatchObject({ words, warnings: [] });
});

test("an unknown part shows the whole drawing, with a warning", async () => {
  const { words, warnings } = await look(board("#^frame=Outro"), FILES);
  expect([words.includes("two"), warnings]).toEqual([true, [expect.stringMatching(/^In "Board": It has no part/)]]);
});

test("a linked drawing is vectors in a PDF, and takes its element's link", async () => {
  const { body } = await renderInVault(board("", { link: "https://a.test/" }), { format: "pdf" }, { files: FILES });
  const pdf = Buffer.from(body).toString("latin1");
  expect([pdf.includes("/Subtype/Image"), pdf.includes("/ToUnicode"), pdf.match(/\/URI\(/g).length]).toEqual([
    false,
    true,
    1,
  ]);
});

test("it has a background only if its front matter insists, and follows the outer theme", async () => {
  const inner = (settings) => ({
    "Board.md": obsidian([rectangle()], { settings, appState: { viewBackgroundColor: "#f00" } }),
  });
  expect((await pixelsOf(board(""), {}, inner({}))).at(60, 50)).toEqual(WHITE);
  const opaque = inner({ "export-transparent": false });
  expect((await pixelsOf(board(""), {}, opaque)).at(60, 50)).toEqual(RED);
  expect((await pixelsOf(board(""), { theme: "dark" }, opaque)).at(60, 50)).toEqual([255, 144, 144, 255]);
});

describe("bounds", () => {
  test("a circle of drawings ends in a placeholder", async () => {
    const files = { "A.md": saying("a", [showing("[[B]]")]), "B.md": saying("b", [showing("[[A]]")]) };
    const { words, warnings } = await look(obsidian([showing("[[A]]")]), files);
    expect([words, warnings]).toEqual(["a b", ['The drawing "A" was left out. It shows itself.']]);
  });

  test("a drawing may show a frame of its own", async () => {
    const input = obsidian([...ELEMENTS.slice(0, 2), showing("[[main.excalidraw#^frame=Intro]]", { x: 300 })]);
    expect(await look(input, { "main.excalidraw.md": input })).toMatchObject({
      words: "framed Intro framed",
      warnings: [],
    });
  });

  const chain = (length, copies) =>
    Object.fromEntries(
      Array.from({ length }, (_, n) => [`${n}.md`, saying(`${n}`, Array(copies).fill(showing(`[[${n + 1}]]`)))]),
    );

  test("nesting ends at a depth of eight", async () => {
    const { words, warnings } = await look(obsidian([showing("[[0]]")]), chain(20, 1));
    expect([words, warnings[0]]).toEqual(["0 1 2 3 4 5 6 7", expect.stringContaining("more than 8 drawings deep")]);
  });

  test("drawings that multiply cost themselves, not the picture", async () => {
    const limits = { ...WORKER_LIMITS, elements: 2000 };
    const { words, warnings } = await look(saying("outer", [showing("[[0]]")]), chain(8, 30), { limits });
    expect([words, warnings]).toEqual(["outer", expect.arrayContaining([expect.stringContaining('"elements" limit')])]);
  });

  test("copies that add up are left out of an embedded scene", async () => {
    const input = obsidian(Array(8).fill(showing("[[Board]]")));
    const { warnings } = await look(input, FILES, {
      options: { embed: true },
      limits: { ...LOCAL_LIMITS, inputBytes: 9000 },
    });
    expect(warnings).toEqual([expect.stringContaining("covers"), expect.stringContaining('lacks the drawing "Board"')]);
  });

  test("a font that the host cannot load fails the render", async () => {
    const host = {
      ...nodeHost,
      fontManifest: structuredClone(nodeHost.fontManifest),
      loadWasm: () => Promise.reject(new Error("down")),
      loadFontShard: () => Promise.reject(new Error("down")),
    };
    const document = await open(board(""), { "Board.md": saying("ሰላም") });
    await expect(createRenderer(host, LOCAL_LIMITS).render(document, resolveOptions({}))).rejects.toThrow("down");
  });

  test("a damaged drawing costs a warning", async () => {
    const { warnings } = await look(board(""), { "Board.md": FILES["Board.md"].replace('"elements"', "elements") });
    expect(warnings[0]).toMatch(/^The image "Board" was left out. The JSON is not valid/);
  });
});

describe("what is published", () => {
  const contentOf = ({ files }) =>
    Object.values(files).map(({ dataURL }) => Buffer.from(dataURL.split(",")[1], "base64").toString());

  test("embed holds a picture of the shown part, which looks the same when opened", async () => {
    const input = obsidian([showing("[[Board#^frame=Intro]]"), showing("$$x$$", { x: 200 })]);
    const { svg } = await look(input, FILES, { options: { embed: true } });
    const embedded = readDocument(svg, LOCAL_LIMITS);
    expect(contentOf(embedded).map(wordsIn)).toEqual(["framed", ""]);
    expect(await renderer.info(embedded)).toMatchObject({
      images: [{ format: "svg" }, { format: "svg" }],
      warnings: [],
    });
  });

  test("embed says that it holds what a mask hides", async () => {
    const mask = obsidian([showing("[[a.png]]"), filled("#000")], { settings: { mask: true } });
    for (const input of [mask, obsidian([showing("[[Cut]]")])]) {
      const { warnings } = await look(input, { "a.png": QUARTERS, "Cut.md": mask }, { options: { embed: true } });
      expect(warnings).toEqual([expect.stringContaining("the whole of each masked image")]);
    }
  });

  const diffOf = async (before, after, format) =>
    renderDiff(renderer, await before, await after, resolveDiffRequest({ format, tags: false }));

  test("a diff shows linked content, and sees it change at any depth", async () => {
    const input = obsidian([showing("[[Middle]]", { id: "a" }), showing("[[Board#^area=one]]", { id: "b", x: 200 })]);
    const version = (word) =>
      open(input, { ...FILES, "Middle.md": obsidian([showing("[[Leaf]]")]), "Leaf.md": saying(word) });
    const picture = await diffOf(version("old"), version("new"), "svg");
    expect([picture.modified, picture.unchanged, wordsIn(Buffer.from(picture.body).toString())]).toEqual([
      1,
      1,
      "new one",
    ]);
    const { body } = await diffOf(version("old"), version("new"), "excalidraw");
    expect(contentOf(JSON.parse(Buffer.from(body))).map(wordsIn)).toEqual(["new", "one"]);
  });

  test("a diff sees an edited formula", async () => {
    const version = (tex) => open(obsidian([showing(`$$${tex}$$`, { id: "a" })]));
    expect(await diffOf(version("x"), version("y"), "svg")).toMatchObject({ modified: 1, warnings: [] });
  });
});

import fc from "fast-check";
import lz from "lz-string";
import { describe, expect, test } from "vitest";
import { decompressLzString } from "../../../shared-render/containers/lz-string.ts";
import { WORKER_LIMITS } from "../../../shared-render/limits.ts";
import { fuzzing } from "./mutations.ts";
import { ELEMENTS, obsidianNote, read, refusal, SCENE, SCENE_JSON } from "./support.ts";

const fence = (body, language = "json") => `\`\`\`${language}\n${body}\n\`\`\`\n`;
const compressed = (json) => lz.compressToBase64(json).replace(/.{64}/g, "$&\n\n");

describe("a code fence", () => {
  test.each([
    ["alone", fence(SCENE_JSON, "")],
    [
      "in prose, after other code",
      `Here:\n${fence('{"type": "module"}')}${fence("ls", "sh")}${fence(SCENE_JSON, "excalidraw")}Enjoy.`,
    ],
    ["after a link", `[Home](/)\n\n${fence(SCENE_JSON)}`],
    ["after HTML", `<p align="center">Hi</p>\n\n${fence(SCENE_JSON)}`],
    ["of tildes, indented", `- item\n  ~~~\n${SCENE_JSON}\n  ~~~`],
    ["left open", `\`\`\`json\n${SCENE_JSON}`],
  ])("is read %s", (_, text) => {
    expect(read(text)).toMatchObject({ container: "markdown", elements: ELEMENTS, warnings: [] });
  });

  test("skipped drawings are reported", () => {
    expect(read(fence(SCENE_JSON).repeat(2)).warnings).toEqual([expect.stringContaining("Only the first")]);
    expect(read(fence('{"elements": [...]}') + fence(SCENE_JSON)).warnings).toEqual([
      expect.stringContaining("line 2"),
    ]);
  });

  test("faults are located in the whole file", () => {
    expect(refusal(`# Title\n\n${fence('{\n"elements": [;]}')}`)).toMatch(/^bad-input: .*line 5, column 14/);
    expect(refusal(fence("ls", "sh"))).toMatch(/^not-a-scene: .*none of its code fences/);
  });
});

describe("an Obsidian drawing", () => {
  const texts = "## Text Elements\nGrüße 你好 😀 ^textAAAA\n\n";
  const withSections = (sections, elements = ELEMENTS, files = {}) =>
    read(obsidianNote(sections, "json", JSON.stringify({ ...SCENE, elements, files })));

  test.each([
    ["plain", obsidianNote(texts, "json", SCENE_JSON)],
    ["compressed", obsidianNote(texts, "compressed-json", compressed(`${SCENE_JSON}\n%%`))],
    ["with CRLF", obsidianNote(texts, "compressed-json", compressed(SCENE_JSON)).replaceAll("\n", "\r\n")],
    ["in the old form", `# Text Elements\n\n# Drawing\n\`\`\`json\n${SCENE_JSON}\`\`\`\n%%`],
    ["below notes with fences", `${fence("[]")}\`\`\`js\nopen\n${obsidianNote(texts, "json", SCENE_JSON)}`],
  ])("is read %s", (_, text) => {
    expect(read(text)).toMatchObject({ container: "obsidian", elements: ELEMENTS, warnings: [] });
  });

  test("an edited text wins, shows its links' names and is measured again", () => {
    const raw = "# Plan x ^2\n\n[[Note|alias]], [[Other]] and [site](https://example.com)";
    const shown = "# Plan x ^2\n\nalias, Other and site";
    const { elements } = withSections(`## Text Elements\n ^_dummy!_\n\n${raw} ^textAAAA\n\n`);
    expect(elements[1]).toEqual({
      id: "textAAAA",
      type: "text",
      x: 10,
      y: 10,
      text: shown,
      originalText: shown,
      rawText: raw,
    });
  });

  test("an edited text of fixed width keeps that width", () => {
    const [text] = withSections("## Text Elements\nnew ^textAAAA\n", [{ ...ELEMENTS[1], autoResize: false }]).elements;
    expect([text.text, text.width, text.height]).toEqual(["new", 80, undefined]);
  });

  test("an unedited text keeps what the plugin showed", () => {
    const element = { ...ELEMENTS[1], rawText: "![[Note#part]]", text: "The words\nof the note" };
    expect(withSections("## Text Elements\n![[Note#part]] ^textAAAA\n", [element]).elements).toEqual([element]);
  });

  test("links come from either section", () => {
    const { elements } = withSections(
      "## Text Elements\nhttps://a.test ^boxAAAAA\n\n## Element Links\ntextAAAA: [b](https://b.test/x)\n\n",
    );
    expect(elements.map(({ link }) => link)).toEqual(["https://a.test", "https://b.test/x"]);
  });

  test("files that it names but does not hold are listed", () => {
    const section =
      '## Embedded Files\na: [[img/My cat.png|100]] {"#000":"#fff"}\n\nb: https://a.test/b.png\n\nc: $$x^2$$\n\nd: [[held.png]]\n';
    const images = ["a", "b", "c", "d"].map((fileId) => ({ type: "image", x: 0, fileId }));
    const { linkedFiles, warnings } = withSections(`${section}\ne: [[unused.png]]\n`, images, {
      d: { dataURL: "data:," },
    });
    expect(linkedFiles).toEqual([
      {
        fileId: "a",
        target: "img/My cat.png",
        alias: "100",
        colors: new Map([["#000", { r: 255, g: 255, b: 255, a: 1 }]]),
      },
      { fileId: "b", target: "https://a.test/b.png" },
    ]);
    expect(warnings).toEqual([]);
  });

  test("faults are told apart", () => {
    const note = (drawing) => obsidianNote("", "compressed-json", drawing);
    expect(refusal(note(compressed(SCENE_JSON).slice(0, 99)))).toMatch(/^bad-input: .*damaged or cut short/);
    expect(refusal(note(compressed("a".repeat(200_000))), { inputBytes: 100_000 })).toMatch(/^input-too-large/);
    expect(refusal(note("").slice(0, 50))).toMatch(/^not-a-scene: .*no "Drawing" section/);
    expect(refusal(note("<<<<<<< ours\nN4\n=======\nN5\n>>>>>>> theirs"))).toMatch(/^bad-input: .*merge conflict/);
  });
});

test("whatever lz-string compresses comes back", () => {
  const text = fc.oneof(
    fc.string({ unit: "binary" }),
    fc.string({ unit: fc.constantFrom("a", "b", "中"), maxLength: 600, size: "max" }),
  );
  const property = fc.property(text, (original) => {
    expect(decompressLzString(lz.compressToBase64(original), WORKER_LIMITS)).toBe(original);
  });
  fc.assert(property, fuzzing(500));
});

import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { ELEMENTS, read, refusal, SCENE, SCENE_JSON } from "./support.ts";

const utf16 = (text) => Buffer.from(text, "utf16le");
const utf32 = (text) => Buffer.from(Uint32Array.from(text, (character) => character.codePointAt(0)).buffer);

test.each([
  ["text", SCENE_JSON],
  ["an object", SCENE],
  ["UTF-8", Buffer.from(SCENE_JSON)],
  ["an ArrayBuffer", new TextEncoder().encode(SCENE_JSON).buffer],
  ["part of a buffer", Buffer.from(`xx${SCENE_JSON}xx`).subarray(2, -2)],
  ["two byte-order marks", Buffer.from(`\ufeff\ufeff${SCENE_JSON}`)],
  ["UTF-16LE", utf16(`\ufeff${SCENE_JSON}`)],
  ["UTF-16BE", utf16(`\ufeff${SCENE_JSON}`).swap16()],
  ["unmarked UTF-16LE", utf16(SCENE_JSON)],
  ["unmarked UTF-16BE", utf16(SCENE_JSON).swap16()],
  ["UTF-32LE", utf32(`\ufeff${SCENE_JSON}`)],
  ["UTF-32BE", utf32(`\ufeff${SCENE_JSON}`).swap32()],
  ["CRLF with Ctrl-Z and NULs after it", `\r\n${SCENE_JSON.replaceAll("\n", "\r\n")}\r\n\x1a\0\0`],
  ["gzip", gzipSync(SCENE_JSON)],
  ["a JSON string", JSON.stringify(SCENE_JSON)],
])("a scene is read from %s", (_, input) => {
  const { appState } = SCENE;
  expect(read(input)).toEqual({
    container: "json",
    declaredType: "excalidraw",
    elements: ELEMENTS,
    appState,
    files: {},
    linkedFiles: [],
    warnings: [],
  });
});

test.each([
  [{ type: "excalidraw/clipboard", elements: ELEMENTS }, "clipboard", ELEMENTS],
  [{ type: "excalidraw-api/clipboard", elements: ELEMENTS }, "clipboard", ELEMENTS],
  [{ elements: ELEMENTS }, "json", ELEMENTS],
  [ELEMENTS, "json", ELEMENTS],
  [ELEMENTS[0], "json", [ELEMENTS[0]]],
  [{ type: "excalidraw", appState: 3, files: null }, "json", []],
  [[], "json", []],
])("other JSON forms (%#)", (json, container, elements) => {
  expect(read(JSON.stringify(json))).toMatchObject({ container, elements, appState: {}, files: {} });
});

test.each([
  ['// one\n[{"type": "text", /* "two\n*/ "text": "//,] NaN"}]', "comments", {}],
  ['[{"type": "text", "text": "//,] NaN", "points": [1,\n],}, ]', "trailing commas", { points: [1] }],
  ['[{"type": "text", "text": "//,] NaN", // one\n}]', "comments, and trailing commas", {}],
  ['[{"type": "text", "text": "//,] NaN", "points": [NaN, -Infinity]}]', "NaN or Infinity", { points: [null, null] }],
])("%j is mended, outside its strings, with a warning", (text, faults, fields) => {
  const { elements, warnings } = read(text);
  expect(elements).toEqual([{ type: "text", text: "//,] NaN", ...fields }]);
  expect(warnings).toEqual([expect.stringContaining(`holds ${faults}, which`)]);
});

test("files given as a list are filed by id", () => {
  const file = { id: "a", dataURL: "data:," };
  expect(read({ ...SCENE, files: [file, null] }).files).toEqual({ a: file });
});

test.each([
  ['{\r\n"a": 1\r\n"b": 2}', 'line 3, column 1: expected "," or "}"'],
  ["{'a': 1}", "line 1, column 2: strings need straight double quotes"],
  ['{"a": None}', 'line 1, column 7: expected a value but found "None"'],
  ['{"a":\u00a01}', "line 1, column 6: expected a value but found the invisible character U+00A0"],
  ['{"a": "C:\\x"}', "line 1, column 10: a backslash"],
  ['{"a": "b\nc"}', "line 1, column 9: a string is not closed"],
  ['{"a": [1, "b', "line 1, column 13: the text ends too early"],
  ['/* one\ntwo */ {"a" 1,}', 'line 2, column 13: expected ":"'],
  ["{}\n{}", "line 2, column 1: a second JSON value"],
])("bad JSON %j is located", (text, message) => {
  expect(refusal(text)).toContain(`bad-input: The JSON is not valid at ${message}`);
});

test.each([
  ["", /^not-a-scene: The input is empty/],
  [Buffer.from("\ufeff \n"), /^not-a-scene: The input is empty/],
  ["<!-- cached -->\n<!DOCTYPE html><html><svg/></html>", /^not-a-scene: .*HTML page/],
  ["version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 9\n", /^not-a-scene: .*Git LFS pointer/],
  [Buffer.from("%PDF-1.7\n"), /^not-a-scene: .*a PDF/],
  [Buffer.from("PK\x03\x04"), /^not-a-scene: .*ZIP/],
  [Buffer.of(0xff, 0xd8, 0xff, 0xe0), /^not-a-scene: This JPEG is a picture .* "Embed scene"/],
  [Buffer.of(0x7f, 0x45, 2, 1, 0xff), /^not-a-scene: .*binary file/],
  ["\ufffdPNG\r\n", /^not-a-scene: .*read as text/],
  ["docs/flow.excalidraw", /^not-a-scene: .*file name/],
  ["https://example.com/flow", /^not-a-scene: .*web address/],
  ["<mxfile/>", /^not-a-scene: .*draw\.io/],
  ["404: Not Found", /^not-a-scene: .*text that holds no drawing/],
  ['{"name": "app", "type": "module"}', /^not-a-scene: .*an object with "name", "type"/],
  ["[1, 2]", /^not-a-scene: .*a list without elements/],
  ['{"type": "excalidraw", "elements": 3}', /^bad-input: .*must be a list, but is a number/],
  [{ type: "excalidraw", Elements: ELEMENTS }, /^bad-input: .*under "Elements"/],
  ['{\n<<<<<<< HEAD\n"a": 1\n=======\n"a": 2\n>>>>>>> topic\n}', /^bad-input: .*merge conflict at line 2/],
  [Buffer.from('{\n\n"a": "\xe9"}', "latin1"), /^bad-input: Line 3 is not valid UTF-8/],
  [gzipSync(SCENE_JSON).subarray(0, 30), /^bad-input: .*cut short/],
])("what is no drawing is called what it is (%#)", (input, message) => {
  expect(refusal(input)).toMatch(message);
});

describe("limits", () => {
  const nested = (depth) => `{"type":"excalidraw","x":${"[".repeat(depth - 1)}${"]".repeat(depth - 1)}}`;

  test("size counts bytes, also after decompression", () => {
    const inputBytes = Buffer.byteLength(SCENE_JSON);
    for (const input of [SCENE_JSON, Buffer.from(SCENE_JSON), gzipSync(SCENE_JSON)]) {
      expect(refusal(input, { inputBytes })).toBe("read as json");
      expect(refusal(input, { inputBytes: inputBytes - 1 })).toMatch(/^input-too-large/);
    }
  });

  test("nesting stops at 100 levels, in every form", () => {
    for (const form of [(text) => text, (text) => JSON.parse(text), (text) => " ".repeat(2e6) + text]) {
      expect(refusal(form(nested(100)))).toBe("read as json");
      expect(refusal(form(nested(101)))).toMatch(/^bad-input: .*nested more than 100/);
    }
    expect(refusal("[".repeat(500_000))).toMatch(/^bad-input: .*nested more than 100/);
  });

  test("brackets in a long file's strings do not count as nesting", () => {
    const text = `\\"${"[".repeat(2e6)}\\`;
    expect(read(JSON.stringify([{ type: "text", text, id: "[".repeat(200) }])).elements[0].text).toHaveLength(
      text.length,
    );
  });

  test("a flood of empty objects is refused before it is parsed", () => {
    expect(refusal(`[${"{},".repeat(3e6)}`)).toMatch(/^limit-exceeded/);
  });
});

describe("a program's own object", () => {
  test("is copied as JSON", () => {
    const element = {
      type: "line",
      x: Number.NaN,
      y: 2n,
      draw() {},
      label: undefined,
      points: [Float32Array.of(1, 2)],
    };
    expect(read([element]).elements).toStrictEqual([{ type: "line", x: null, y: 2, draw: null, points: [[1, 2]] }]);
    expect(read(SCENE).elements[0]).not.toBe(ELEMENTS[0]);
  });

  test("may not be cyclic, explosive or hostile", () => {
    const cyclic = { type: "rectangle", x: 0 };
    cyclic.self = cyclic;
    expect(refusal([cyclic])).toMatch(/^bad-input: .*refers to itself/);
    const doubling = Array(60)
      .fill(0)
      .reduce((half) => [half, half], []);
    expect(refusal({ ...SCENE, doubling }, { points: 0, elements: 10 })).toMatch(/^limit-exceeded/);
    expect(refusal({ elements: new Array(2 ** 32 - 1) })).toMatch(/^input-too-large/);
    const throwing = Object.defineProperty({}, "elements", { enumerable: true, get: () => JSON.parse("") });
    expect(refusal(throwing)).toMatch(/^bad-input: .*threw an error/);
  });
});

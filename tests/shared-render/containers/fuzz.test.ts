import { gzipSync } from "node:zlib";
import fc from "fast-check";
import lz from "lz-string";
import { expect, test } from "vitest";
import { serializeDocument } from "../../../shared-render/containers/document.ts";
import { scenePngChunk, sceneSvgMetadata } from "../../../shared-render/containers/embed.ts";
import { findJsonFault } from "../../../shared-render/containers/json-fault.ts";
import { RenderError } from "../../../shared-render/errors.ts";
import { pngChunk } from "../codecs/support.ts";
import { fuzzing, mutationsOf } from "./mutations.ts";
import { ELEMENTS, obsidianNote, pngWith, read, SCENE_JSON } from "./support.ts";

const SECTIONS =
  "## Text Elements\n[[a|b]] ^textAAAA\n\n## Element Links\nboxAAAAA: [x](y)\n\n## Embedded Files\nf: [[a.png]]\n\n";

function expectDocumentOrOurError(input) {
  try {
    expect(JSON.parse(serializeDocument(read(input))).elements).toBeInstanceOf(Array);
  } catch (error) {
    if (!(error instanceof RenderError)) throw error;
  }
}

test.each([
  ["JSON", SCENE_JSON],
  ["lax JSON", `/* a */ ${SCENE_JSON.replace("50", "NaN, // b")}`],
  ["UTF-16", Buffer.from(SCENE_JSON, "utf16le")],
  ["UTF-32", Buffer.from(Uint32Array.from(SCENE_JSON, (character) => character.codePointAt(0)).buffer)],
  ["gzip", gzipSync(SCENE_JSON)],
  ["PNG", pngWith(pngChunk("tEXt", scenePngChunk(SCENE_JSON)[1]))],
  ["SVG", `<?xml version="1.0"?><svg>${sceneSvgMetadata(SCENE_JSON)}</svg>`],
  ["plain Obsidian", obsidianNote(SECTIONS, "json", SCENE_JSON)],
  ["compressed Obsidian", obsidianNote(SECTIONS, "compressed-json", lz.compressToBase64(SCENE_JSON))],
  ["library", JSON.stringify({ type: "excalidrawlib", libraryItems: [{ name: "a", elements: ELEMENTS }, ELEMENTS] })],
])("mutated %s gives a document or our error", (_, sample) => {
  fc.assert(fc.property(mutationsOf(sample), expectDocumentOrOurError), fuzzing(400));
});

test("so does any value, wherever it is put", () => {
  const key = fc.constantFrom(
    "type",
    "elements",
    "files",
    "id",
    "points",
    "x",
    "name",
    "library",
    "toString",
    "__proto__",
  );
  const anything = fc.anything({
    key,
    withBigInt: true,
    withDate: true,
    withMap: true,
    withTypedArray: true,
    withSparseArray: true,
  });
  const property = fc.property(anything, (value) => {
    expectDocumentOrOurError(value);
    expectDocumentOrOurError({ type: "excalidraw", elements: [value], files: value, appState: value });
    expectDocumentOrOurError({
      type: "excalidrawlib",
      library: [value, [value], { name: value, elements: [{ points: value, id: value }] }],
    });
  });
  fc.assert(property, fuzzing(400));
});

test("the fault finder passes exactly what JSON.parse does", () => {
  const property = fc.property(mutationsOf('{"a": [1, -2.5e3, true, null, {}], "b\\u00e9\\n": "c"}'), (bytes) => {
    const text = bytes.toString();
    const { offset, problem } = findJsonFault(`[${text}]!`);
    const isPassed = offset === text.length + 2 && problem.startsWith("expected the end");
    const parse = expect(() => JSON.parse(`[${text}]`));
    (isPassed ? parse.not : parse).toThrow();
  });
  fc.assert(property, fuzzing(1000));
});

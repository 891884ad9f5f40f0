import fc from "fast-check";
import { SaxesParser } from "saxes";
import { describe, expect, test } from "vitest";
import { RenderError, WORKER_LIMITS } from "../../shared-render/index.ts";
import { randomScene } from "../conformance/random-scene.ts";
import { decodePng } from "../reference/mismatch.ts";
import { arrow, rectangle, text } from "../support/elements.ts";
import { HOSTILE_SCENES } from "../support/hostile-scenes.ts";
import { pdfOf } from "../support/pdf.ts";
import { renderScene } from "../support/render.ts";

/** Set `FUZZ_RUNS` and `FUZZ_SEED` for a longer search. */
const RUNS = { numRuns: Number(process.env.FUZZ_RUNS ?? 150), seed: Number(process.env.FUZZ_SEED ?? 1) };
const SETTING = { limits: { ...WORKER_LIMITS, outputPixels: 200_000 } };
const NOT_A_NUMBER = /NaN|Infinity|undefined|\de[+-]\d/;

function checkSvg({ body }) {
  const parser = new SaxesParser({ xmlns: true });
  parser.on("opentag", ({ attributes }) => {
    for (const { name, value } of Object.values(attributes)) {
      if (!/href|aria-label|^id$|class|font-family|clip-path|filter/.test(name))
        expect(value).not.toMatch(NOT_A_NUMBER);
    }
  });
  parser.write(Buffer.from(body).toString()).close();
}

/** Each gives the render's warnings. */
const CHECKS = {
  async svg(input, options) {
    const result = await renderScene(input, { ...options, format: "svg" }, SETTING);
    checkSvg(result);
    return result.warnings;
  },
  async png(input, options) {
    const { body, width, height, warnings } = await renderScene(input, { ...options, format: "png" }, SETTING);
    expect(decodePng(body)).toMatchObject({ width, height });
    return warnings;
  },
  async pdf(input, options) {
    const { contents, pages, warnings } = await pdfOf(input, options, SETTING);
    expect(contents.join() + pages[0].entries.replace(/\/URI\(.*\)/, "")).not.toMatch(NOT_A_NUMBER);
    return warnings;
  },
};

/** A fault in our drawing code costs a user only that element and this warning. Here it must cost the test. */
const CRASHED = /could not be drawn \((?!its geometry is degenerate)/;

async function expectPictureOrOurError(input, options = {}) {
  for (const check of Object.values(CHECKS)) {
    const warnings = await check(input, options).catch((error) => {
      // The rasteriser's failure is reported as our error, but no geometry should cause it.
      if (!(error instanceof RenderError) || error.message.includes("rasteriser")) throw error;
      return [];
    });
    expect(warnings.filter((warning) => CRASHED.test(warning))).toEqual([]);
  }
}

const oddNumber = fc.oneof(fc.constantFrom(0, -1, 0.5, 1e-9, 1e-300, 1e4, 9e6, -9e6, 1e11, 2 ** 31), fc.double());
const oddValue = fc.oneof(
  { weight: 5, arbitrary: oddNumber },
  fc.jsonValue({ maxDepth: 2 }),
  fc.string({ unit: "binary" }),
  fc.constantFrom(
    "e0",
    "e1",
    "e0-label",
    "arrow",
    "frame",
    "text",
    "freedraw",
    "hachure",
    "dotted",
    "__proto__",
    undefined,
  ),
  fc.array(fc.tuple(oddNumber, oddNumber), { maxLength: 5 }),
  fc.record({
    id: fc.constantFrom("e0", "e1"),
    type: fc.constantFrom("text", "ellipse", "arrow", 3),
    text: fc.string(),
  }),
);
const EXTRA_FIELDS = ["label", "start", "end", "children", "containerId", "frameId", "points", "fontSize", "link"];
const mutation = fc.tuple(fc.nat(), fc.nat(), oddValue);
const someOptions = fc.record(
  {
    dark: fc.boolean(),
    transparent: fc.boolean(),
    padding: fc.constant(0),
    text: fc.constant("outlines"),
    width: fc.constantFrom(1, 1e5),
  },
  { requiredKeys: [] },
);

describe("any input gives a valid picture or one of our errors", { timeout: 60_000 + 200 * RUNS.numRuns }, () => {
  test("any JSON", async () => {
    const input = fc.oneof(
      fc.jsonValue(),
      fc.record({
        type: fc.constant("excalidraw"),
        elements: fc.jsonValue(),
        appState: fc.jsonValue(),
        files: fc.jsonValue(),
      }),
    );
    await fc.assert(
      fc.asyncProperty(input, (value) => expectPictureOrOurError(JSON.stringify(value))),
      RUNS,
    );
  });

  test("a sound scene is drawn whole", async () => {
    const property = fc.asyncProperty(fc.nat(), async (seed) => {
      const warnings = await CHECKS.svg(randomScene(seed), {});
      expect(warnings.filter((warning) => warning.includes("left out"))).toEqual([]);
    });
    await fc.assert(property, RUNS);
  });

  test("a sound scene with some fields replaced", async () => {
    const property = fc.asyncProperty(
      fc.nat(1000),
      fc.array(mutation, { minLength: 1, maxLength: 12 }),
      someOptions,
      (seed, mutations, options) => {
        const file = JSON.parse(randomScene(seed));
        for (const [which, field, value] of mutations) {
          const element = file.elements[which % file.elements.length];
          const names = [...Object.keys(element), ...EXTRA_FIELDS];
          element[names[field % names.length]] = value;
        }
        return expectPictureOrOurError(JSON.stringify(file), options);
      },
    );
    await fc.assert(property, RUNS);
  });

  test("any text", async () => {
    const content = fc.string({
      unit: fc.oneof(
        fc.string({ unit: "grapheme", maxLength: 1 }),
        fc.string({ unit: "binary", maxLength: 1 }),
        fc.constantFrom(..."a \nשل\u202e\u2067\u200d\ufe0f\u0301\u094d", "\ud800"),
      ),
      maxLength: 30,
    });
    const property = fc.asyncProperty(content, (value) =>
      expectPictureOrOurError([
        text(value),
        rectangle({ label: { text: value } }),
        { type: "frame", name: value, width: 40, height: 9 },
      ]),
    );
    await fc.assert(property, RUNS);
  });

  test.each(Object.keys(HOSTILE_SCENES))("%s", (name) => expectPictureOrOurError(...HOSTILE_SCENES[name]));
});

test.each([
  ["elements", Array.from({ length: 11 }, () => rectangle())],
  ["points", [arrow([9, 9], { points: Array.from({ length: 11 }, (_, x) => [x, 0]) })]],
  ["characters", [text("eleven long")]],
  ["pathSegments", [rectangle({ backgroundColor: "red", fillStyle: "hachure" })]],
  ["paintedPixels", [rectangle()]],
])("passing the %s limit is refused by its name", async (name, elements) => {
  await expect(renderScene(elements, {}, { limits: { ...WORKER_LIMITS, [name]: 10 } })).rejects.toMatchObject({
    code: "limit-exceeded",
    message: expect.stringContaining(`"${name}" limit`),
  });
});

test.each([0, -1, 0.5, 2 ** 31, 2 ** 32, 2 ** 31 - 1, null])(
  "the seed %s gives the same bytes every time",
  async (seed) => {
    const sketchy = { seed, roughness: 2, backgroundColor: "red", fillStyle: "hachure", roundness: { type: 2 } };
    const elements = [rectangle(sketchy), arrow([90, 40], sketchy), text("same")];
    for (const format of ["svg", "png", "pdf"]) {
      expect((await renderScene(elements, { format })).body).toEqual((await renderScene(elements, { format })).body);
    }
  },
);

test("rendering leaves its input as it was", async () => {
  const file = JSON.parse(randomScene(3));
  await renderScene(file);
  expect(file).toEqual(JSON.parse(randomScene(3)));
});

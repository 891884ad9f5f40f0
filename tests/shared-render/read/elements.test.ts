import { describe, expect, test } from "vitest";
import { arrow, filled, rectangle, text } from "../../support/elements.ts";
import { BLACK, BLUE, paint, RED, svgOf } from "../../support/pixels.ts";
import { renderScene } from "../../support/render.ts";

const sized = { width: 80, height: 25 };

describe("an old or loose spelling draws as today's", () => {
  const sketchy = { roughness: 1 };
  test.each([
    [
      "strokeSharpness",
      rectangle({ strokeSharpness: "round", height: 300, width: 300 }),
      rectangle({ roundness: { type: 1 }, height: 300, width: 300 }),
    ],
    ["draw", arrow([50, 20], { type: "draw", ...sketchy }), arrow([50, 20], { type: "line", ...sketchy })],
    ["font", text("Hi", { font: "28px Virgil" }), text("Hi", { fontSize: 28, fontFamily: 1 })],
    ["a family's name", text("Hi", { fontFamily: '"Lilita One", serif' }), text("Hi", { fontFamily: 7 })],
    [
      "no lineHeight",
      text("a\nb", { width: 20, height: 60 }),
      text("a\nb", { width: 20, height: 60, lineHeight: 1.5 }),
    ],
    [
      "a height too small for its lines",
      text("a\nb", { width: 20, height: 10, seed: null }),
      text("a\nb", { width: 20, height: 10, lineHeight: 1.25, seed: null }),
    ],
    ["dot", arrow([90, 0], { endArrowhead: "dot" }), arrow([90, 0], { endArrowhead: "circle" })],
    [
      "crowfoot",
      arrow([90, 0], { endArrowhead: "crowfoot_many" }),
      arrow([90, 0], { endArrowhead: "cardinality_many" }),
    ],
    ["a negative size", rectangle({ x: 100, y: 60, width: -100, height: -60 }), rectangle()],
    ["numbers as text", rectangle({ width: "100", height: "60px", seed: "7", opacity: "100" }), rectangle()],
    [
      "points as objects",
      arrow([0, 0], {
        points: [
          { x: 0, y: 0 },
          { x: "90", y: 5 },
        ],
      }),
      arrow([90, 5]),
    ],
    ["an arrow with only a size", arrow([0, 0], { points: undefined, width: -90, height: 5 }), arrow([-90, 5])],
    [
      "no styles",
      { type: "ellipse", ...sized },
      { type: "ellipse", ...sized, seed: 1, strokeColor: "#1e1e1e", strokeWidth: 2, roughness: 1 },
    ],
    ["a zero stroke width", rectangle({ strokeWidth: 0 }), rectangle({ strokeWidth: 2 })],
    [
      "dangling references",
      rectangle({ frameId: "gone", boundElementIds: ["gone"], boundElements: [{ id: "gone" }, null] }),
      rectangle(),
    ],
    ["CRLF and tabs", text("a\tb\r\nc"), text("a b\nc")],
  ])("%s", async (_, old, current) => {
    expect(await svgOf([old])).toBe(await svgOf([current]));
    expect((await renderScene([old])).warnings).toEqual([]);
  });
});

describe("stacking", () => {
  const top = async (first, second) => (await paint([filled("red", first), filled("blue", second)])).at(50, 40);

  test("follows the file", async () => {
    expect(await top({}, {})).toEqual(BLUE);
    expect(await top({}, { isDeleted: true })).toEqual(RED);
  });

  test("follows fractional indices when every element has a valid one", async () => {
    expect(await top({ index: "a1" }, { index: "a0V" })).toEqual(RED);
    expect(await top({ index: "a0" }, { index: "Zz" })).toEqual(RED);
    for (const index of [undefined, "a1", "a00", "a", "0"]) expect(await top({ index: "a1" }, { index })).toEqual(BLUE);
  });

  test("keeps a label with its container", async () => {
    const label = text("label", { id: "t", containerId: "box", x: 10, y: 20, ...sized, strokeColor: "black" });
    const { png, at } = await paint([filled("red", { id: "box" }), filled("blue"), label]);
    expect(Array.from({ length: 90 }, (_, x) => at(x + 15, png.height / 2 + 4))).toEqual(new Array(90).fill(BLUE));
  });
});

test("elements that share an id, and texts that share or miss a container, are all drawn", async () => {
  const labels = ["one", "two", "three"].map((word, index) =>
    text(word, { id: "same", containerId: index < 2 ? "same" : "gone", ...sized }),
  );
  const svg = await svgOf([rectangle({ id: "same" }), rectangle({ id: "same", x: 200 }), ...labels]);
  expect(svg.match(/<path/g)).toHaveLength(2);
  expect([...svg.matchAll(/>(\w+)<\/text>/g)].map((match) => match[1]).sort()).toEqual(["one", "three", "two"]);
});

test.each([
  [null, "Element 2 is left out: it has no type."],
  [{ type: "hologram", id: "h" }, 'Element "h" is left out: its type "hologram" is unknown.'],
  [rectangle({ x: 1e300 }), "Element 2 is left out: its x is beyond 1000000000000."],
  [{ type: "freedraw" }, "Element 2 is left out: it has no points."],
  [{ type: "ellipse" }, "Element 2 is left out: it has no width or height."],
  [arrow([80_000, 0]), expect.stringContaining("spans more than 75000")],
  [{ type: "arrow" }, 'Element 2 is left out: it has neither points, nor both "start" and "end".'],
  [
    { type: "arrow", start: { id: "a" }, end: { id: "b" } },
    expect.stringContaining('its ends ("a", "b") are not two elements'),
  ],
])("the broken element %j costs itself and a warning", async (broken, warning) => {
  const { body, warnings } = await renderScene([rectangle(), broken], { format: "svg" });
  expect(warnings).toEqual([warning]);
  expect(Buffer.from(body).toString()).toBe(await svgOf([rectangle()]));
});

test("an unusable value gets the editor's substitute and a warning", async () => {
  const { at, warnings } = await paint([
    filled("00000", { fillStyle: "plaid", angle: "steep" }),
    text("x", { fontFamily: 4 }),
  ]);
  expect(at(90, 50)).toEqual(BLACK);
  expect(warnings.map((warning) => /backgroundColor|fillStyle|angle|font "4"/.exec(warning)[0]).sort()).toEqual([
    "angle",
    "backgroundColor",
    "fillStyle",
    'font "4"',
  ]);
});

test("an empty drawing is a small blank picture with a warning", async () => {
  const picture = await paint({ type: "excalidraw", elements: [rectangle({ isDeleted: true })] });
  expect(picture).toMatchObject({ width: 20, height: 20, warnings: ["The drawing is empty."] });
  expect(picture.ink().count).toBe(0);
});

import { describe, expect, test } from "vitest";
import { arrow, box, compare, imageFile, text } from "./support.ts";

test("elements are matched by id, wherever the file lists them", async () => {
  const [a, b, c] = ["a", "b", "c"].map((id, index) => box(id, { x: 200 * index }));
  const { counts, tags } = await compare(
    [a, b, c],
    [box("d", { y: 200 }), { ...c, isDeleted: true }, { ...b, height: 90 }, a],
  );
  expect(counts).toEqual({ added: 1, removed: 1, modified: 1, unchanged: 1 });
  expect(tags).toEqual(["added", "modified: size", "removed"]);
});

describe("what does not show is no change", () => {
  test.each([
    [
      "bookkeeping",
      box,
      { version: 9, versionNonce: 1, updated: 5, seed: 77, locked: true, index: "a5", customData: {} },
    ],
    ["grouping and ties", box, { groupIds: ["g"], boundElements: [{ id: "x", type: "arrow" }] }],
    ["defaults written out", box, { strokeColor: "rgb(30, 30, 30)", opacity: 100, angle: 2 * Math.PI, link: null }],
    ["rounding", box, { x: 0.001, width: 99.999 }],
    ["the pattern of no fill", box, { fillStyle: "zigzag" }],
    ["an arrow's fill", arrow, { backgroundColor: "red" }],
    [
      "a text measured again",
      (id, fields) => text(id, "Hi", fields),
      { width: 101.5, roughness: 2, backgroundColor: "red" },
    ],
  ])("%s", async (_, make, fields) => {
    expect((await compare([make("a")], [make("a", fields)])).counts).toMatchObject({ modified: 0, unchanged: 1 });
  });
});

describe("a tag names what differs", () => {
  const words = (id, fields) => text(id, "Hi", fields);
  test.each([
    ["position", box, { x: 30 }],
    ["size", box, { x: -10, width: 110 }],
    ["angle", box, { angle: 0.01 }],
    ["shape", box, { type: "ellipse" }],
    ["colour", box, { backgroundColor: "red" }],
    ["colour", box, { opacity: 99 }],
    ["style", box, { strokeStyle: "dashed" }],
    ["style", box, { roundness: { type: 3 } }],
    ["style", arrow, { endArrowhead: "bar" }],
    [
      "path",
      arrow,
      {
        points: [
          [0, 0],
          [100, 9],
        ],
      },
    ],
    ["link", box, { link: "https://example.com" }],
    ["font", words, { fontFamily: 6 }],
    ["was “Hi”", words, { text: "Bye" }],
    ["was “Hi”", words, { text: "H i" }],
    ["text", box, { label: { text: "New" } }],
    ["was “Frame”", (id, fields) => box(id, { type: "frame", ...fields }), { name: "Plan" }],
    ["position, angle, colour, …", box, { x: 5, angle: 1, strokeColor: "red", strokeWidth: 4 }],
  ])("%s", async (note, make, fields) => {
    expect((await compare([make("a")], [make("a", fields)])).tags).toEqual([`modified: ${note}`]);
  });

  test("a long text is quoted where it differs", async () => {
    const sentence = (verb) => [
      text("a", `Every night at two the scheduler ${verb} all stale sessions from the store`),
    ];
    expect((await compare(sentence("deletes"), sentence("archives"))).tags).toEqual([
      "modified: was “…heduler deletes all stal…”",
    ]);
  });
});

describe("labels", () => {
  const labelled = (id, words, fields) => [box("a", fields), text(id, words, { containerId: "a" })];

  test("an edited label modifies its container, and both stay bright", async () => {
    const { counts, tags, drawing } = await compare(labelled("t", "Old"), labelled("t", "New"));
    expect(counts).toEqual({ added: 0, removed: 0, modified: 1, unchanged: 0 });
    expect(tags).toEqual(["modified: was “Old”"]);
    expect(drawing.map(({ opacity }) => opacity)).toEqual([100, 100]);
  });

  test("the same words typed again are no change", async () => {
    expect((await compare(labelled("t", "Same"), labelled("u", "Same"))).changed).toBe(0);
  });

  test.each([["two\nwords"], ["two\nwor\nds"]])(
    "wrapping to %j after a resize is no edit of the text",
    async (wrapped) => {
      expect((await compare(labelled("t", "two words"), labelled("t", wrapped, { width: 60 }))).tags).toEqual([
        "modified: size",
      ]);
    },
  );
});

describe("images", () => {
  const scene = (fileId, red) => ({
    elements: [box("a", { type: "image", fileId })],
    files: { [fileId]: imageFile(red) },
  });

  test("are compared by their bytes, not by their file's id", async () => {
    expect((await compare(scene("f", 1), scene("f", 2))).tags).toEqual(["modified: image"]);
    expect((await compare(scene("f", 1), scene("g", 1))).changed).toBe(0);
  });
});

describe("stacking order", () => {
  const filled = (id, x) => box(id, { x, backgroundColor: "pink" });

  test("counts for the one element that was brought to the front", async () => {
    const [a, b, c] = [filled("a", 0), filled("b", 20), filled("c", 40)];
    const { tags, drawing } = await compare([a, b, c], [b, c, a]);
    expect(tags).toEqual(["modified: order"]);
    expect(drawing.find(({ opacity }) => opacity === 100).id).toBe("a");
  });

  test.each([2, 8000])("does not count among %i elements that cover nothing", async (length) => {
    const row = Array.from({ length }, (_, index) => filled(`e${index}`, 200 * index));
    expect((await compare(row, row.toReversed())).changed).toBe(0);
  });
});

describe("elements without an id of their own", () => {
  test.each([[undefined], ["same"]])("with the id %s are recognised by look, words or place", async (id) => {
    const at = (x, fields) => box(id, { x, ...fields });
    const before = [at(0), at(200), text(id, "Hi", { y: 200 }), at(400), at(600)];
    const after = [at(0), at(800, { y: 90 }), at(200), text(id, "Hi", { y: 300 }), at(400, { strokeColor: "red" })];
    expect((await compare(before, after)).tags).toEqual(["added", "modified: colour", "modified: position", "removed"]);
  });
});

test("warns of what it cannot mark", async () => {
  const before = {
    elements: [box("a"), box("b"), box("odd", { type: "cloud" })],
    appState: { viewBackgroundColor: "#eee" },
  };
  expect((await compare(before, [box("c"), box("d")])).document.warnings).toEqual([
    'In the old version: Element "odd" is left out: its type "cloud" is unknown.',
    "The background changed from #eeeeee to #ffffff.",
    "The two versions share no element ids, so everything counts as removed and added.",
  ]);
});

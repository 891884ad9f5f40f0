import fc from "fast-check";
import { expect, test } from "vitest";
import { read, refusal } from "./support.ts";

const box = (fields = {}) => ({ id: "a", type: "rectangle", x: 500, y: -300, width: 100, height: 40, ...fields });
const sheetOf = (libraryItems) => read({ type: "excalidrawlib", version: 2, libraryItems });

test.each([
  ["version 1", { type: "excalidrawlib", version: 1, library: [[box()]] }],
  ["version 2", { type: "excalidrawlib", version: 2, libraryItems: [{ elements: [box()] }] }],
  ["a bare list of items", [{ id: "item", elements: [box()] }]],
])("%s is read", (_, library) => {
  expect(read(library)).toMatchObject({ container: "library", elements: [{ type: "rectangle", x: 0, y: 0 }] });
});

test("items never overlap, wherever they were drawn", () => {
  const [place, side] = [fc.integer({ min: -9000, max: 9000 }), fc.integer({ min: 1, max: 900 })];
  const property = fc.property(
    fc.array(fc.record({ x: place, y: place, width: side, height: side }), { size: "medium" }),
    (boxes) => {
      const { elements } = sheetOf(boxes.map((fields) => [box(fields)]));
      const overlap = (a, b) =>
        a !== b && a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
      expect(elements).toHaveLength(boxes.length);
      expect(elements.filter((a) => elements.some((b) => overlap(a, b)))).toEqual([]);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 40 });
});

test("many items make a sheet, not a strip", () => {
  const { elements } = sheetOf(Array(100).fill([box()]));
  const proportion = Math.max(...elements.map(({ x }) => x)) / Math.max(...elements.map(({ y }) => y));
  expect(proportion).toBeCloseTo(1.6, 0);
});

test("points and rotation count towards an item's extent", () => {
  const line = box({
    type: "line",
    points: [
      [0, 0],
      [-70, -20],
    ],
  });
  expect(sheetOf([[line]]).elements[0]).toMatchObject({ x: 70, y: 20 });
  const [turned] = sheetOf([[box({ angle: Math.PI / 2 })]]).elements;
  expect([turned.x, turned.y].map(Math.round)).toEqual([-30, 30]);
});

test("copies of an item keep their references to themselves", () => {
  const item = [
    box({ index: "a0", boundElements: [{ id: "t", type: "text" }] }),
    box({ id: "t", type: "text", containerId: "a", frameId: null }),
    box({ id: "r", type: "arrow", startBinding: { elementId: "a" } }),
  ];
  const { elements } = sheetOf([item, item]);
  const [shape, label, arrow] = elements.slice(3);
  expect(new Set(elements.map(({ id }) => id)).size).toBe(6);
  expect([label.containerId, arrow.startBinding.elementId, shape.boundElements]).toEqual([
    shape.id,
    shape.id,
    [{ id: label.id, type: "text" }],
  ]);
  expect([shape.index, label.frameId]).toEqual([undefined, null]);
});

test("a name is a caption centred below its item", () => {
  const [shape, caption] = sheetOf([{ name: "Web\napp", elements: [box()] }]).elements;
  expect(caption).toMatchObject({ type: "text", text: "Web app", textAlign: "center" });
  expect(caption.x + caption.width / 2).toBe(shape.x + 50);
  expect(caption.y).toBeGreaterThan(shape.y + 40);
});

test("empty items are reported, and a damaged list is refused", () => {
  expect(sheetOf([[box()], [box({ isDeleted: true })], null]).warnings).toEqual([
    expect.stringContaining("2 of the library's 3"),
  ]);
  expect(refusal({ type: "excalidrawlib", libraryItems: 3 })).toMatch(/^bad-input: .*must be a list/);
});

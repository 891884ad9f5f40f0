import fc from "fast-check";
import { expect, test } from "vitest";
import { renderScene } from "../../support/render.ts";
import { arrow, box, compare, imageFile, text } from "./support.ts";

const fieldOf = (elements, name) => Object.fromEntries(elements.map((element) => [element.id, element[name]]));

test("the unchanged are dimmed to 30% of their own opacity, once, also inside a frame", async () => {
  const scene = [
    box("a", { opacity: 50, frameId: "f" }),
    text("t", "Hi", { containerId: "a" }),
    box("f", { type: "frame", opacity: 100 }),
  ];
  const { drawing } = await compare(scene, [...scene, box("new", { frameId: "f" })]);
  expect(fieldOf(drawing, "opacity")).toEqual({ a: 15, t: 30, f: 100, new: 100 });
});

test("hideUnchanged keeps the changes and their frames", async () => {
  const scene = [box("a", { frameId: "f" }), box("f", { type: "frame" }), box("g", { type: "frame", x: 300 })];
  const { drawing, counts } = await compare(scene, [...scene, box("new", { frameId: "f" })], { hideUnchanged: true });
  expect(drawing.map(({ id }) => id)).toEqual(["f", "new"]);
  expect(counts.unchanged).toBe(3);
});

test("a removed element keeps its place in the stack, whatever the indices", async () => {
  const [a, b, c, d] = ["a", "b", "c", "d"].map((id, rank) => box(id, { index: `a${rank}` }));
  const { drawing } = await compare([d, c, b, a], [d, b]);
  expect(drawing.map(({ id, index }) => [id, index])).toEqual(["a", "b", "c", "d"].map((id) => [id, null]));
});

test("a removed element is not clipped by a frame that has moved", async () => {
  const frame = box("f", { type: "frame" });
  const { drawing } = await compare([box("a", { frameId: "f" }), frame], [{ ...frame, x: 50 }]);
  expect(fieldOf(drawing, "frameId").a).toBeNull();
});

test("a label that outlives its container does not clash with its old self", async () => {
  const { drawing } = await compare([box("a"), text("t", "Hi", { containerId: "a" })], [text("t", "Hi")]);
  expect(fieldOf(drawing, "containerId")).toEqual({ a: undefined, "t-2": "a", t: null });
  expect(drawing[0].boundElements).toEqual([{ id: "t-2", type: "text" }]);
});

test("a removed image keeps its own bytes when its file's id is used again", async () => {
  const scene = (id, red) => ({
    elements: [box(id, { type: "image", fileId: "f" })],
    files: { f: imageFile(red), unused: imageFile(9) },
  });
  const { drawing, document } = await compare(scene("a", 1), scene("b", 2));
  expect(drawing.map(({ fileId }) => document.files[fileId].dataURL)).toEqual(
    [1, 2].map((red) => imageFile(red).dataURL),
  );
  expect(Object.keys(document.files)).toHaveLength(2);
});

test("an arrow given only by its ends is drawn when they are hidden", async () => {
  const ends = [box("a"), box("b", { x: 300 })];
  const joining = { id: "j", type: "arrow", start: { id: "a" }, end: { id: "b" } };
  const { drawing, render } = await compare(ends, [...ends, joining], { hideUnchanged: true });
  expect(drawing).toMatchObject([{ id: "j", x: 106, y: 30, width: 188 }]);
  expect((await render()).warnings).toEqual([]);
});

test("a drawing in shorthand keeps its layout", async () => {
  const scene = [
    { type: "rectangle", id: "a", x: 0, y: 0, label: { text: "Sized by its label" } },
    {
      type: "arrow",
      x: 100,
      y: 200,
      label: { text: "to" },
      start: { type: "ellipse" },
      end: { type: "text", text: "End" },
    },
    { type: "text", x: 0, y: 400, text: "Centred", textAlign: "center" },
  ];
  const paths = ({ body }) =>
    Buffer.from(body)
      .toString()
      .match(/ d="[^"]+"|<text[^>]* (?:x|transform)="[^"]+"/g)
      .sort();
  const { render, changed } = await compare(scene, scene);
  const options = { format: "svg", text: "outlines" };
  expect(changed).toBe(0);
  expect(paths(await render(options))).toEqual(paths(await renderScene(scene, options)));
});

test("for any two drawings, ids are unique, references resolve and the counts mirror", async () => {
  const id = fc.constantFrom("a", "b", "c", "d", "e", "diff-tag-1-1", "#1", undefined);
  const element = fc
    .tuple(fc.constantFrom("rectangle", "text", "arrow", "frame"), id, id, id, fc.nat(2), fc.boolean())
    .map(([type, own, first, second, column, isDeleted]) => {
      const fields = { x: 80 * column, frameId: second, isDeleted };
      if (type === "text") return text(own, "Hi", { ...fields, containerId: first });
      if (type === "arrow")
        return arrow(own, { ...fields, startBinding: { elementId: first }, endBinding: { elementId: second } });
      return box(own, { ...fields, type, boundElements: [{ id: first, type: "text" }] });
    });
  const drawing = fc.array(element, { maxLength: 10 });
  const property = fc.asyncProperty(drawing, drawing, fc.boolean(), async (before, after, hideUnchanged) => {
    const { document, counts, render } = await compare(before, after, { hideUnchanged });
    const ids = document.elements.map((each) => each.id);
    expect(new Set(ids).size).toBe(ids.length);
    for (const { frameId, containerId, startBinding, endBinding, boundElements = [] } of document.elements) {
      const references = [
        frameId,
        containerId,
        startBinding?.elementId,
        endBinding?.elementId,
        ...boundElements.map((each) => each.id),
      ];
      expect(ids).toEqual(expect.arrayContaining(references.filter(Boolean)));
    }
    expect((await compare(after, before)).counts).toMatchObject({ added: counts.removed, removed: counts.added });
    expect((await compare(after, after)).changed).toBe(0);
    expect((await render({ format: "svg" })).warnings.filter((warning) => warning.includes("left out"))).toEqual([]);
  });
  await fc.assert(property, { seed: 5, numRuns: 300 });
});

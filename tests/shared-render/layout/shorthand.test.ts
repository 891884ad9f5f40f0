import { expect, test } from "vitest";
import { arrow, rectangle, text } from "../../support/elements.ts";
import { paint, svgOf } from "../../support/pixels.ts";

const linesOf = (svg) => [...svg.matchAll(/>([^<]+)<\/text>/g)].map((match) => match[1]);
const unseen = { strokeColor: "transparent" };
const middleOf = ({ left, top, right, bottom }) => [(left + right) / 2, (top + bottom) / 2];

test.each([{}, { width: 0, height: 0 }, { width: null, height: "NaN" }, { width: 5, height: 5, seed: undefined }])(
  "text with the size %o is measured, and has no NaN position",
  async (size) => {
    const elements = [text("Measure me", size)];
    const { ink, width, height } = await paint(elements);
    const box = ink();
    expect(box.right - box.left).toBeGreaterThan(100);
    expect(Math.min(box.left, box.top, width - box.right, height - box.bottom)).toBeGreaterThanOrEqual(5);
    expect(await svgOf(elements)).not.toContain("NaN");
  },
);

test("text that the editor sized keeps the editor's canvas", async () => {
  expect((await paint([text("Measure me", { width: 40, height: 25, lineHeight: 1.25 })])).width).toBe(60);
});

test("text with a fixed width and no height is wrapped to it", async () => {
  expect(linesOf(await svgOf([text("one two three four", { width: 110, autoResize: false })]))).toEqual([
    "one two",
    "three four",
  ]);
});

test.each([
  ["label", { label: { text: "HHH", fontFamily: 2 } }],
  ["a label as text", { label: "HHH", fontFamily: 2 }],
  ["text", { text: "HHH", fontFamily: 2 }],
])("%s on a shape is centred in it", async (_, fields) => {
  for (const type of ["rectangle", "ellipse", "diamond"]) {
    const { ink } = await paint([rectangle({ type, width: 200, height: 100, ...unseen, ...fields })]);
    const [x, y] = middleOf(ink());
    expect(Math.abs(x - 110)).toBeLessThan(1.5);
    expect(Math.abs(y - 60)).toBeLessThan(2.5);
  }
});

test("a long label wraps, and its shape grows about its middle to hold it", async () => {
  const elements = [rectangle({ label: "alpha beta gamma delta epsilon" }), rectangle({ x: 200 })];
  expect(linesOf(await svgOf(elements))).toEqual(["alpha", "beta", "gamma", "delta", "epsilon"]);
  const { ink, height } = await paint(elements);
  expect(height).toBe(5 * 25 + 10 + 20);
  expect(middleOf(ink(0, 0, 150, height))[1]).toBeCloseTo(middleOf(ink(150, 0, 320, height))[1], -0.5);
});

test("Chinese wraps between characters, but never before a comma", async () => {
  const lines = linesOf(await svgOf([rectangle({ width: 75, label: "你好世，界你好世界" })]));
  expect(lines.join("")).toBe("你好世，界你好世界");
  expect(lines.slice(0, 2)).toEqual(["你好", "世，界"]);
});

test("a bound text with no size is placed in its container", async () => {
  const bound = text("HHH", { containerId: "box", x: 900, y: 900, textAlign: "center", verticalAlign: "middle" });
  expect(await paint([rectangle({ id: "box" }), bound])).toMatchObject({ width: 120, height: 80 });
});

test.each([
  { start: { id: "a" }, end: { id: "b" } },
  { start: "a", end: "b" },
  { startBinding: { elementId: "a" }, endBinding: { elementId: "b" } },
])("an arrow given only by %j runs from edge to edge", async (ends) => {
  const shapes = [rectangle({ id: "a", ...unseen }), rectangle({ id: "b", x: 300, ...unseen })];
  const { left, right, top, bottom } = (await paint([...shapes, { type: "arrow", roughness: 0, ...ends }])).ink();
  expect([left, right, (top + bottom) / 2]).toEqual([115, 305, 40]);
});

test("an arrow's ends may describe new shapes", async () => {
  const ends = { start: { type: "ellipse", label: "from" }, end: { type: "text", text: "to" } };
  expect(linesOf(await svgOf([arrow([100, 0], ends)]))).toEqual(["from", "to"]);
});

test("a frame with children and no size goes around them", async () => {
  const elements = [rectangle({ id: "a", x: 50, y: 50 }), { type: "frame", name: "F", children: ["a"] }];
  expect(await paint(elements, { frame: "F" })).toMatchObject({ width: 120, height: 80 });
});

test("a slanted elbow arrow is squared, unless it is bound", async () => {
  const isSlanted = async (fields) =>
    (await paint([arrow([200, 100], { elbowed: true, ...fields }), rectangle({ id: "a", ...unseen })])).ink(
      55,
      30,
      65,
      40,
    ).count > 0;
  expect(await isSlanted({})).toBe(false);
  expect(await isSlanted({ startBinding: { elementId: "a" } })).toBe(true);
});

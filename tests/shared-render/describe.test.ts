import { describe, expect, test } from "vitest";
import { describe as describeScene } from "../../node/inspect.ts";
import { arrow, frame, imageScene, rectangle, scene, text } from "../support/elements.ts";
import { renderScene } from "../support/render.ts";

const box = (id, x, y, fields = {}) => rectangle({ id, x, y, label: id, ...fields });
const join = (start, end, fields = {}) => ({ type: "arrow", start: { id: start }, end: { id: end }, ...fields });
const textOf = async (input, options) => (await describeScene(input, options)).text;
const svgOf = async (input, options) =>
  new TextDecoder().decode((await renderScene(input, { format: "svg", text: "outlines", ...options })).body);
const descOf = async (input, options) => /<desc>(.*?)<\/desc>/s.exec(await svgOf(input, options))?.[1];

const checkout = [box("Cart", 0, 0), box("Payments", 300, 0), join("Cart", "Payments", { id: "e", label: "charges" })];

describe("what is told", () => {
  test("nodes and edges, as data and in words", async () => {
    const { nodes, edges, text, summary } = await describeScene(checkout);
    expect(nodes).toEqual([
      { id: "Cart", type: "rectangle", label: "Cart" },
      { id: "Payments", type: "rectangle", label: "Payments" },
    ]);
    expect(edges).toEqual([
      { id: "e", from: "Cart", to: "Payments", label: "charges", direction: "forward", inferred: false },
    ]);
    expect(text).toBe("Shapes:\n- Cart\n- Payments\n\nConnections:\n- Cart → Payments: charges");
    expect(summary).toBe("Cart → Payments: charges.");
  });

  test.each([
    [{ startArrowhead: "arrow", endArrowhead: null }, "B → A"],
    [{ startArrowhead: "arrow" }, "A ↔ B"],
    [{ endArrowhead: null }, "A — B"],
    [{ type: "line" }, "A — B"],
  ])("the direction of %j", async (fields, wording) => {
    expect(await textOf([box("A", 0, 0), box("B", 300, 0), join("A", "B", fields)])).toContain(wording);
  });

  test("with nothing bound, labels and ends are found by where they lie", async () => {
    const { text: words, edges } = await describeScene([
      ...[rectangle(), text("Cart", { x: 25, y: 18 })],
      ...[rectangle({ type: "ellipse", x: 300 }), text("Bank", { x: 325, y: 18 })],
      ...[arrow([180, 0], { x: 110, y: 30 }), text("pays", { x: 180, y: 0 })],
      ...[text("second", { x: 200, y: 203 }), text("third", { y: 300 }), text("first", { y: 205 })],
    ]);
    expect(words).toContain("- Cart → Bank: pays\n\nText:\n- first\n- second\n- third");
    expect(edges).toMatchObject([{ id: "#5", from: "#1", to: "#3", inferred: true }]);
  });

  test("frames and containing shapes nest, and a heading comes first", async () => {
    const { text: words, summary } = await describeScene([
      text("Shop", { y: -200 }),
      frame({ name: "Cloud", x: -80, y: -80, width: 600, height: 240 }),
      rectangle({ x: -40, y: -50, width: 500, height: 150 }),
      text("VPC", { x: -30, y: -45 }),
      ...checkout,
    ]);
    expect(words).toContain("- Cloud (frame)\n  - VPC\n    - Cart\n    - Payments\n");
    expect(summary).toBe("Shop. Cloud. VPC. Cart → Payments: charges.");
  });

  test("a picture or an icon is named by its caption", async () => {
    const icon = [0, 20].map((y) => rectangle({ type: "ellipse", x: 300, y, height: 40, groupIds: ["g"] }));
    const others = [text("User", { x: 15, y: 85 }), ...icon, text("Store", { x: 320, y: 70, groupIds: ["g"] })];
    expect(await textOf(imageScene({}, undefined, [...others, arrow([200, 0], { x: 90, y: 30 })]))).toContain(
      "User → Store",
    );
  });

  test("a message between lifelines joins their heads", async () => {
    const lifelines = [50, 350].map((x) => arrow([0, 300], { type: "line", x, y: 60 }));
    const messages = [
      arrow([-300, 0], { x: 350, y: 220, label: "ok" }),
      arrow([300, 0], { x: 50, y: 150, label: "hi" }),
    ];
    expect(await textOf([box("A", 0, 0), box("B", 300, 0), ...lifelines, ...messages])).toContain(
      "- A → B: hi\n- B → A: ok",
    );
  });

  test("the label of an arrow that joins nothing is kept", async () => {
    expect(await textOf([arrow([200, 0], { label: "time" })])).toBe("Text:\n- time");
  });

  test("a picture without words is counted", async () => {
    expect(await textOf([rectangle(), rectangle({ x: 200 })])).toBe("A drawing of 2 rectangles.");
    expect(await textOf([])).toBe("The drawing is empty.");
  });
});

describe("an SVG's desc", () => {
  test("is the summary, as text", async () => {
    expect(await descOf(checkout)).toBe("Cart → Payments: charges.");
    expect(await descOf([text("a</desc><script>&")])).toBe("a&lt;/desc&gt;&lt;script&gt;&amp;.");
  });

  test("is bounded", async () => {
    const many = Array.from({ length: 200 }, (_, row) => text(`Line number ${row}`, { y: 30 * row }));
    for (const elements of [many, [text("😀".repeat(400))]]) {
      const { summary } = await describeScene(elements);
      expect(summary.length).toBeLessThanOrEqual(500);
      expect(summary).toMatch(/(And 1\d\d more\.|😀…)$/u);
    }
  });

  test("is left out when the title says it all, or there is nothing to say", async () => {
    expect(
      await descOf(scene([text("build"), text("ok", { x: 80 })], { appState: { name: "build: ok" } })),
    ).toBeUndefined();
    expect(await descOf([])).toBeUndefined();
  });
});

test("a heap of elements is given up on, with a warning", async () => {
  const heap = Array.from({ length: 400 }, () => [rectangle(), text("x")]).flat();
  expect((await describeScene(heap)).warnings).toEqual([expect.stringContaining("incomplete")]);
});

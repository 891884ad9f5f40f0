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

  const stroke = (x, y, points, fields) => ({ type: "line", x, y, points, ...fields });
  const CYLINDER = JSON.parse("[[0, 0], [0, 60], [30, 70], [60, 60], [60, 0], [0, 0]]");
  const grouped = { groupIds: ["g"] };
  const line = (to, fields) => arrow(to, { type: "line", ...fields });
  const store = [
    stroke(300, 0, CYLINDER, grouped),
    line([60, 0], { x: 300, y: 9, ...grouped }),
    text("Store", { x: 305, y: 75 }),
  ];

  test.each([
    ["to an icon of lines", [...store, arrow([180, 0], { x: 105, y: 30 })], "Web → Store."],
    ["to one closed line", [stroke(300, 0, CYLINDER), store[2], arrow([180, 0], { x: 105, y: 30 })], "Web → Store."],
    ["as a plain line to an icon", [...store, line([195, 0], { x: 102, y: 30 })], "Web — Store."],
    ["across a gap of 40 px", [box("API", 380, 0), arrow([200, 0], { x: 140, y: 30 })], "Web → API."],
    [
      "from a line",
      [box("API", 250, 200), line([195, 0], { x: 105, y: 30 }), arrow([0, 165], { x: 300, y: 30 })],
      "Web → API.",
    ],
    [
      "through a fork",
      [
        ...[
          box("API", 400, -100),
          box("Jobs", 400, 100),
          line([145, 0], { x: 105, y: 30 }),
          line([0, 200], { x: 250, y: -70 }),
        ],
        ...[-70, 130].map((y) => arrow([145, 0], { x: 250, y })),
      ],
      "Web → API. Web → Jobs.",
    ],
    [
      "to an icon with filler text",
      [
        rectangle({ x: 300, ...grouped }),
        text("lorem\nipsum", { x: 309, y: 9, fontSize: 3, ...grouped }),
        store[2],
        arrow([190, 0], { x: 105, y: 30 }),
      ],
      "Web → Store.",
    ],
    [
      "to an icon with one line of filler",
      [
        rectangle({ x: 300, ...grouped }),
        text("lorem", { x: 309, y: 9, fontSize: 4, ...grouped }),
        store[2],
        arrow([190, 0], { x: 105, y: 30 }),
      ],
      "Web → Store.",
    ],
    [
      "to an icon with its caption beside it",
      [store[0], text("Store", { x: 372, y: 22 }), arrow([190, 0], { x: 105, y: 30 })],
      "Web → Store.",
    ],
    [
      "to an icon that is not named by the arrow's label",
      [store[0], text("reads", { x: 235, y: 3 }), arrow([190, 0], { x: 105, y: 30 })],
      "Web. reads.",
    ],
    [
      "to an icon that was never grouped",
      [
        ...[0, 60].map((y) => rectangle({ type: "ellipse", x: 300, y, width: 80, height: 20 })),
        ...[300, 380].map((x) => line([0, 60], { x, y: 10 })),
        text("Store", { x: 315, y: 88 }),
        arrow([190, 0], { x: 105, y: 30 }),
      ],
      "Web → Store.",
    ],
    [
      "into a shape, and not on to its neighbour",
      [box("API", 0, 200), box("Jobs", 0, 265), arrow([0, 165], { x: 50, y: 65 })],
      "Web → API. Jobs.",
    ],
    ["from inside one shape into the next", [box("API", 0, 60), arrow([0, 30], { x: 50, y: 45 })], "Web → API."],
    ["not to what it only runs past", [box("API", 150, 60), arrow([100, 0], { x: 105, y: 30 })], "Web. API."],
  ])("a connection is followed %s", async (_, others, summary) => {
    expect((await describeScene([box("Web", 0, 0), ...others])).summary).toBe(summary);
  });

  test.each([
    [
      [box("Web", 0, 0), rectangle({ type: "ellipse", id: "o", x: 300 }), join("Web", "o", { label: "ends" })],
      "Web. ends.",
    ],
    [[box("Web", 0, 0), text("x y", { y: 99 }), text("12", { y: 150 }), text("S3", { y: 200 })], "Web. S3."],
    [[text("Heap", { y: -50 }), box("8", 0, 0), box("13", 200, 0)], "Heap. 8. 13."],
    [["Sales", "5%", "$9", "3 s", "7"].map((each, row) => text(each, { y: 40 * row })), "Sales. 5%. $9. 3 s."],
    [[box("Web", 0, 0), rectangle({ x: 200, ...grouped }), text("Q", { x: 240, y: 18, ...grouped })], "Web."],
    [[box("Web", 0, 0), rectangle({ x: 200 }), text("Q", { x: 240, y: 18 })], "Web."],
    [[text("?!")], "A drawing with no words to read."],
    [[], "The drawing is empty."],
  ])("the summary reads as alt text, case %#", async (input, summary) => {
    expect((await describeScene(input)).summary).toBe(summary);
  });

  test.each([
    [4, 1],
    [6, 0],
  ])("a connection of %i pieces gives %i edges", async (count, edges) => {
    const pieces = Array.from({ length: count }, (_, at) =>
      (at === count - 1 ? arrow : line)([100, 0], { x: 100 + 100 * at, y: 30 }),
    );
    const ends = [box("Web", 0, 0), box("API", 100 + 100 * count, 0)];
    expect((await describeScene([...ends, ...pieces])).edges).toHaveLength(edges);
  });

  test.each([
    [8, "Web → Store."],
    [9, "Web. Store."],
  ])("an icon %i groups deep gives %j", async (depth, summary) => {
    const outer = Array.from({ length: depth - 1 }, (_, at) => `outer${at}`);
    const icon = [300, 360].map((x) => line([0, 60], { x, groupIds: ["g", ...outer] }));
    const others = [box("Web", 0, 0, { groupIds: outer }), arrow([165, 0], { x: 105, y: 30, groupIds: outer })];
    expect((await describeScene([...others, ...icon, store[2]])).summary).toBe(summary);
  });

  test("wrapping adds no space to a word, and a hidden part hides the whole word", async () => {
    const wrapped = text("use read-only-replica", { width: 110, autoResize: false });
    expect(await textOf([wrapped])).toBe("Text:\n- use read-only-replica");
    const cover = rectangle({ x: -5, y: 26, width: 130, backgroundColor: "#fff", fillStyle: "solid" });
    expect(await textOf([wrapped, cover])).toBe("Text:\n- use …");
    expect(await textOf([text("two\nlines", { originalText: "a secret" })])).toBe("Text:\n- two lines");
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

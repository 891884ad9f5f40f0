import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { complete, describe as describeScene, lint } from "../../node/inspect.ts";
import { RULE_NAMES } from "../../shared-render/index.ts";
import { arrow, filled, frame, imageScene, rectangle, scene, text } from "../support/elements.ts";

const box = (id, x, y, fields = {}) => rectangle({ id, x, y, label: id, ...fields });
const join = (start, end, fields = {}) => ({ type: "arrow", id: "e", start, end, ...fields });
const line = (to, fields) => arrow(to, { type: "line", ...fields });
const row = [box("A", 0, 0), box("B", 200, 0), box("C", 400, 0)];
const LONG = "A label that is too long";
/** A label whose size was guessed, so that it is not wrapped. */
const boundLabel = (content, fields) =>
  text(content, { id: "t", containerId: "s", y: 18, width: 100, height: 25, textAlign: "center", ...fields });
/** As the editor leaves elements that were dragged into place. */
const byHand = (elements) =>
  elements.flatMap(({ label, ...element }, at) => [
    { version: 40 + at, ...element },
    ...(label ? [text(label, { containerId: element.id, textAlign: "center", verticalAlign: "middle" })] : []),
  ]);
const grouped = { groupIds: ["g"] };
/** An arrow from the right side of A, straight to `x`. */
const shot = (x, fields) => arrow([x - 100, 0], { id: "e", x: 100, y: 30, ...fields });
const pen = (strokeWidth) => arrow([200, 0], { type: "freedraw", id: "p", strokeWidth });
const backend = (label) => rectangle({ id: "Z", x: -150, y: -70, width: 400, height: 200, label });
const solid = { backgroundColor: "#a5d8ff" };

const verdictsOf = async (input) => (await lint(input)).findings.map(({ severity, rule }) => `${severity} ${rule}`);

const card = (at, label = "Worker") => box(label + at, at, at, { label, backgroundColor: "#fff" });

const FAULTS = [
  [
    "error text-hidden",
    [text("half hidden", { id: "t", x: -20, y: 18 }), filled("#eee", { id: "s" })],
    ["t", "s"],
    /hidden/,
  ],
  ["error text-overlap", [text("one\ntwo", { id: "a" }), text("between", { id: "b", y: 12.5 })], ["b", "a"], /lies on/],
  ["error text-hidden", [card(0), card(0, "Queue")], ["Worker0", "Queue0"], /hidden under/],
  ["error text-overflow", [rectangle({ id: "s" }), boundLabel(LONG)], ["t", "s"], /width of 24\d px, and has 100/],
  ["error text-overflow", [rectangle({ id: "s" }), text(LONG, { id: "t", x: 5, y: 18 })], ["t", "s"], /and has 100/],
  [
    "error text-overflow",
    [rectangle({ id: "s" }), boundLabel("a\nb\nc\nd")],
    ["t", "s"],
    /height of 110 px, and has 60/,
  ],
  ["error text-overflow", [rectangle({ id: "s" }), boundLabel("Hi", { x: 300 })], ["t", "s"], /centred on \(50, 30\)/],
  [
    "error text-overflow",
    [rectangle({ id: "s", type: "diamond" }), boundLabel("Approved?", { y: 5 })],
    ["t", "s"],
    /diamond/,
  ],
  [
    "error text-overflow",
    [frame(), text(LONG, { id: "t", x: 20, y: 20, frameId: "frame" })],
    ["t", "frame"],
    /edge of frame/,
  ],
  [
    "error text-overflow",
    [...row, arrow([88, 0], { id: "e", x: 106, y: 30, label: { text: "a long label", labelPosition: 0.5 } })],
    ["e", "A", "B"],
    /needs 1\d\d px, and has 88/,
  ],
  ["warning word-broken", [arrow([300, 0], { id: "e", label: "x".repeat(30) })], ["e"], /cut in two: it needs \d+ px/],
  [
    "error text-overlap",
    [text("first", { id: "a" }), text("second", { id: "b", x: 20, y: 5 })],
    ["b", "a"],
    /17 px up/,
  ],
  [
    "warning text-crossed",
    [text("word", { id: "t" }), line([0, 100], { id: "l", x: 20, y: -40 })],
    ["t", "l"],
    /\(20, /,
  ],
  [
    "warning text-crossed",
    [rectangle({ id: "s" }), text("outside of it", { id: "t", x: -90, y: 18 })],
    ["t", "s"],
    /crossed/,
  ],
  [
    "error text-hidden",
    [text("word", { id: "t", x: 20, y: 18 }), filled("#a5d8ff", { id: "s" })],
    ["t", "s"],
    /after that/,
  ],
  ["error shape-overlap", [box("A", 0, 0), box("B", 80, 20)], ["B", "A"], /40 px apart sideways, or 60 px/],
  [
    "error shape-overlap",
    [box("A", 0, 0, { label: "Internationalisation" }), box("B", 110, 0)],
    ["B", "A"],
    /A grew to 2\d\d/,
  ],
  ["warning shape-overlap", [rectangle({ id: "A" }), rectangle({ id: "B", x: 60, y: 30 })], ["B", "A"], /overlaps/],
  [
    "warning shape-overlap",
    [rectangle({ id: "Z", width: 400, height: 300 }), box("A", 20, 20), box("B", 330, 20)],
    ["B", "Z"],
    /out of .* by 30 px/,
  ],
  [
    "error arrow-through-shape",
    [
      ...row,
      join("A", "C", {
        x: 100,
        y: 15,
        points: [
          [0, 0],
          [300, 0],
        ],
      }),
    ],
    ["e", "B"],
    /x 200 to 300, y 0 to 60/,
  ],
  [
    "error arrow-detached",
    [
      ...row,
      join("A", "B", {
        x: 50,
        y: 60,
        points: [
          [0, 0],
          [200, 100],
        ],
      }),
    ],
    ["e", "B"],
    /is 100 px from/,
  ],
  [
    "warning arrow-loose",
    [box("A", 0, 0), box("B", 300, 0), arrow([100, 0], { id: "e", x: 105, y: 30 })],
    ["e", "B"],
    /misses rectangle "B" \("B"\) by 95 px/,
  ],
  [
    "error dead-reference",
    [...row, arrow([90, 0], { id: "e", x: 105, y: 30, endBinding: { elementId: "b" } })],
    ["e"],
    /"b" in "endBinding"/,
  ],
  ["error dead-reference", [text("word", { id: "t", containerId: "gone" })], ["t"], /"gone" in "containerId"/],
  ["error dead-reference", imageScene({ id: "i", fileId: "other" }), ["i"], /"other", which is not in "files"/],
  ["error duplicate-id", [box("A", 0, 0), box("A", 200, 0)], ["A"], /earlier rectangle/],
  ["error unusable-element", [rectangle(), rectangle({ type: "circle" })], ["#2"], /"circle" is unknown/],
  [
    "warning unusable-element",
    [rectangle({ isDeleted: true }), rectangle({ label: { text: "a", textAlign: "up" } })],
    ["#2"],
    /^Element 2 has an unusable textAlign/,
  ],
  [
    "error unusable-element",
    [
      ...Array.from({ length: 60 }, (_, index) => rectangle({ x: 120 * index, link: `ftp://${index}` })),
      rectangle({ id: "after-many-warnings", type: "circle" }),
    ],
    ["after-many-warnings"],
    /"circle" is unknown/,
  ],
  ["warning unusable-element", [rectangle({ id: 'a"b', fillStyle: "plaid" })], ['a"b'], /unusable fillStyle/],
  [
    "error low-contrast",
    [box("A", 0, 0, { backgroundColor: "#222" })],
    ["A"],
    /#000000 on #222222: a contrast of 1.3.*#ffffff/,
  ],
  ["warning low-contrast", [text("word", { id: "t", opacity: 25 })], ["t"], /at opacity 25.*an opacity of 50 or more/],
  [
    "warning small-text",
    [rectangle({ width: 6400 }), text("word", { id: "t", y: 99 })],
    ["t"],
    /or 5.0 once .* needs 28 px/,
  ],
  ["warning stray-element", [...row, box("D", 0, -5000)], ["D"], /4940 px from the rest/],
  ["warning editor-drops", scene(row), ["A", "B", "C"], /"label"/],
  ["warning editor-refuses", scene([{ type: "line", id: "l", width: 90 }]), ["l"], /lacks "points"/],
  ["warning editor-refuses", { elements: row }, [], /"type": "excalidraw"/],
  ["warning editor-refuses", '{"type": "excalidraw", "elements": [],}', [], /trailing comma/],
  ["error arrow-through-shape", [row[0], row[1], shot(300, { end: "B" })], ["e", "B"], /through .*"B".* to its end/],
  ["error arrow-through-shape", [row[0], row[1], shot(250)], ["e", "B"], /stop it at the near side/],
  ["error arrow-through-shape", [row[0], shot(250), box("B", 200, 0, solid)], ["e", "B"], /head .* is hidden under/],
  ["error arrow-detached", [...row, shot(580, { end: "B" })], ["e", "B", "C"], /280 px beyond .*affects rectangle "C"/],
  ["error arrow-loose", [row[0], row[1], shot(360)], ["e", "B"], /overshoots rectangle "B" \("B"\) by 60 px/],
  ["warning arrow-loose", [row[0], shot(600)], ["e"], /points at nothing/],
  [
    "error low-contrast",
    [filled("#111", { x: 101, y: 15, width: 98, height: 30 }), row[0], row[1], shot(198)],
    ["e"],
    /#000000 on #111111/,
  ],
  ["error low-contrast", [...row, join("A", "B", { strokeColor: "transparent" })], ["e"], /is transparent/],
  [
    "error low-contrast",
    scene([text("one", { id: "a", width: 40, height: 25 }), arrow([200, 0], { id: "e", y: 50 })], {
      appState: { viewBackgroundColor: "#111" },
    }),
    ["a", "e"],
    /same cause affects arrow "e"/,
  ],
  [
    "error low-contrast",
    [text("word", { id: "t", strokeColor: "#ddd", opacity: 50 })],
    ["t"],
    /#1e1e1e and an opacity of 100/,
  ],
  [
    "error text-overflow",
    [arrow([260, 0], { id: "s" }), boundLabel("No", { width: 260, lineHeight: 1.25 })],
    ["s", "t"],
    /a width of 260, and its text needs 2\d px/,
  ],
  ["warning text-overflow", [arrow([0, 50], { id: "e", label: "go" })], ["e"], /needs 85 px, and has 50/],
  [
    "warning text-crossed",
    [arrow([140, 0], { id: "e" }), text("a token", { id: "t", x: 85, y: -20, fontSize: 14 })],
    ["t", "e"],
    /crossed/,
  ],
  [
    "warning text-crossed",
    [frame({ name: "Store" }), line([300, 0], { id: "l", x: -50, y: -12 })],
    ["frame", "l"],
    /"Store" is crossed/,
  ],
  [
    "error text-hidden",
    [frame({ name: "Store" }), filled("#eee", { id: "s", y: -62 })],
    ["frame", "s"],
    /"Store" is hidden/,
  ],
  ["error text-hidden", [backend("Backend"), box("A", 0, 0, solid)], ["Z", "A"], /"verticalAlign": "top"/],
  ["error text-overlap", [backend("Backend"), box("A", 0, 0)], ["A", "Z"], /"verticalAlign": "top"/],
  ["error text-hidden", byHand([backend("Backend"), box("A", 0, 0, solid)]), ["Z", "A"], /hidden under/],
  [
    "error text-hidden",
    [backend({ text: "Backend", verticalAlign: "top" }), box("A", 0, -65, solid)],
    ["Z", "A"],
    /keep 35 px at the zone's top/,
  ],
  ["error shape-overlap", [box("Alpha", 0, 0), box("Beta", 40, 5, solid)], ["Beta", "Alpha"], /overlaps/],
  [
    "warning cut-off",
    [text(LONG, { id: "t", width: 100, height: 25, lineHeight: 1.25 })],
    ["t"],
    /size of 23\d by 25 px or none, or render with a padding of 13\d px/,
  ],
  [
    "warning text-overflow",
    [rectangle({ id: "s" }), text("word", { id: "t", x: 1, y: 18 })],
    ["t", "s"],
    /touches the outline/,
  ],
  ["error arrow-through-shape", [row[0], shot(215), box("B", 200, 0, solid)], ["e", "B"], /head .* is hidden under/],
  [
    "error arrow-through-shape",
    [row[0], row[1], arrow([200, 0], { id: "e", x: 50, y: 30 })],
    ["e", "A", "B"],
    /to its start .*affects rectangle "B"/,
  ],
  [
    "error arrow-through-shape",
    [row[0], row[2], shot(395), box("Cache", 200, 10, { height: 40, ...solid })],
    ["e", "Cache"],
    /deep through/,
  ],
  [
    "error arrow-through-shape",
    [
      row[0],
      row[2],
      shot(395),
      filled("#eee", { id: "Z", x: 170, y: -20, width: 160, height: 200 }),
      box("In", 200, 99),
    ],
    ["e", "Z"],
    /hidden under rectangle "Z" .*list that shape first/,
  ],
  [
    "warning arrow-through-shape",
    [row[0], row[2], shot(400), arrow([-300, 0], { id: "f", x: 400, y: 31 })],
    ["f", "e"],
    /on one line for 300 px/,
  ],
  ["error low-contrast", byHand([row[0], row[1], shot(195, { opacity: 0 })]), ["e"], /at opacity 0/],
  ["error low-contrast", byHand([row[0], row[1], shot(195, { strokeColor: "transparent" })]), ["e"], /is transparent/],
  ["error low-contrast", [box("A", 0, 0, { strokeColor: "#eee" })], ["A"], /its "label" a "strokeColor" of #1e1e1e/],
  [
    "warning small-text",
    [rectangle({ height: 90, ...grouped }), text("its only name", { id: "t", x: 9, y: 9, fontSize: 4, ...grouped })],
    ["t"],
    /font size of 4/,
  ],
  [
    "warning small-text",
    [
      rectangle(grouped),
      text("CPU", { id: "t", x: 30, y: 18, width: 40, height: 25, lineHeight: 1.25, fontSize: 2, ...grouped }),
      text("Host", { y: 65 }),
    ],
    ["t"],
    /font size of 2/,
  ],
  ["warning cut-off", [pen(8)], ["p"], /padding of \d\d px/],
  ["warning cut-off", [rectangle({ id: "s", strokeWidth: 40 })], ["s"], /padding of 20 px/],
];

describe("each fault gives one finding", () => {
  test.each(FAULTS)("%s, case %#", async (verdict, input, elements, message) => {
    const [severity, rule] = verdict.split(" ");
    const { findings } = await lint(input);
    expect(findings).toEqual([
      { rule, severity, elements, message: expect.stringMatching(message), box: expect.anything() },
    ]);
    // What the cause led to is then reported under its own rule.
    expect((await lint(input, { ignore: [rule] })).findings.map((finding) => finding.rule)).not.toContain(rule);
  });

  test("and every rule has a case", () => {
    expect(new Set(FAULTS.map(([verdict]) => verdict.split(" ")[1]))).toEqual(new Set(RULE_NAMES));
  });
});

const circle = (x, label) => [
  rectangle({ type: "ellipse", x, width: 200, height: 200 }),
  text(label, { x: 20 + 2 * x, y: 90 }),
];
const zone = rectangle({ x: -20, y: -40, width: 340, height: 140, label: { text: "Zone", verticalAlign: "top" } });

test.each([
  ["a flow", [...row, join("A", "B", { label: "go" })]],
  ["nesting, with an arrow that crosses the wall", [zone, ...row, join("B", "C")]],
  ["a group", [box("A", 0, 0, { groupIds: ["g"] }), box("B", 80, 20, { groupIds: ["inner", "g"] })]],
  ["stacked cards", [card(0), card(8), card(16)]],
  ["a badge on a corner", [box("A", 0, 0), box("1", 85, -15, { width: 30, height: 30, backgroundColor: "#fff" })]],
  [
    "a number on an arrow",
    [row[0], row[2], join("A", "C"), box("1", 230, 12, { width: 36, height: 36, backgroundColor: "#fff" })],
  ],
  ["a Venn diagram", [...circle(0, "Cats"), ...circle(120, "Dogs")]],
  [
    "an underline and a line struck out",
    [text("word"), line([45, 0], { y: 22 }), text("old", { y: 50 }), line([30, 0], { y: 62 })],
  ],
  ["a text with a shadow", [text("word", { strokeColor: "#888" }), text("word", { x: 2, y: 2 })]],
  [
    "a text on a patch over a line",
    [line([200, 0], { y: 30 }), filled("#fff", { x: 50 }), text("word", { x: 70, y: 18 })],
  ],
  [
    "handwriting",
    [
      ...row,
      {
        type: "freedraw",
        x: 0,
        y: 0,
        points: [
          [0, 0],
          [250, 30],
          [500, 60],
        ],
      },
    ],
  ],
  ["axes", [rectangle({ x: 50, y: -100 }), arrow([300, 0]), arrow([0, -300])]],
  [
    "white on a picture",
    imageScene({}, undefined, [text("word", { x: 10, y: 25, width: 46, height: 25, strokeColor: "#fff" })]),
  ],
  ["a turned label", [box("A", 0, 0, { angle: 1, width: 260, label: LONG })]],
  ["a word wrapped at its hyphen", [box("A", 0, 0, { label: "well-known ground" })]],
  [
    "messages bound to the heads of lifelines",
    [
      row[0],
      row[2],
      ...[50, 450].map((x) => line([0, 300], { x, y: 60 })),
      join("A", "C", {
        x: 50,
        y: 250,
        points: [
          [0, 0],
          [400, 0],
        ],
      }),
    ],
  ],
  ["a pointer into empty space", [row[0], shot(220), text("note", { y: 200 }), arrow([90, 0], { x: 50, y: 212 })]],
  ["a timeline", [...row, arrow([700, 0], { y: 150 })]],
  ["a tail that starts under its shape", [arrow([145, 0], { x: 50, y: 30 }), box("A", 0, 0, solid), row[1]]],
  ["a thin pen stroke at the edge", [pen(1)]],
  [
    "filler text in an icon",
    [rectangle({ height: 90, groupIds: ["g"] }), text("lorem\nipsum", { x: 9, y: 9, fontSize: 3, groupIds: ["g"] })],
  ],
  ["a person's logo of blank shapes", byHand([filled("#f40"), filled("#f40", { x: 60, y: 30 })])],
  ["a person's watermark", byHand([text("draft", { opacity: 20 })])],
  ["a person's card on an arrow", byHand([row[0], shot(395), box("port", 200, 0, solid), row[2]])],
  [
    "a binding left over from copying",
    byHand([row[0], shot(160, { endBinding: { elementId: "Xk3_Qm9Lp2Vt7Rb1Zc8N0" } })]),
  ],
  [
    "one line of filler in an icon with a caption",
    [
      rectangle({ height: 90, ...grouped }),
      text("lorem", { x: 9, y: 9, fontSize: 4, ...grouped }),
      text("Phone", { y: 95 }),
    ],
  ],
  ["arrows that merge", [row[0], row[2], shot(395), arrow([150, 0], { x: 245, y: 30 })]],
  ["opposite arrows side by side", [row[0], row[2], shot(400), arrow([-300, 0], { x: 400, y: 45 })]],
  ["a person's monogram", byHand([rectangle(grouped), text("Q", { x: 40, y: 18, strokeColor: "#eee", ...grouped })])],
  ["a line of a person's icon across a text", byHand([text("word"), line([0, 100], { x: 20, y: -40, ...grouped })])],
  [
    "white on a broad line",
    [line([200, 0], { y: 12, strokeWidth: 8, opacity: 40 }), text("word", { strokeColor: "#fff" })],
  ],
  ["a deleted twin", [...row, box("A", 10, 30, { isDeleted: true })]],
  ["nothing", []],
])("is quiet about %s", async (_, input) => {
  expect((await lint(input)).findings).toEqual([]);
});

test("what a person left legible is only a warning, whatever the ids", async () => {
  const cards = [box("A", 0, 0, { id: "Xk3_Qm9Lp2Vt7Rb1Zc8N0" }), box("B", 70, 10, { id: "Xk3_Qm9Lp2Vt7Rb1Zc8N1" })];
  expect(await verdictsOf(cards)).toEqual(["error shape-overlap"]);
  expect(await verdictsOf(byHand(cards))).toEqual(["warning shape-overlap"]);
  expect(await verdictsOf(byHand([box("A", 0, 0), box("B", 45, 20)]))).toContain("error shape-overlap");
});

test("two arrows that overshoot give two findings", async () => {
  const lower = row.map((shape) => ({ ...shape, id: `${shape.id}2`, y: 200 }));
  const arrows = [shot(580, { end: "B" }), shot(580, { id: "f", y: 230, end: "B2" })];
  expect(await verdictsOf([...row, ...lower, ...arrows])).toEqual(["error arrow-detached", "error arrow-detached"]);
});

test("an arrow that stops short, and crosses a shape on its way, gives two findings", async () => {
  expect(await verdictsOf([...row, shot(350, { end: "C" })])).toEqual([
    "error arrow-through-shape",
    "warning arrow-detached",
  ]);
});

test.each([
  ["all the same", (element) => ({ ...element, version: 141 })],
  ["without a seed", (element) => ({ ...element, seed: undefined })],
  ["beside shorthand", (element) => ({ ...element, label: "x" })],
])("versions %s are no sign of a person", async (_, change) => {
  const blanks = byHand([filled("#f40"), filled("#f40", { x: 200 }), text("draft", { y: 99, opacity: 25 })]);
  expect(await verdictsOf(blanks)).toEqual([]);
  expect(await verdictsOf(blanks.map(change))).toContain("warning low-contrast");
});

test("a mask's shapes are not drawn, so none is cut off", async () => {
  const drawing = JSON.stringify(imageScene({}, undefined, [rectangle({ strokeWidth: 40 })]));
  const note = (isMask) =>
    `---\nexcalidraw-plugin: parsed\nexcalidraw-mask: ${isMask}\n---\n## Drawing\n\`\`\`json\n${drawing}\n\`\`\`\n`;
  expect(await verdictsOf(note(false))).toContain("warning cut-off");
  expect(await verdictsOf(note(true))).not.toContain("warning cut-off");
});

test("a warning that is a finding is not counted among the further warnings", async () => {
  const plaid = Array.from({ length: 60 }, (_, at) => rectangle({ x: 200 * at, fillStyle: "plaid" }));
  const { findings, warnings } = await lint(plaid);
  expect([findings.length, warnings]).toEqual([60, []]);
});

test("a finding's box is where the fault is", async () => {
  expect((await lint([box("A", 0, 0), box("B", 80, 20)])).findings[0].box).toEqual({
    x: 80,
    y: 20,
    width: 20,
    height: 40,
  });
});

test("an unknown rule is an error that lists the rules", async () => {
  await expect(lint([], { ignore: ["overlap"] })).rejects.toThrow(/no rule "overlap".*shape-overlap/);
});

test("a flood of findings and a heap of elements are cut short, with a warning", async () => {
  const twins = await lint(Array.from({ length: 150 }, (_, at) => rectangle({ id: "a", x: 200 * at })));
  expect(twins.findings).toHaveLength(100);
  expect(twins.warnings).toEqual([expect.stringContaining("first 100 errors")]);
  const heap = await lint(Array.from({ length: 1000 }, () => rectangle()));
  expect(heap).toEqual({ findings: [], warnings: [expect.stringContaining('"shape-overlap" did not check')] });
});

test("any small scene is linted, described and completed, with finite numbers", async () => {
  const number = fc.oneof(fc.integer({ min: -200, max: 200 }), fc.constantFrom(0, 1e-9, 1e7, "12", null));
  const id = fc.constantFrom("a", "b", "c", 1, "");
  const element = fc.record(
    {
      type: fc.constantFrom("rectangle", "ellipse", "diamond", "text", "arrow", "line", "frame", "image", "freedraw"),
      ...{ id, start: id, end: id, containerId: id, frameId: id, groupIds: fc.array(id, { maxLength: 2 }) },
      ...{ x: number, y: number, width: number, height: number, angle: number },
      text: fc.constantFrom("word", " ", "two\nlines", "\n"),
      points: fc.array(fc.tuple(fc.integer({ min: -99, max: 99 }), fc.integer({ min: -99, max: 99 })), {
        maxLength: 4,
      }),
      backgroundColor: fc.constant("#000"),
    },
    { requiredKeys: ["type", "x"] },
  );
  const holds = fc.asyncProperty(fc.array(element, { maxLength: 8 }), async (elements) => {
    const { findings } = await lint(elements);
    expect(
      findings.filter(({ message, box }) => /NaN|(?<!")undefined|Infinity/.test(message + Object.values(box))),
    ).toEqual([]);
    const { nodes, edges } = await describeScene(elements);
    expect(nodes.map((node) => node.id)).toEqual(expect.arrayContaining(edges.flatMap(({ from, to }) => [from, to])));
    const faults = (await verdictsOf((await complete(elements)).body)).filter((each) => /duplicate|editor/.test(each));
    expect(faults).toEqual([]);
  });
  await fc.assert(holds, { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: Number(process.env.FUZZ_RUNS ?? 150) });
});

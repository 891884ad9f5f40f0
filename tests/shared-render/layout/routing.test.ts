import { expect, test } from "vitest";
import { nodeHost } from "../../../node/host.ts";
import { complete, lint } from "../../../node/inspect.ts";
import { createRenderer, diffDocuments, LOCAL_LIMITS, readDocument } from "../../../shared-render/index.ts";
import { textBoxOf } from "../../../shared-render/layout/placement.ts";
import { markFindings } from "../../../shared-render/operations/mark-findings.ts";
import { arrowGrid } from "../../support/arrow-grids.ts";
import { arrow, frame, rectangle, text } from "../../support/elements.ts";
import { HOSTILE_SCENES } from "../../support/hostile-scenes.ts";
import { renderScene } from "../../support/render.ts";

const renderer = createRenderer(nodeHost, LOCAL_LIMITS);
const open = (input) => readDocument(input, LOCAL_LIMITS);
const join = (start, end, fields = {}) => ({ type: "arrow", start, end, ...fields });
const node = (id, x, y, fields = {}) => rectangle({ id, x, y, label: id, ...fields });
const [a, b, c] = [node("a", 0, 0), node("b", 200, 0), node("c", 400, 0)];
const STRAIGHT = "106,30 394,30";

/** Each arrow's points on the canvas, and its label's text and middle. */
async function arrowsIn(document) {
  const { scene } = await renderer.layOut(document);
  return scene.elements
    .filter(({ type }) => type === "arrow")
    .map((each) => {
      const box = textBoxOf(each);
      return {
        course: each.points.map(([x, y]) => [each.x + x, each.y + y].map(Math.round)).join(" "),
        isElbow: each.isElbow,
        text: each.label?.text,
        at: box && [(box.left + box.right) / 2, (box.top + box.bottom) / 2].map(Math.round),
      };
    });
}
const arrowsOf = (...elements) => arrowsIn(open(elements));
const coursesOf = async (...elements) => (await arrowsOf(...elements)).map(({ course }) => course);

test.each([
  ["a shape", b],
  ["a turned ellipse", node("b", 200, 0, { type: "ellipse", angle: 0.1 })],
])("an arrow goes round %s with two bends, from middle to middle", async (_, obstacle) => {
  const [course] = await coursesOf(a, obstacle, c, join("a", "c"));
  expect(course).toMatch(/^50,-6 50,(-\d+) 450,\1 450,-6$|^50,66 50,(\d+) 450,\2 450,66$/);
});

test.each([
  ["a text", text("note", { x: 230, y: 20 })],
  ["a frame's name", frame({ x: 200, y: 40, width: 100, name: "Zone" })],
])("an arrow steps aside from %s", async (_, obstacle) => {
  expect(await coursesOf(a, obstacle, c, join("a", "c"))).toEqual(["106,9 394,9"]);
});

test.each([
  ["a frame", [frame({ x: 200, y: -50, width: 100, height: 200 })]],
  ["a container", [rectangle({ x: 150, y: -50, width: 200, height: 250 }), node("b", 200, 100)]],
  ["a shape that cannot be seen", [rectangle({ x: 200, strokeColor: "transparent" })]],
  ["a tag put on it", [node("1", 230, 10, { width: 40, height: 40, backgroundColor: "gold" })]],
])("an arrow keeps its course through %s", async (_, others) => {
  expect(await coursesOf(a, c, join("a", "c"), ...others)).toEqual([STRAIGHT]);
});

test.each(["diamond", "ellipse"])("an arrow keeps its course through the corner of the box of a %s", async (type) => {
  const courses = await coursesOf(a, node("d", 400, 400), rectangle({ type, x: 270, y: 160 }), join("a", "d"));
  expect(courses).toEqual(["86,66 414,394"]);
});

test.each([
  ["a low shape that is listed after it", node("b", 200, 10, { height: 40, backgroundColor: "gold" })],
  ["an icon of one line", { type: "line", x: 200, points: [0, 100, 100, 0, 0].map((x, at) => [x, at & 2 ? 60 : 0]) }],
])("an arrow misses %s", async (_, obstacle) => {
  const [course] = await coursesOf(a, c, join("a", "c"), obstacle);
  expect(course).toMatch(/^50,-6 50,(-\d+) 450,\1 450,-6$|^50,66 50,(\d+) 450,\2 450,66$/);
});

test("an arrow that another points at stays", async () => {
  const [course] = await coursesOf(a, b, c, join("a", "c", { id: "ac" }), node("d", 200, 200), join("d", "ac"));
  expect(course).toBe(STRAIGHT);
});

test("an arrow goes round a wall that is far longer than itself", async () => {
  const [course] = await coursesOf(a, node("b", 200, -700, { height: 1400 }), c, join("a", "c"));
  expect(course).toMatch(/ 50,-?7\d\d 450,-?7\d\d /);
});

test("the elbows of a fork mirror each other", async () => {
  const children = [node("l", -150, 250), node("r", 150, 250)];
  const courses = await coursesOf(a, ...children, ...["l", "r"].map((id) => join("a", id, { elbowed: true })));
  expect(courses).toEqual(["-6,30 -100,30 -100,244", "106,30 200,30 200,244"]);
});

test("a bound arrow whose points have no length is left out, with a warning", async () => {
  const { warnings } = await renderer.layOut(open([a, c, arrow([0, 0], { start: "a", end: "c" })]));
  expect(warnings).toEqual([expect.stringContaining("its points have no length")]);
});

test("an arrow with points is never moved", async () => {
  expect(await coursesOf(a, b, c, arrow([288, 0], { x: 106, y: 30, start: "a", end: "c" }))).toEqual([STRAIGHT]);
});

test("an arrow between a container and its child stops at the child's near side", async () => {
  const zone = rectangle({ id: "zone", x: -100, y: -70, width: 700, height: 200 });
  expect(await coursesOf(zone, c, join("zone", "c"))).toEqual(["606,30 506,30"]);
  expect(await coursesOf(zone, c, join("c", "zone"))).toEqual(["506,30 606,30"]);
});

test("of two arrows on one stretch, the elbow gives way", async () => {
  const courses = await coursesOf(a, c, node("d", 0, -150), join("c", "d", { elbowed: true }), join("a", "c"));
  expect(courses).toEqual(["450,-6 450,-120 106,-120", STRAIGHT]);
});

test("detours to one side end apart, and so do two loops", async () => {
  for (const ends of ["ac", "aa"]) {
    const courses = await coursesOf(a, b, c, ...[1, 2, 3].map(() => join(...ends)));
    const tips = courses.flatMap((course) => [course.split(" ")[0], course.split(" ").at(-1)]);
    expect(new Set(tips).size).toBe(6);
  }
});

test("a loop on an element with no size has a course", async () => {
  expect(await coursesOf(rectangle({ id: "dot", width: 0, height: 0 }), join("dot", "dot"))).toEqual([
    "0,0 0,-40 40,-40 40,0 0,0",
  ]);
});

test("a detour stays in a frame that has a size, and one without grows around it", async () => {
  const inside = [a, b, c, join("a", "c", { id: "ac", label: "skips" })];
  const children = ["a", "b", "c", "ac"];
  const [course] = await coursesOf(...inside, frame({ x: -20, y: -20, width: 540, height: 170, children }));
  expect(course).toBe("50,66 50,104 450,104 450,66");
  expect((await lint([...inside, { type: "frame", children }])).findings).toEqual([]);
});

test("a detour keeps to the frame of its ends, also if that does not list it", async () => {
  const inside = [a, b, c, join("a", "c", { label: "skips" })];
  const children = ["a", "b", "c"];
  for (const [y, level] of [
    [-20, 104],
    [-90, -44],
  ]) {
    const [course] = await coursesOf(...inside, frame({ x: -20, y, width: 540, height: 170, children }));
    expect(course).toContain(` 50,${level} 450,${level} `);
  }
  const unsized = [...inside, { type: "frame", id: "zone", children }];
  for (const input of [unsized, (await renderScene(unsized, { format: "svg", embed: true })).body]) {
    const { summary } = await renderScene(input, { format: "svg", frame: "zone" });
    expect(summary).toContain("a → c: skips");
  }
});

const lifeline = (x) => ({ type: "line", x, y: -100, width: 0, height: 300 });

test("a label leaves a line for the middle of the longest free stretch, unless its place is stated", async () => {
  const middleOf = async (label) => (await arrowsOf(lifeline(240), arrow([500, 0], { label })))[0].at[0];
  expect(Math.abs((await middleOf("request")) - 365)).toBeLessThan(6);
  expect(await middleOf({ text: "request", labelPosition: 0.5 })).toBe(250);
  expect(await middleOf({ text: "request", labelPosition: null })).toBe(250);
  const sized = text("request", { containerId: "x", width: 70, height: 25 });
  expect((await arrowsOf(lifeline(240), arrow([500, 0], { id: "x" }), sized))[0].at).toEqual([250, 0]);
});

test.each([50, 60])(
  "the label of a call to oneself, %i px high, leaves the loop's corners in sight",
  async (height) => {
    const points = [0, 70, 70, 0].map((x, at) => [x, at < 2 ? 0 : height]);
    const [{ at }] = await arrowsOf(lifeline(0), arrow([0, height], { points, label: "Verify code" }));
    expect(at).toEqual([70, height / 2]);
  },
);

test("a label with no free place stays in the middle, off its arrow's head", async () => {
  const [{ at }] = await arrowsOf(a, b, arrow([100, 0], { x: 100, y: 30, label: "authentication" }));
  expect(at).toEqual([150, 30]);
});

test("a label wraps to keep off the borders of two zones", async () => {
  const zones = [-100, 260].map((x) => rectangle({ x, y: -100, width: 240, height: 300 }));
  const [{ text }] = await arrowsOf(...zones, a, node("b", 300, 0), join("a", "b", { label: "verify token" }));
  expect(text).toBe("verify\ntoken");
});

test("a label too wide for its arrow wraps, or else takes the arrow round", async () => {
  const [wrapped] = await arrowsOf(a, node("b", 240, 0), join("a", "b", { label: "sends the order" }));
  expect(wrapped).toMatchObject({ course: "106,30 234,30", text: "sends the\norder" });
  expect((await lint([a, b, join("a", "b", { label: "authenticates" })])).findings).toEqual([]);
});

test("nine in ten grids with random arrows have no finding", async () => {
  const results = await Promise.all(Array.from({ length: 30 }, (_, seed) => lint(arrowGrid(1000 + seed))));
  expect(results.filter(({ findings }) => findings.length === 0).length).toBeGreaterThanOrEqual(27);
});

test("past its allowance, routing warns and leaves the plain course", async () => {
  const [elements] = HOSTILE_SCENES["arrows between the same two shapes"];
  const { scene, warnings } = await renderer.layOut(open(elements));
  expect(warnings).toEqual([expect.stringContaining("Routing the arrows is too much work")]);
  expect([scene.elements[3].points.length, scene.elements.at(-1).points.length]).toEqual([4, 2]);
});

test("a label that routing left in the middle, or moved, stays there among lint's marks", async () => {
  const bound = [arrow([500, 0], { id: "x", y: 100 }), { type: "text", text: "bound", containerId: "x" }];
  const input = [lifeline(240), arrow([400, 0], { x: 300, label: "middle" }), ...bound];
  const everywhere = { rule: "text-crossed", severity: "error", box: { x: 120, y: 0, width: 380, height: 100 } };
  const marked = await markFindings(open(input), [everywhere], renderer, false);
  expect(await arrowsIn(marked)).toEqual(await arrowsOf(...input));
});

test("`complete` fixes a detour's inner segments, so that the editor keeps them when a shape moves", async () => {
  const { elements } = JSON.parse(Buffer.from((await complete([a, b, c, join("a", "c")])).body));
  const { points, fixedSegments } = elements.find(({ type }) => type === "arrow");
  expect(fixedSegments).toEqual([{ index: 2, start: points[1], end: points[2] }]);
});

test("a large drawing of short arrows is routed within the allowance", async () => {
  expect((await renderer.layOut(open(arrowGrid(1, { count: 1000, reach: 3 })))).warnings).toEqual([]);
});

test("documents made from a routed one have its courses and its labels' places", async () => {
  const input = arrowGrid(1);
  const everywhere = { rule: "text-crossed", severity: "error", box: { x: 200, y: 100, width: 900, height: 400 } };
  const routed = await arrowsIn(open(input));
  for (const made of [
    open((await complete(input)).body),
    open((await renderScene(input, { format: "svg", embed: true })).body),
    (await diffDocuments(open(input.slice(0, 5)), open(input), {}, renderer)).document,
    await markFindings(open(input), [everywhere], renderer, false),
  ]) {
    expect(await arrowsIn(made)).toEqual(routed);
  }
});

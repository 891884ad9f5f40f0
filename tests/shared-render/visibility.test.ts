import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { describe as describeScene } from "../../node/inspect.ts";
import { arrow, filled, frame, imageScene, rectangle, scene, text } from "../support/elements.ts";
import { renderScene } from "../support/render.ts";

const { files } = imageScene();
const svgOf = async (input, options) =>
  new TextDecoder().decode((await renderScene(input, { format: "svg", ...options })).body);

/** All that is said of a picture: its description, and its SVG's `<desc>`. */
async function toldOf(elements, { appState, ...options } = {}) {
  const input = scene(elements, { files, appState });
  const { text: outline, nodes, edges, texts } = await describeScene(input, options);
  const desc = /<desc>(.*?)<\/desc>/s.exec(await svgOf(input, options))?.[1];
  return JSON.stringify([outline, desc, nodes.map(({ label }) => label), edges.map(({ label }) => label), texts]);
}

// Cascadia's letters are 11.7 px wide, so the value runs from x=137 to x=207, and from y=46 to y=62.
const entry = (fields) => text("shown key=secret", { x: 20, y: 40, fontFamily: 3, ...fields });
const overValue = { x: 135, y: 40, width: 80, height: 28 };
const stroke = (points, fields) => ({ type: "line", x: 135, y: 54, roughness: 0, points, ...fields });
const across = [
  [0, 0],
  [40, 0],
  [80, 0],
];
const triangle = [
  [0, -20],
  [80, 0],
  [0, 20],
  [0, -20],
];
const scribble = Array.from({ length: 40 }, (_, step) => [2 * step, step % 2 ? 14 : -14]);

describe("a word is not told", () => {
  test.each([
    ["under a box", [entry(), filled("#000", overValue)]],
    ["with only its last letter under a box", [entry(), filled("#000", { ...overValue, x: 198 })]],
    ["under a white box", [entry(), filled("#fff", overValue)]],
    ["under a turned ellipse", [entry(), filled("red", { ...overValue, type: "ellipse", angle: 0.3 })]],
    ["under a box that is nearly opaque", [entry(), filled("#000", { ...overValue, opacity: 90 })]],
    ["under many faint boxes", [entry(), ...Array(8).fill(filled("#000", { ...overValue, opacity: 30 }))]],
    ["under a sticky note", [entry(), { type: "stickynote", ...overValue }]],
    ["under an image", [entry(), { type: "image", fileId: "picture", ...overValue }]],
    ["under an image that is missing", [entry(), { type: "image", fileId: "lost", ...overValue }]],
    ["under a formula", [entry(), { type: "image", fileId: "f", customData: { latex: "x" }, ...overValue }]],
    ["under an embed that is listed first", [filled("#000", { ...overValue, type: "embeddable" }), entry()]],
    ["under a pen stroke", [entry(), stroke(across, { type: "freedraw" })]],
    ["under a thick line", [entry(), stroke(across, { strokeWidth: 20 })]],
    ["under a thick arrow", [entry(), stroke(across, { type: "arrow", strokeWidth: 8 })]],
    ["under a thick outline", [entry(), rectangle({ ...overValue, y: 54, strokeWidth: 20 })]],
    ["under a filled line", [entry(), stroke(triangle, { backgroundColor: "#000" })]],
    ["under a scribble of thin lines", [entry(), stroke(scribble, { strokeWidth: 4 })]],
    ["under a zigzag of the usual line", [entry(), stroke(scribble.map(([x, y]) => [1.5 * x, y]).slice(0, 28))]],
    ["under block letters", [entry(), entry({ text: "          ██████" })]],
    ["on its own colour", [filled("#000", overValue), entry()]],
    ["on nearly its own colour", [filled("#000", overValue), entry({ strokeColor: "#1e1e1e" })]],
    ["on a thick line of its own colour", [stroke(across, { strokeWidth: 24, strokeColor: "#000" }), entry()]],
  ])("%s", async (_, elements) => {
    for (const options of [{}, { transparent: true }, { theme: "dark" }, { background: "#ffec99" }]) {
      const told = await toldOf(elements, options);
      expect(told).toContain("shown …");
      expect(told).not.toMatch(/key|secret/);
    }
  });

  const secret = (fields) => text("secret", { x: 20, y: 50, ...fields });
  const embed = (fields) => rectangle({ type: "embeddable", link: "https://a.example/?key=secret", y: 40, ...fields });
  test.each([
    ["deleted", [secret({ isDeleted: true })]],
    ["without opacity", [secret({ opacity: 0 })]],
    ["in the colour of the paper", [secret({ strokeColor: "#fff" })]],
    ["a transparent label", [rectangle({ y: 40, label: { text: "secret", strokeColor: "transparent" } })]],
    ["a label on its shape's colour", [filled("#000", { y: 40, label: { text: "secret", strokeColor: "#000" } })]],
    ["outside the frame", [secret({ x: 500 })]],
    ["cut by the frame", [secret({ text: "key=secret", x: 110 })]],
    ["in another frame", [frame({ id: "other", name: "secret" }), secret({ frameId: "other" })]],
    ["the line that the frame cuts off", [secret({ text: "a\n\n\nsecret", frameId: "frame" })]],
    ["the end of a line of guessed size", [secret({ text: "a b c d e f g h i j k secret", width: 20, height: 25 })]],
    ["a label outside the frame", [rectangle({ x: 190, width: 900, label: "secret" })]],
    ["an embed's address, cut by the frame", [embed({ x: 150, width: 900 })]],
    ["an embed's address, wrapped over the frame's edge", [embed({ y: 70, link: `https://${"a".repeat(300)}secret` })]],
    [
      "what an arrow leaves the frame for",
      [
        rectangle({ id: "a", y: 40 }),
        rectangle({ id: "b", x: 500, label: "secret" }),
        { type: "arrow", start: "a", end: "b" },
      ],
    ],
  ])("when it is %s", async (_, elements) => {
    for (const transparent of [false, true]) {
      const told = await toldOf([frame(), text("shown"), ...elements], { frame: "frame", transparent });
      expect(told).toContain("shown");
      expect(told).not.toContain("secret");
    }
  });

  test.each([
    ["painted over", [frame({ name: "secret" }), filled("#000", { x: -10, y: -40, height: 38 })]],
    ["too long for the frame", [frame({ name: "A long name that ends in a secret", width: 100 })]],
  ])("when it is a frame's name that is %s", async (_, elements) => {
    expect(await toldOf(elements)).not.toContain("secret");
  });

  test("when its frame clips it in the whole picture", async () => {
    const told = await toldOf([frame({ width: 170 }), entry({ frameId: "frame" }), rectangle({ x: 400 })]);
    expect(told).toContain("shown …");
  });

  test("in right-to-left text, where the cover really lies", async () => {
    const told = await toldOf([text("שלום עולם", { fontFamily: 2 }), filled("#000", { width: 15 })]);
    expect(told).toContain("שלום …");
  });

  test("once the work allowed has run out, and a warning says so", async () => {
    const pile = Array.from({ length: 900 }, () => stroke(scribble, { strokeColor: "#00000001", strokeWidth: 1 }));
    const elements = [entry(), ...pile, text("last", { y: 300 })];
    const { text: told, warnings } = await describeScene(elements);
    expect(told).not.toMatch(/secret|last/);
    expect(warnings).toEqual([expect.stringContaining("incomplete")]);
  });

  test("if any opaque box hides one of its letters, wherever the box lies", async () => {
    const box = fc.record({
      x: fc.integer({ min: 100, max: 200 }),
      y: fc.integer({ min: 20, max: 50 }),
      angle: fc.double({ min: 0, max: 3, noNaN: true }),
      type: fc.constantFrom("rectangle", "ellipse", "diamond"),
    });
    const paper = rectangle({ x: 0, y: -50, width: 350, height: 220 });
    let hidden = 0;
    await fc.assert(
      fc.asyncProperty(box, async (fields) => {
        const cover = filled("#fff", { ...fields, width: 40, height: 40 });
        const pixelsOf = async (elements) => Buffer.from((await renderScene([paper, ...elements])).body);
        const isTold = (await describeScene([paper, entry(), cover])).text.includes("secret");
        // If the picture is the same with another letter there, nobody could have read that letter.
        for (let at = 10; at < 16; at++) {
          const other = entry({ text: entry().text.replace(new RegExp(`(.{${at}}).`), "$1x") });
          if (!(await pixelsOf([entry(), cover])).equals(await pixelsOf([other, cover]))) continue;
          hidden++;
          expect(isTold).toBe(false);
        }
      }),
      { numRuns: 30, seed: 17 },
    );
    expect(hidden).toBeGreaterThan(5);
  });
});

describe("a word is told", () => {
  const ring = Array.from({ length: 61 }, (_, step) => [130 * Math.cos(step / 9.5), 45 * Math.sin(step / 9.5)]);
  const hatched = (fields) => filled("#000", { ...overValue, fillStyle: "hachure", ...fields });
  test.each([
    [
      "under a highlighter",
      [entry(), stroke(across, { type: "freedraw", strokeWidth: 6, strokeColor: "#ff0", opacity: 40 })],
    ],
    ["under a line through it", [entry(), stroke(across)]],
    ["under hatching", [entry(), hatched()]],
    ["on hatching of its own colour", [hatched({ fillStyle: "cross-hatch" }), entry()]],
    [
      "in white on cross-hatching",
      [hatched({ x: 0, width: 240, fillStyle: "cross-hatch" }), entry({ strokeColor: "#fff" })],
    ],
    [
      "in white across two dark cells",
      [0, 150].map((x) => filled("#000", { x, y: 30, width: 150 })).concat(entry({ strokeColor: "#fff" })),
    ],
    ["on an image", [{ type: "image", fileId: "picture", ...overValue }, entry()]],
    ["beside a box", [entry(), filled("#000", { ...overValue, x: 210 })]],
    [
      "in the corner that an ellipse leaves",
      [entry(), filled("#000", { type: "ellipse", x: 190, y: 50, width: 200, height: 200 })],
    ],
    ["in a pen's loop", [entry(), { type: "freedraw", x: 114, y: 54, points: ring }]],
    ["under a copy of itself", [entry({ fontFamily: 7 }), entry({ fontFamily: 7 })]],
    ["when it is turned", [filled("#a5d8ff", { width: 240, height: 110, angle: 1 }), entry({ angle: 1 })]],
    ["in the gap of a thick arrow", [arrow([400, 0], { strokeWidth: 12, label: "shown key=secret" })]],
    [
      "where the cover is clipped away",
      [entry(), frame({ x: 220 }), filled("#000", { ...overValue, width: 200, frameId: "frame" })],
    ],
  ])("%s", async (_, elements) => {
    expect(await toldOf(elements)).toContain("shown key=secret");
  });

  test("in white on a dark canvas, also when that is not painted", async () => {
    const options = { appState: { viewBackgroundColor: "#000" }, transparent: true };
    expect(await svgOf(scene([entry({ strokeColor: "#fff" })], options), options)).toContain("<desc>shown key=secret");
  });

  test("in white where the canvas has no colour, and at the edge of a picture without padding", async () => {
    const appState = { viewBackgroundColor: "transparent" };
    expect(await toldOf([entry({ strokeColor: "#fff" })], { appState })).toContain("shown key=secret");
    expect(await svgOf([text("jump gj")], { padding: 0 })).toContain("<desc>jump gj");
  });

  test("in a frame's name and an embed's address, and with emoji", async () => {
    const link = `https://a.example/${"long/".repeat(20)}`;
    const told = await toldOf([frame({ name: "Cloud 🚀" }), rectangle({ type: "embeddable", y: 200, link })]);
    expect(told).toContain("Cloud 🚀");
    expect(told).toContain(link);
  });
});

test.each(["font", "outlines"])("letters outside a frame are not in its SVG with text=%s", async (mode) => {
  const elements = [frame({ width: 130 }), entry({ text: "shown key=secret\n\n\nhidden" })];
  const svg = await svgOf(elements, { frame: "frame", text: mode });
  expect(svg).toMatch(/[>"]shown key=?[<"]/);
  expect(svg).not.toMatch(/secret|hidden/);
});

test("letters that a turned frame cuts off are not in the SVG", async () => {
  const turned = frame({ width: 300, height: 300, angle: 0.785 });
  const svg = await svgOf([turned, text("hi there 12345", { x: 140, y: -20, frameId: "frame" })]);
  expect([svg.includes(">hi the"), svg.includes("2345<")]).toEqual([true, false]);
});

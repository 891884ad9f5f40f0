import { describe, expect, test } from "vitest";
import { ARROWHEADS, FILL_STYLES } from "../../../shared-render/read/scene.ts";
import { arrow, filled, rectangle } from "../../support/elements.ts";
import { BLACK, paint, RED, svgOf, WHITE } from "../../support/pixels.ts";

test.each([
  ["rectangle", 133, 133],
  ["diamond", 90, 90],
  ["ellipse", 102, 102],
])("the canvas holds a turned %s exactly", async (type, width, height) => {
  expect(await paint([rectangle({ type, angle: Math.PI / 4 })])).toMatchObject({ width, height });
});

test.each([
  [null, 0],
  [{ type: 2 }, 100],
  [{ type: 3 }, 32],
  [{ type: 3, value: 60 }, 60],
])("the roundness %j gives a radius of %i", async (roundness, radius) => {
  const { at } = await paint([filled("red", { width: 400, height: 400, roundness })], { padding: 0 });
  // A quadratic corner passes a quarter of its radius from each side.
  const firstFilled = Array.from({ length: 60 }, (_, step) => at(step, step)[1] < 128).indexOf(true);
  expect(Math.abs(firstFilled - radius / 4)).toBeLessThanOrEqual(1);
});

test("each fill style covers its own share of a shape", async () => {
  const shares = {};
  for (const fillStyle of FILL_STYLES) {
    shares[fillStyle] =
      (await paint([filled("black", { fillStyle, width: 200, height: 200 })])).ink(30, 30, 190, 190).count / 160 ** 2;
  }
  expect(shares.solid).toBe(1);
  expect(shares.hachure).toBeCloseTo(0.2, 1);
  expect(shares["cross-hatch"]).toBeGreaterThan(1.6 * shares.hachure);
  expect(shares.zigzag).toBeGreaterThan(1.4 * shares.hachure);
});

test("a stroke without roughness is drawn twice only where that shows, as a hairline", async () => {
  const strokeOf = (strokeWidth) => svgOf([arrow([90, 0], { type: "line", strokeWidth })]);
  expect(await strokeOf(1)).toContain('d="m10 10l90 0m-90 0l90 0"');
  expect(await strokeOf(2)).toContain('d="m10 10l90 0"');
});

test("broken strokes have the editor's patterns, and are drawn once and wider", async () => {
  const strokeOf = async (strokeStyle) =>
    /stroke-width.*?\/>/.exec(await svgOf([arrow([90, 0], { type: "line", strokeStyle, strokeWidth: 4 })]))[0];
  expect(await strokeOf("dashed")).toBe('stroke-width="4.5" stroke-dasharray="8 12" d="m10 10l90 0"/>');
  expect(await strokeOf("dotted")).toBe('stroke-width="4.5" stroke-dasharray="1.5 10" d="m10 10l90 0"/>');
});

test("opacity blends with what is below", async () => {
  const [red, green] = (await paint([filled("red", { opacity: 50 })])).at(50, 40);
  expect([red, Math.round(green / 2)]).toEqual([255, 64]);
});

describe("a loop takes its background", () => {
  const loop = (type, gap) => ({
    type,
    roughness: 0,
    backgroundColor: "red",
    points: [
      [0, 0],
      [100, 0],
      [100, 100],
      [0, 100],
      [0, gap],
    ],
  });
  test.each(["line", "freedraw"])("a %s whose ends are within 8 pixels", async (type) => {
    expect((await paint([loop(type, 8)])).at(60, 60)).toEqual(RED);
    expect((await paint([loop(type, 9)])).at(60, 60)).toEqual(WHITE);
  });
});

test("a pen stroke's width follows its pressure, unless it is constant", async () => {
  const points = Array.from({ length: 40 }, (_, step) => [5 * step, 0]);
  const thickness = async (pressure, strokeOptions) => {
    const stroke = {
      type: "freedraw",
      points,
      strokeWidth: 4,
      simulatePressure: false,
      pressures: points.map(() => pressure),
      strokeOptions,
    };
    return (await paint([stroke], { padding: 30 })).ink(130, 0, 131, 60).count;
  };
  expect([await thickness(0.1), await thickness(0.9)]).toEqual([14, 32]);
  expect([
    await thickness(0.1, { variability: "constant" }),
    await thickness(0.9, { variability: "constant" }),
  ]).toEqual([12, 12]);
});

describe("arrows", () => {
  test("every arrowhead looks different, and shows at either end", async () => {
    const pictures = new Set();
    for (const head of ARROWHEADS) {
      const end = await paint([arrow([200, 0], { endArrowhead: head })], { padding: 20 });
      const start = await paint([arrow([200, 0], { startArrowhead: head, endArrowhead: null })], { padding: 20 });
      expect([end.ink(0, 0, 120, 18).count, start.ink(120, 0, 240, 18).count]).toEqual([0, 0]);
      expect(Math.min(end.ink(120, 0, 240, 18).count, start.ink(0, 0, 120, 18).count)).toBeGreaterThan(5);
      pictures.add(Buffer.from(end.body).toString("base64"));
    }
    expect(pictures.size).toBe(ARROWHEADS.length);
  });

  test.each([
    ["horizontal", [300, 0]],
    ["vertical", [0, 300]],
  ])("a labelled %s arrow keeps its line, around a gap that is see-through", async (_, to) => {
    const elements = [arrow(to, { label: { text: "I      I" }, endArrowhead: null })];
    const { at, width, height } = await paint(elements, { transparent: true });
    const [x, y] = [width >> 1, height >> 1];
    const near = (along) => (to[0] > 0 ? [at(along, y - 1), at(along, y)] : [at(x - 1, along), at(x, along)]);
    expect(near(40)).toContainEqual(BLACK);
    expect(near(280)).toContainEqual(BLACK);
    expect(near(160).map((pixel) => pixel[3])).toEqual([0, 0]);
    expect(await svgOf(elements, { transparent: true })).not.toMatch(/<mask|<rect|#ffffff/);
  });

  test("a label sits at its position along the arrow", async () => {
    const label = { text: "H", fontFamily: 2, strokeColor: "black", labelPosition: 0.25 };
    const { left, right } = (await paint([arrow([400, 0], { strokeColor: "transparent", label })])).ink();
    expect(Math.round((left + right) / 2)).toBe(110);
  });
});

test("a sticky note has paper, a shadow and its date", async () => {
  const note = { type: "stickynote", width: 200, height: 200, roughness: 0, created: Date.UTC(2024, 2, 5) };
  const { at } = await paint([note]);
  expect([at(100, 100), at(211, 100)]).toEqual([
    [0xff, 0xdf, 0x6b, 255],
    [214, 214, 214, 255],
  ]);
  expect(await svgOf([note])).toContain(">5 Mar 2024<");
  expect(await svgOf([{ ...note, label: { text: "ink", strokeColor: "red" } }])).toMatch(/fill="#ff0000"[^>]*>5 Mar/);
  expect(await svgOf([{ ...note, updated: Date.UTC(2024, 8, 1) }])).toContain(">5 Mar<");
});

test.each([
  [{ type: "embeddable", link: "https://example.com/x" }, "https://example.com/x"],
  [{ type: "embeddable" }, "Empty Web-Embed"],
  [{ type: "iframe" }, "IFrame element"],
])("%o is captioned %s", async (fields, caption) => {
  expect(await svgOf([rectangle({ width: 400, ...fields })])).toContain(`>${caption}</text>`);
});

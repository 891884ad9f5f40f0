import { describe, expect, onTestFinished, test, vi } from "vitest";
import { nodeHost } from "../../../node/host.ts";
import { BLACK } from "../../../shared-render/color.ts";
import { boxAt } from "../../../shared-render/geometry/box.ts";
import { scaling } from "../../../shared-render/geometry/matrix.ts";
import { Path } from "../../../shared-render/geometry/path.ts";
import { WORKER_LIMITS } from "../../../shared-render/index.ts";
import { blendHairline } from "../../../shared-render/write/png/hairlines.ts";
import { loadRasterizer } from "../../../shared-render/write/png/rasterizer.ts";
import { shadesOf } from "../../../shared-render/write/png/surface.ts";
import { mismatch } from "../../reference/mismatch.ts";
import { arrow, filled, frame, imageScene, QUARTERS, rectangle, text } from "../../support/elements.ts";
import { paint, RED } from "../../support/pixels.ts";

test("a picture painted in many bands has no seams", async () => {
  const sketchy = { roughness: 1, backgroundColor: "teal", fillStyle: "cross-hatch", height: 500 };
  const elements = [
    rectangle({ ...sketchy, type: "ellipse", strokeStyle: "dashed" }),
    rectangle({ ...sketchy, x: 120, frameId: "frame", strokeWidth: 4 }),
    frame({ x: 150, y: 100, height: 300 }),
    arrow([90, 500], { x: 250, label: "across\nthe\nbands", strokeStyle: "dotted" }),
    {
      type: "freedraw",
      x: 450,
      backgroundColor: "gold",
      points: Array.from({ length: 61 }, (_, step) => [
        40 * Math.sin((step * Math.PI) / 10),
        250 - 250 * Math.cos((step * Math.PI) / 30),
      ]),
    },
    text("Tall", { x: 340, y: 100, fontSize: 150, angle: 1.2 }),
  ];
  const file = imageScene({ x: 20, y: 150, height: 200, angle: 0.3, roundness: { type: 2 } }, QUARTERS, elements);
  const whole = await paint(file);
  // A far element makes the rows so long that a band holds only a few dozen.
  const banded = await paint({ ...file, elements: [...file.elements, rectangle({ x: 15_000 })] });
  expect(banded.height).toBe(whole.height);
  expect(mismatch(whole.png, banded.png).percent).toBeLessThan(0.05);
});

test("a clipped shape whose ink misses the picture leaves it as it is", async () => {
  const corner = {
    type: "line",
    frameId: "frame",
    x: -3000,
    y: -3000,
    points: [
      [0, 0],
      [9000, 0],
      [9000, 9000],
    ],
    label: "far",
  };
  const { at } = await paint([filled("red"), corner, frame()], { frame: "frame" });
  expect(at(50, 30)).toEqual(RED);
});

test("the next picture after a trap is right", async () => {
  const trap =
    '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><g opacity=".5"><path d="M900 900h9v9z"/></g></svg>';
  const rasterizer = await loadRasterizer(nodeHost);
  expect(() => rasterizer.paint(Buffer.from(trap), undefined, () => {})).toThrow("rasteriser gave up");
  expect((await paint([filled("red")])).at(50, 40)).toEqual(RED);
});

test("see-through pixels keep their colour", async () => {
  const { at, png } = await paint([filled("#ff8000", { opacity: 40 })], { transparent: true });
  expect(at(50, 40)).toEqual([255, 128, 0, 102]);
  expect([png.alpha, (await paint([rectangle()])).png.alpha]).toEqual([true, false]);
});

test("a picture over the pixel limit is scaled down to fit, with a warning", async () => {
  const picture = await paint([filled("red")], { scale: 10 }, { limits: { ...WORKER_LIMITS, outputPixels: 38_400 } });
  expect(picture).toMatchObject({
    width: 240,
    height: 160,
    warnings: [expect.stringContaining("scaled down to 240 x 160")],
  });
});

test("a picture that would take too long to paint is scaled down too", async () => {
  const hatched = [filled("red", { width: 1000, height: 1000, fillStyle: "cross-hatch" })];
  const picture = await paint(hatched, {}, { limits: { ...WORKER_LIMITS, paintedPixels: 2_500_000 } });
  expect(picture.warnings).toEqual([expect.stringMatching(`scaled down to ${picture.width} x .*"paintedPixels"`)]);
  expect(picture.png.width).toSatisfy((width) => width > 200 && width < 600);
});

const PALETTE = 3;
const colorTypeOf = ({ body }) => body[25];

test("a picture of few colours has a palette, and the same pixels as in full colour", async () => {
  // The far shape makes bands of a few dozen rows, so the palette overflows well after the first.
  const few = [
    rectangle({ roughness: 1, height: 150 }),
    text("Few", { x: 20, y: 20 }),
    rectangle({ x: 15_000, y: 300 }),
  ];
  const swatch = (index) => filled(`rgb(${index % 256}, ${index >> 1}, 9)`, { x: 200 + 9 * index, y: 200, width: 8 });
  for (const transparent of [false, true]) {
    const indexed = await paint(few, { transparent });
    const full = await paint([...few, ...Array.from({ length: 300 }, (_, index) => swatch(index))], { transparent });
    expect([colorTypeOf(indexed), colorTypeOf(full)]).toEqual([PALETTE, transparent ? 6 : 2]);
    const [above, below] = [4 * 190 * full.width, 4 * 305 * full.width];
    expect(full.png.data.subarray(0, above).equals(indexed.png.data.subarray(0, above))).toBe(true);
    expect(full.png.data.subarray(below).equals(indexed.png.data.subarray(below))).toBe(true);
    expect(full.at(10 + 200 + 9 * 299 + 4, 240)).toEqual([43, 149, 9, 255]);
  }
});

test("text stays under a shape that is drawn after it, and over one that is drawn before", async () => {
  const words = text("MMM", { x: 20, y: 20, fontSize: 24 });
  const dark = ({ png }) => png.data.filter((value, at) => at % 4 === 0 && value < 100).length;
  const cover = filled("red", { strokeColor: "red" });
  expect(dark(await paint([words, cover]))).toBe(0);
  expect(dark(await paint([cover, words]))).toBeGreaterThan(100);
  const stroke = { type: "line", x: 0, y: 35, width: 100, strokeColor: "red", strokeWidth: 40, roughness: 0 };
  expect(dark(await paint([words, stroke]))).toBe(0);
});

const darkness = ({ png }) => png.data.reduce((sum, value) => sum + 255 - value, 0);

/** White sheets. Each lies on a hairline of the last, so whatever comes after them is too high a layer for us to blend. */
const SHEETS = Array(3)
  .fill([
    filled("#fff", { width: 320, height: 220, fillStyle: "hachure" }),
    filled("#fff", { width: 320, height: 220 }),
  ])
  .flat();

test.each([
  ["stamped text", text("Quick brown, fox", { x: 10.3, y: 20.4, fontSize: 21, strokeColor: "teal", opacity: 70 })],
  ["hatching", filled("teal", { x: 9, y: 9, width: 300, height: 200, fillStyle: "cross-hatch", roughness: 1 })],
  ["a faint hairline", rectangle({ type: "ellipse", x: 9, y: 9, strokeWidth: 0.5, roughness: 2, opacity: 80 })],
])("%s looks as resvg paints it", async (_, element) => {
  const [ours, theirs] = [await paint([SHEETS[1], element]), await paint([...SHEETS, element])];
  expect(ours.png.data.equals(theirs.png.data)).toBe(false);
  expect(mismatch(theirs.png, ours.png).percent).toBeLessThan(0.1);
  expect(darkness(ours) / darkness(theirs)).toBeCloseTo(1, 1);
});

test("hairlines and wide strokes keep their order, however often they take turns", async () => {
  const across = (fields) => ({ type: "line", x: 0, y: 20.5, width: 100, height: 0, roughness: 0, ...fields });
  for (const turns of [1, 2, 9]) {
    const pile = Array(turns)
      .fill([across({ strokeColor: "red", strokeWidth: 20 }), across({ strokeColor: "#00f", strokeWidth: 1 })])
      .flat();
    const blueOf = async (elements) => (await paint([filled("#fff"), ...elements])).at(60, 30)[2];
    expect([await blueOf(pile), await blueOf(pile.toReversed())]).toEqual([255, 0]);
  }
});

test("hatching counts for little in the painting limit, unless resvg has to paint it", async () => {
  const hatched = filled("red", { width: 1000, height: 1000, fillStyle: "cross-hatch", roughness: 1 });
  const limits = { ...WORKER_LIMITS, paintedPixels: 12_000_000 };
  const warningsOf = async (element) => (await paint([element], {}, { limits })).warnings.length;
  expect([await warningsOf(hatched), await warningsOf({ ...hatched, strokeWidth: 2.2 })]).toEqual([0, 1]);
  const turned = [text("W", { fontSize: 100, angle: 0.5 }), { type: "line", width: 99, height: 99, strokeWidth: 1 }];
  const { warnings } = await paint([...turned, ...turned, ...turned, hatched], {}, { limits });
  expect(warnings).toEqual([expect.stringContaining("scaled down")]);
});

describe("a hairline", () => {
  const blend = (path) => {
    const writes = [];
    const pixels = new Proxy([], { set: (_, at) => writes.push(Number(at)) });
    blendHairline({ pixels, area: boxAt(0, 0, 10, 10) }, path, scaling(1), shadesOf(BLACK));
    return writes;
  };

  test("beside the surface, and nearly along its edge, takes no step", () => {
    const floor = vi.spyOn(Math, "floor");
    onTestFinished(() => floor.mockRestore());
    floor.mockImplementation((value) => {
      if (floor.mock.calls.length > 100) throw new Error("It is stepping outside the surface.");
      return value - (((value % 1) + 1) % 1);
    });
    for (const drift of [1e-7, 3e-7, 7e-7, 3e-6]) {
      expect(blend(new Path().moveTo(-100, 0).lineTo(-100 + drift, 10))).toEqual([]);
    }
  });

  test("on the right edge leaves no ink on the left one", () => {
    const columns = blend(new Path().moveTo(9.9, 1).lineTo(9.9, 8)).map((at) => at % 10);
    expect(new Set(columns)).toEqual(new Set([9]));
  });

  test("keeps its dashes", async () => {
    const line = { type: "line", width: 300, height: 0, strokeWidth: 0.5, roughness: 0 };
    const [solid, dashed] = [await paint([line]), await paint([{ ...line, strokeStyle: "dotted" }])];
    expect(dashed.ink().count / solid.ink().count).toBeLessThan(0.6);
  });
});

test("marks keep their order when they are too many to sort", async () => {
  const diagonal = { type: "line", width: 1000, height: 1000, strokeWidth: 1, roughness: 0 };
  const onTop = [filled("#00f"), { type: "line", y: 20.5, width: 100, height: 0, strokeColor: "red", strokeWidth: 1 }];
  const picture = await paint([...Array(400).fill(diagonal), ...onTop.map((each) => ({ ...each, roughness: 0 }))]);
  expect([picture.at(50, 50), picture.at(80, 30)[2]]).toEqual([[0, 0, 255, 255], 0]);
});

test("text of more sizes than a page keeps stamps for is all there, and the same each time", async () => {
  const line = (index) => text("ABCDEFGHKMNOPQRSUVWXYZ", { y: 90 * index, fontSize: 70 + index / 10 });
  const lines = Array.from({ length: 14 }, (_, index) => line(index));
  const first = await paint(lines);
  const inks = lines.map((_, index) => first.ink(0, 10 + 90 * index, first.width, 100 + 90 * index).count);
  expect(Math.min(...inks) / Math.max(...inks)).toBeGreaterThan(0.9);
  await paint([line(2), line(0)]);
  expect(Buffer.compare((await paint(lines)).body, first.body)).toBe(0);
});

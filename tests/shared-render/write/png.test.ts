import { expect, test } from "vitest";
import { nodeHost } from "../../../node/host.ts";
import { WORKER_LIMITS } from "../../../shared-render/index.ts";
import { loadRasterizer } from "../../../shared-render/write/png/rasterizer.ts";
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
  const picture = await paint(hatched, {}, { limits: { ...WORKER_LIMITS, paintedPixels: 10_000_000 } });
  expect(picture.warnings).toEqual([expect.stringMatching(`scaled down to ${picture.width} x .*"paintedPixels"`)]);
  expect(picture.png.width).toSatisfy((width) => width > 200 && width < 600);
});

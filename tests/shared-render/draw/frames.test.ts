import { expect, test } from "vitest";
import { filled, frame } from "../../support/elements.ts";
import { BLUE, paint, RED, svgOf, WHITE } from "../../support/pixels.ts";
import { renderScene } from "../../support/render.ts";

const child = filled("red", { frameId: "frame", x: 150, y: 20, width: 300 });

test("a frame has a border and a title above it, and clips its children", async () => {
  const { at, ink, width, height } = await paint([child, frame()], { padding: 20 });
  expect([width, height]).toEqual([240, 160]);
  expect([at(20, 90), at(200, 90), at(230, 90)]).toEqual([[0xbb, 0xbb, 0xbb, 255], RED, WHITE]);
  expect(ink(0, 0, 240, 37).count).toBeGreaterThan(50);
  expect(await svgOf([frame()])).toMatch(/font-size="14" fill="#999999"[^>]*>Frame</);
  expect(await svgOf([frame()], { dark: true })).toContain('fill="#848484"');
});

test("a child that never enters its frame is clipped only when it is in a group", async () => {
  const tipAt = async (groupIds) => {
    const beside = filled("red", {
      type: "diamond",
      frameId: "frame",
      x: 180,
      y: 80,
      width: 100,
      height: 100,
      groupIds,
    });
    return (await paint([beside, frame()], { padding: 100 })).at(330, 250);
  };
  expect([await tipAt([]), await tipAt(["group"])]).toEqual([RED, WHITE]);
});

test("a long title is cut to the frame's width", async () => {
  expect(await svgOf([frame({ name: "A rather long name for it", width: 100 })])).toContain(">A rather long ...<");
});

test("a frame's opacity fades its children", async () => {
  expect((await paint([child, frame({ opacity: 0 })])).at(190, 80)).toEqual(WHITE);
});

test("a frame's angle turns its border, title and clip together", async () => {
  const everywhere = filled("red", { frameId: "frame", x: -500, y: -500, width: 1000, height: 1000 });
  const { at, ink, width, height } = await paint([everywhere, frame({ angle: Math.PI / 2 })]);
  expect([width, height]).toEqual([140, 220]);
  expect([at(60, 20), at(60, 200), at(125, 200)]).toEqual([RED, RED, WHITE]);
  expect(ink(113, 0, 140, 220)).toMatchObject({ top: 11, bottom: expect.toSatisfy((bottom) => bottom < 60) });
});

test("one frame is exactly its size, with no border or title, and shows what lies over it", async () => {
  const others = [filled("blue", { width: 20 }), filled("black", { frameId: "other" }), frame({ id: "other", x: 50 })];
  const elements = [child, ...others, frame({ name: "Overview" })];
  const { at, width, height } = await paint(elements, { frame: "Overview", padding: 50 });
  expect([width, height]).toEqual([200, 100]);
  expect([at(0, 0), at(50, 30), at(199, 50), at(100, 99)]).toEqual([BLUE, WHITE, RED, WHITE]);
  expect(await svgOf(elements, { frame: "frame" })).not.toContain("<text");
});

test("a name wins over an id", async () => {
  const elements = [frame({ id: "x", name: "y" }), frame({ id: "y", name: "x", width: 77 })];
  expect((await paint(elements, { frame: "x" })).width).toBe(77);
});

test("an unknown frame is an error that lists the frames", async () => {
  await expect(renderScene([frame({ name: "Overview" })], { frame: "Detail" })).rejects.toMatchObject({
    code: "unknown-frame",
    message: expect.stringMatching(/"Detail".*"Overview" \(id "frame"\)/),
  });
});

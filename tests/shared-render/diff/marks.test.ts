import { PNG } from "pngjs";
import { describe, expect, test } from "vitest";
import { arrow, box, compare, text } from "./support.ts";

const overlap = (a, b) => a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
const grid = (count, step) =>
  Array.from({ length: count }, (_, i) =>
    box(`e${i}`, { x: (i % 25) * step, y: Math.floor(i / 25) * step, width: 8, height: 8 }),
  );

describe("one edit gets one tag", () => {
  const framed = (x) => [
    box("a", { x: x + 10, y: 10, frameId: "f" }),
    box("f", { type: "frame", x, width: 300, height: 200 }),
  ];
  const stroke = (x) =>
    box(`s${x}`, {
      type: "freedraw",
      x,
      points: [
        [0, 0],
        [10, 20],
      ],
    });

  test.each([
    ["a group", [], [0, 300].map((x) => box(`g${x}`, { x, groupIds: ["g"] })), ["added"]],
    ["a frame and its contents", framed(0), [], ["removed"]],
    ["a frame moved with its contents", framed(0), framed(500), ["modified: position"]],
    ["strokes of a word", [], [0, 60, 20, 40, 500].map(stroke), ["added", "added"]],
  ])("%s", async (_, before, after, tags) => {
    expect((await compare(before, after)).tags).toEqual(tags);
  });

  test("but another edit inside a changed shape has its own", async () => {
    const scene = (width, words) => [box("outer", { width, height: 300 }), text("t", words, { x: 50, y: 50 })];
    expect((await compare(scene(300, "a"), scene(400, "b"))).tags).toEqual(["modified: size", "modified: was “a”"]);
  });
});

describe("tags", () => {
  test("keep off text and lines", async () => {
    const around = [text("above", "Heading", { x: -50, y: -35, width: 200 }), arrow("below", { y: 80, height: 1 })];
    const { tagBoxes } = await compare(around, [...around, box("new")]);
    for (const other of [...around, box("new")]) expect(overlap(tagBoxes[0], other)).toBe(false);
  });

  test("never cover each other, even in a crowd", async () => {
    const { tagBoxes } = await compare([], grid(150, 10));
    expect(tagBoxes).toHaveLength(150);
    expect(tagBoxes.filter((tag) => tagBoxes.some((other) => other !== tag && overlap(tag, other)))).toEqual([]);
  });

  test("grow with the drawing", async () => {
    const heightAt = async (x) => (await compare([box("a")], [box("a"), box("b", { x })])).tagBoxes[0].height;
    expect(await heightAt(5500)).toBe(4 * (await heightAt(200)));
  });

  test("can be left out, and the outlines stay", async () => {
    expect(await compare([], [box("a")], { tags: false })).toMatchObject({
      tags: [],
      highlights: [[{ type: "rectangle" }]],
    });
  });

  test("run out with a warning", async () => {
    const { tags, counts, document } = await compare([], grid(520, 100));
    expect([tags.length, counts.added]).toEqual([500, 520]);
    expect(document.warnings).toEqual(["Only the 500 largest changes are marked; 20 more elements changed."]);
  });
});

describe("outlines", () => {
  test("follow a turned shape", async () => {
    const [[outline]] = (await compare([], [box("a", { angle: Math.PI / 2 })])).highlights;
    expect([outline.x, outline.y, outline.width, outline.height].map(Math.round)).toEqual([14, -26, 72, 112]);
  });

  test("fit a text that the file gives no size", async () => {
    const scene = [{ type: "text", id: "t", x: 0, y: 0, text: "mmmmmmmmmm", fontFamily: 3, fontSize: 20 }];
    const [[outline]] = (await compare([], scene)).highlights;
    expect(outline.width).toBeCloseTo(10 * 20 * (1200 / 2048) + 12, 1);
  });

  test("run along an arrow", async () => {
    expect((await compare([], [arrow("a")])).highlights).toMatchObject([
      [
        {
          type: "line",
          points: [
            [0, 0],
            [100, 0],
          ],
        },
      ],
    ]);
  });

  test("show where a moved element was", async () => {
    const [[ghost, tie]] = (await compare([box("a")], [box("a", { x: 400 })])).highlights;
    expect(ghost).toMatchObject({ x: -1, width: 102, strokeStyle: "dotted" });
    expect([tie.x, tie.x + tie.width].map(Math.round)).toEqual([101, 394]);
  });

  test("leave the element its own colour", async () => {
    const { body } = await (await compare([], [box("a", { backgroundColor: "#ffc9c9" })], { tags: false })).render();
    const { data, width, height } = PNG.sync.read(Buffer.from(body));
    const middle = 4 * ((height >> 1) * width + (width >> 1));
    expect([...data.subarray(middle, middle + 3)]).toEqual([0xff, 0xc9, 0xc9]);
  });
});

import { decode, decodeFrames } from "modern-gif";
import { expect, test } from "vitest";
import { solidPng, workspace } from "./support.ts";

const [RED, GREEN, BLUE, WHITE, CLEAR] = [
  [255, 0, 0, 255],
  [0, 255, 0, 255],
  [0, 0, 255, 255],
  [255, 255, 255, 255],
  [0, 0, 0, 0],
];
const square = (id, x, color, more) => ({
  type: "rectangle",
  id,
  x,
  y: 0,
  width: 40,
  height: 40,
  roughness: 0,
  fillStyle: "solid",
  backgroundColor: color,
  ...more,
});
const files = { blue: { dataURL: `data:image/png;base64,${solidPng(BLUE.slice(0, 3)).toString("base64")}` } };
// An unchanged image lies over a square that changes colour.
const COVER = { type: "image", id: "cover", fileId: "blue", x: 0, y: 0, width: 20, height: 40 };
const VERSIONS = {
  old: JSON.stringify({ files, elements: [square("gone", -100, "#f00"), square("kept", 0, "#f00"), COVER] }),
  new: JSON.stringify({ files, elements: [square("kept", 0, "#0f0"), COVER, square("added", 100, "#0f0")] }),
};

async function animate(line, versions = VERSIONS) {
  const { stdout, stderr, status } = await workspace(versions).run(`diff ${line} -o - --format gif`);
  expect(status, stderr).toBe(0);
  const { buffer } = new Uint8Array(stdout);
  const frames = decodeFrames(buffer);
  const at = (...xs) =>
    frames.map(({ width, data }) => xs.map((x) => [...data.subarray(4 * (30 * width + x)).subarray(0, 4)]));
  return { ...decode(buffer), stderr, delays: frames.map(({ delay }) => delay), at };
}

test("two frames in one box loop for ever, with images and order kept", async () => {
  const gif = await animate("old new");
  expect(gif).toMatchObject({ width: 260, height: 60, looped: true, loopCount: 0, delays: [1000, 1000], stderr: "" });
  expect(gif.at(30, 120, 140, 230)).toEqual([
    [RED, BLUE, RED, WHITE],
    [WHITE, BLUE, GREEN, GREEN],
  ]);
});

test("--hide-unchanged keeps the box, and a clear frame shows nothing of the last", async () => {
  const gif = await animate("old new --hide-unchanged --transparent --delay 250");
  expect(gif).toMatchObject({ width: 260, delays: [250, 250] });
  expect(gif.at(30, 120, 230)).toEqual([
    [RED, RED, CLEAR],
    [CLEAR, GREEN, GREEN],
  ]);
});

test("an empty side takes no room, and a frame may be in one version only", async () => {
  const framed = [
    square("in", 500, "#f00", { frameId: "f" }),
    { type: "frame", id: "f", x: 500, width: 50, height: 50 },
  ];
  const versions = { far: JSON.stringify(framed.slice(0, 1)), framed: JSON.stringify(framed) };
  expect((await animate("/dev/null far", versions)).at(30)).toEqual([[WHITE], [RED]]);
  expect((await animate("framed far -f f", versions)).at(20)).toEqual([[RED], [WHITE]]);
});

test.each([
  ["old old", "No element has changed"],
  ["/dev/null /dev/null --transparent", "empty"],
  ["old new --limit outputPixels=4000", "The GIF is scaled down"],
])("%s gives a GIF and a warning", async (line, warning) => {
  expect(await animate(line)).toMatchObject({ delays: [1000, 1000], stderr: expect.stringContaining(warning) });
});

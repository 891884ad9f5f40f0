import { PNG } from "pngjs";
import { expect, test } from "vitest";
import { render } from "../../../node/library.ts";
import { FLOW, noteLinking, solidPng, workspace } from "./support.ts";

const TINTED = JSON.stringify({
  appState: { viewBackgroundColor: "#ff0000" },
  elements: [{ type: "rectangle", x: -500, y: 900, width: 80, height: 30, link: "https://example.com/" }],
});
const FILES = { "flow.excalidraw": FLOW, "tinted.excalidraw": TINTED };
const BOTH = "combine flow.excalidraw tinted.excalidraw";

/** How far any channel of `part` is from the sheet's pixels at that place. */
function distance(sheet, part, left, top) {
  const cut = new PNG({ width: part.width, height: part.height });
  PNG.bitblt(sheet, cut, left, top, part.width, part.height, 0, 0);
  return cut.data.reduce((most, value, at) => Math.max(most, Math.abs(value - part.data[at])), 0);
}

test.each([
  ["", {}, [600, 190], [500, 0]],
  [" -l vertical --gap 0", {}, [460, 240], [0, 190]],
  [" --gap 5 -s 2 -d", { scale: 2, dark: true }, [1130, 381], [930, 0]],
])("each panel of%s is its drawing alone", async (flags, options, size, corner) => {
  const space = workspace(FILES);
  expect((await space.run(BOTH + flags)).stderr).toBe(`Wrote combined.png (${size.join(" x ")})\n`);
  const sheet = PNG.sync.read(space.read("combined.png"));
  const alone = async (input) => PNG.sync.read(Buffer.from((await render(input, options)).body));
  // Edges are sampled four times a pixel, and a sample may fall on either side.
  expect(distance(sheet, await alone(FLOW), 0, 0)).toBeLessThan(70);
  expect(distance(sheet, await alone(TINTED), ...corner)).toBeLessThan(70);
  expect([...sheet.data.subarray(-4)]).toEqual(options.dark ? [18, 18, 18, 255] : [255, 255, 255, 255]);
});

test("--transparent clears the sheet and the panels", async () => {
  const { width, data } = PNG.sync.read((await workspace(FILES).run(`${BOTH} --transparent -o -`)).stdout);
  expect([data[3], data[4 * width - 1], data.at(-1), data.includes(255)]).toEqual([0, 0, 0, true]);
});

test("SVG and PDF stay vectors, with text and moved links", async () => {
  const space = workspace(FILES);
  await Promise.all(["svg", "pdf"].map((format) => space.run(`${BOTH} --labels -o all.${format}`)));
  const [svg, pdf] = [String(space.read("all.svg")), space.read("all.pdf").toString("latin1")];
  expect(svg).toMatch(/>Client<.*>flow<.*href="https:..example.com.".*>tinted</s);
  expect(pdf).toContain("/Rect[510.00 172.00 590.00 202.00]");
  expect(svg + pdf).not.toMatch(/<image|Subtype\/Image/);
});

test("a long caption is shortened to its panel, and images with one id stay apart", async () => {
  const space = workspace({
    "a very long name.md": noteLinking("[[red.png]]"),
    "<b>.md": noteLinking("[[blue.png]]"),
    "red.png": solidPng([255, 0, 0]),
    "blue.png": solidPng([0, 0, 255]),
  });
  const inputs = ["combine", "a very long name.md", "<b>.md", "--labels", "-o", "-"];
  expect(String((await space.run([...inputs, "--format", "svg"])).stdout)).toMatch(/>a v[ery ]*…<.*>&lt;b&gt;</s);
  const { width, data } = PNG.sync.read((await space.run(inputs)).stdout);
  const pixel = (x) => [...data.subarray(4 * (30 * width + x)).subarray(0, 3)];
  expect([width, pixel(30), pixel(130)]).toEqual([160, [255, 0, 0], [0, 0, 255]]);
});

test.each([
  ["combine flow.excalidraw", 2, "two drawings or more"],
  [`${BOTH} -l grid`, 2, "horizontal or vertical"],
  [`${BOTH} --gap=-1`, 2, "whole number"],
  [`${BOTH} -o all.gif`, 2, ".svg, .png, .pdf"],
  [`${BOTH} -f System`, 1, "tinted.excalidraw: The drawing has no frame"],
  [`${BOTH} gone`, 1, "gone: No such file"],
])("%s is refused", async (line, status, message) => {
  const space = workspace(FILES);
  expect(await space.run(line)).toMatchObject({ status, stderr: expect.stringContaining(message) });
  expect(space.list()).toHaveLength(2);
});

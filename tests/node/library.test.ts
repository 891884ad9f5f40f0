import { expect, test } from "vitest";
import * as library from "../../node/library.ts";
import { EDITED_FLOW, FLOW, middlePixel, noteLinking, solidPng } from "./cli/support.ts";

const { diff, info, RenderError, render } = library;

test("exports what the docs promise, and no more", () => {
  expect(Object.keys(library).sort()).toEqual([
    "DEFAULT_LIMITS",
    "RenderError",
    "complete",
    "describe",
    "diff",
    "info",
    "lint",
    "render",
    "signUrl",
  ]);
});

test("bytes, text and objects give one picture, and the object is not changed", async () => {
  const object = JSON.parse(FLOW);
  const bytes = new TextEncoder().encode(FLOW);
  const [first, ...others] = await Promise.all([FLOW, bytes, bytes.buffer, object].map((input) => render(input)));
  expect(first).toMatchObject({ contentType: "image/png", width: 460, height: 190, warnings: [] });
  for (const other of others) expect(other).toEqual(first);
  expect(object).toEqual(JSON.parse(FLOW));
});

test.each([
  ["bad-input", /JSON/, () => render("{")],
  ["bad-option", /"scale"/, () => render(FLOW, { scale: 0 })],
  ["bad-option", /"elements"/, () => render(FLOW, { limits: { elements: Number.NaN } })],
  ["limit-exceeded", /"elements"/, () => info(FLOW, { limits: { elements: 2 } })],
  ["limit-exceeded", /"elements"/, () => diff(FLOW, [], { limits: { elements: 2 } })],
  ["bad-input", /^In the new version: /, () => diff(FLOW, "{")],
  ["bad-option", /or excalidraw/, () => diff(FLOW, FLOW, { format: "gif" })],
  ["bad-option", /"tags"/, () => diff(FLOW, FLOW, { tags: "no" })],
])("rejects with %s, %s", async (code, message, call) => {
  const error = await call().catch((thrown) => thrown);
  expect(error).toBeInstanceOf(RenderError);
  expect(error).toMatchObject({ code, message: expect.stringMatching(message) });
});

test("a diff as a scene renders to the same picture", async () => {
  const scene = await diff(FLOW, EDITED_FLOW, { format: "excalidraw" });
  const picture = await diff(FLOW, EDITED_FLOW);
  expect(scene).toMatchObject({ modified: 1, width: picture.width, contentType: "application/vnd.excalidraw+json" });
  expect((await render(scene.body)).body).toEqual(picture.body);
});

test("loadImage supplies linked images, within the limit on input", async () => {
  const note = noteLinking("[[a.png]]");
  const loadImage = async (target) => (target === "a.png" ? solidPng([0, 128, 0]) : undefined);
  expect(middlePixel((await render(note, { loadImage })).body)).toEqual([0, 128, 0]);
  const { files } = JSON.parse(
    Buffer.from((await diff([], note, { loadImage, format: "excalidraw" })).body).toString(),
  );
  expect(files.f1).toMatchObject({ mimeType: "image/png", dataURL: expect.stringMatching(/^data:image\/png;/) });
  const tooLarge = render(note, { loadImage: () => new Uint8Array(2000), limits: { inputBytes: 1000 } });
  expect((await tooLarge).warnings).toContainEqual(expect.stringMatching(/"a.png" was left out.*"inputBytes"/));
});

test("null stands for no options", async () => {
  expect(await render(FLOW, null)).toEqual(await render(FLOW, { limits: null, loadImage: null, scale: null }));
  expect(await info(FLOW, null)).toEqual(await info(FLOW, { limits: { elements: null } }));
  expect(await diff(FLOW, FLOW, null)).toMatchObject({ added: 0 });
  expect(await library.signUrl("https://example.com/a", "key", null)).toMatch(/\?sig=\w{64}$/);
});

test.each([new Date("soon"), "2030-01-01"])("signUrl refuses the expiry %s", async (expires) => {
  await expect(library.signUrl("https://example.com/a", "key", { expires })).rejects.toMatchObject({
    code: "bad-option",
  });
});

test("a diff of an unchanged frame without its unchanged elements is that frame, empty", async () => {
  const frame = { type: "frame", id: "f", name: "Calm", width: 80, height: 50 };
  const [before, after] = [0, 9].map((y) => [frame, { type: "ellipse", id: "e", x: 200, y, width: 9, height: 9 }]);
  expect(await diff(before, after, { frame: "Calm", hideUnchanged: true })).toMatchObject({ width: 80, height: 50 });
  await expect(diff(before, after, { frame: "Clam", hideUnchanged: true })).rejects.toThrow('Its frames are "Calm"');
});

test("an SVG comes with the summary that it holds, and no other format is summarized", async () => {
  const { summary } = await library.describe(FLOW);
  expect(summary).toContain("Client");
  expect(await render(FLOW, { format: "svg" })).toMatchObject({ summary });
  for (const format of ["png", "pdf"]) expect(await render(FLOW, { format })).not.toHaveProperty("summary");
});

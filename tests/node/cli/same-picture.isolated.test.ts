import { expect, test, vi } from "vitest";
import { isSamePicture } from "../../../node/files/same-picture.ts";
import { render } from "../../../node/library.ts";

const zlibBuild = vi.hoisted(() => ({ options: {} }));
vi.mock("node:zlib", async (original) => {
  const zlib = await original();
  return {
    ...zlib,
    deflateSync: (data, options) => zlib.deflateSync(data, { ...options, ...zlibBuild.options }),
    createDeflate: (options) => zlib.createDeflate({ ...options, ...zlibBuild.options }),
  };
});

test.each(["svg", "png", "pdf"])("a %s from another zlib is the same, unless the drawing differs", async (format) => {
  const made = async (text, options) => {
    zlibBuild.options = options;
    return Buffer.from((await render([{ type: "text", text }], { format, embed: true })).body);
  };
  const [ours, theirs, edited] = [await made("ab", {}), await made("ab", { level: 0 }), await made("ba", {})];
  expect(theirs.equals(ours)).toBe(false);
  expect(isSamePicture(theirs, ours)).toBe(true);
  expect(isSamePicture(edited, ours)).toBe(false);
  expect(isSamePicture(theirs.subarray(0, -2), ours)).toBe(false);
});

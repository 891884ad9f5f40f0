import { expect, test } from "vitest";
import { text } from "../../support/elements.ts";
import { FONT_FILES, MONO_FONT } from "../../support/fonts.ts";
import { workspace } from "./support.ts";

const drawing = JSON.stringify([text("Own", { fontFamily: 4 }), text("Code", { fontFamily: "Fira Code", y: 40 })]);
const files = { "a.excalidraw": drawing, "b.excalidraw": drawing, "own.woff2": FONT_FILES.woff2, "a=b.ttf": MONO_FONT };
const FONTS = ["--font", "4=own.woff2", "--font", "Fira Code=a=b.ttf"];

test.each([
  ["a.excalidraw -o out.svg", "out.svg"],
  ["a.excalidraw b.excalidraw --format svg", "b.svg"],
  ["diff a.excalidraw b.excalidraw -o out.svg", "out.svg"],
])("%s draws in the fonts that --font names", async (line, output) => {
  const { run, read } = workspace(files);
  const { status, stderr } = await run([...line.split(" "), "-q", ...FONTS]);
  expect([status, stderr]).toEqual([0, ""]);
  expect(String(read(output))).toMatch(/font-family:NotoSans-Bold-.*font-family:DejaVuSansMono-/);
});

test.each([
  ["--font own.woff2", 2, "--font takes id=file"],
  ["--font 4=gone.ttf", 1, "gone.ttf: There is no such font file."],
  ["--font 4=b.excalidraw", 0, "not a TTF, OTF, WOFF or WOFF2 file"],
])("%s exits with %i and says why", async (flags, status, cause) => {
  const outcome = await workspace(files).run(`a.excalidraw ${flags}`);
  expect(outcome).toMatchObject({ status, stderr: expect.stringContaining(cause) });
});

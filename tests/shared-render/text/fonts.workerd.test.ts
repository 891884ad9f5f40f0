import { env } from "cloudflare:workers";
import { Buffer } from "node:buffer";
import woff from "@fontsource/noto-sans/files/noto-sans-latin-700-normal.woff?inline";
import woff2 from "@fontsource/noto-sans/files/noto-sans-latin-700-normal.woff2?inline";
import cff from "@mathjax/mathjax-tex-font/chtml/woff2/mjx-tex-b.woff2?inline";
import resvg from "@resvg/resvg-wasm/index_bg.wasm";
import harfbuzz from "harfbuzzjs/dist/harfbuzz.wasm";
import { expect, test } from "vitest";
import fontManifest from "../../../fonts/dist/manifest.json" with { type: "json" };
import { createRenderer, readDocument, resolveOptions, WORKER_LIMITS } from "../../../shared-render/index.ts";
import { SAMPLES } from "../../support/scripts-scene.ts";

const host = {
  fontManifest,
  loadWasm: async (name) => ({ harfbuzz, resvg })[name],
  loadFontShard: async (file) => (await env.ASSETS.fetch(`http://assets.invalid/fonts/${file}`)).bytes(),
};
const bytesOf = (url) => Buffer.from(url.split(",")[1], "base64");

function render(text, file, format) {
  const document = readDocument([{ type: "text", text, fontFamily: 4 }], WORKER_LIMITS);
  return createRenderer(host, WORKER_LIMITS).render({ ...document, fonts: { 4: file } }, resolveOptions({ format }));
}

test.each(["svg", "png", "pdf"])("workerd draws a supplied font and every script as %s", async (format) => {
  const text = ["Quarterly", ...Object.values(SAMPLES)].join("\n");
  const [first, second] = await Promise.all([woff, woff2].map((url) => render(text, bytesOf(url), format)));
  expect([first.warnings, second.warnings]).toEqual([[], []]);
  if (format === "png") expect(Buffer.from(first.body).equals(second.body)).toBe(true);
  else for (const { body } of [first, second]) expect(Buffer.from(body).toString("latin1")).toContain("NotoSans-Bold");
});

test.each(["svg", "pdf"])("workerd embeds a font with CFF outlines in %s", async (format) => {
  const { body, warnings } = await render("Quarterly", bytesOf(cff), format);
  expect(warnings).toEqual([]);
  expect(Buffer.from(body).toString("latin1")).toContain("mjx-tex-b-Regular");
});

test("in workerd, damage inside the packed data costs a warning", async () => {
  for (const url of [woff, woff2]) {
    const { warnings } = await render("Quarterly", bytesOf(url).fill(7, 2000, 3000), "svg");
    expect(warnings).toEqual([expect.stringContaining("it is damaged")]);
  }
});

// A README-like page in three engines. Its pictures come through a stand-in for GitHub's image proxy, or directly.
import assert from "node:assert/strict";
import { mkdirSync, writeFileSync } from "node:fs";
import { after, test } from "node:test";
import { PNG } from "pngjs";
import { ENGINES } from "../reference/engines.ts";
import { decodePng, mismatch } from "../reference/mismatch.ts";
import { serve, startDevServer } from "../worker/support/dev-server.ts";
import { Forge } from "../worker/support/forge.ts";
import { drawing, noisyPng, sceneWithImage } from "../worker/support/scenes.ts";

const PROXY_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";
const PROXY_BYTES = 5 * 2 ** 20;
const ROW = 130;
const MAX_MISMATCH = 3;

const forge = new Forge();
forge.push({
  "flow.excalidraw": drawing("First view 世界"),
  "photo.excalidraw": sceneWithImage(noisyPng(1200), { width: 200, height: 80 }),
});
const standIn = await serve((request) => forge.answer(request));
const worker = await startDevServer({ GITHUB_RAW_URL: `${standIn.url}/raw` });
const FILES = "/gh/acme/app";

/** It passes on only what the real one does, and drops what that drops. */
async function relay(request, path) {
  const answer = await fetch(worker.url + path, {
    headers: { "User-Agent": "github-camo (4b1d8a2c)", Accept: request.headers.get("Accept") },
  });
  const body = await answer.arrayBuffer();
  if (!answer.ok || body.byteLength > PROXY_BYTES) return new Response(null, { status: 404 });
  return new Response(body, {
    headers: { "Content-Type": answer.headers.get("Content-Type"), "Content-Security-Policy": PROXY_POLICY },
  });
}

const PICTURES = {
  proxied: `/proxy${FILES}/flow.excalidraw.svg`,
  direct: `${worker.url}${FILES}/flow.excalidraw.svg`,
  badge: "/proxy/badge/build-passing-brightgreen.svg?scale=2",
  fonts: `/proxy${FILES}/flow.excalidraw.svg?text=font`,
  large: `/proxy${FILES}/photo.excalidraw.svg`,
};
const rows = Object.values(PICTURES).map(
  (source) =>
    `<div style="height:${ROW}px"><img src="${source}" style="display:block;width:220px;height:100px;object-fit:none;object-position:0 0"></div>`,
);
const site = await serve((request) => {
  const { pathname, search } = new URL(request.url);
  if (pathname.startsWith("/proxy/")) return relay(request, pathname.slice("/proxy".length) + search);
  return new Response(`<!doctype html><body style="margin:0;background:white">${rows.join("")}README`, {
    headers: { "Content-Type": "text/html" },
  });
});
after(async () => {
  await worker.stop();
  for (const server of [site, standIn]) server.stop();
});

const pngAt = async (path) => decodePng(await (await fetch(worker.url + path)).arrayBuffer());
const [flow, badge] = [
  await pngAt(`${FILES}/flow.excalidraw.png`),
  await pngAt("/badge/build-passing-brightgreen.png?scale=2"),
];
// The check is of the browsers, and not of whether a busy machine reduces a large picture in the proxy's time.
for (let tries = 0; tries < 30; tries++) {
  const { headers } = await fetch(`${worker.url}${FILES}/photo.excalidraw.svg`, {
    method: "HEAD",
    headers: { "User-Agent": "github-camo" },
  });
  if (!headers.has("X-Error-Code")) break;
}

function crop(page, name, { width, height }, left = 0, top = 0) {
  const part = new PNG({ width, height });
  PNG.bitblt(page, part, left, top + ROW * Object.keys(PICTURES).indexOf(name), width, height, 0, 0);
  return part;
}

const shareOfInk = ({ data }) => data.filter((value, at) => at % 4 === 1 && value < 200).length / (data.length / 4);

for (const [engine, screenshot] of Object.entries(ENGINES)) {
  test(`${engine} shows every picture on a first view`, async () => {
    const bytes = await screenshot(site.url, { width: 400, height: ROW * rows.length });
    mkdirSync("reports/readme", { recursive: true });
    writeFileSync(`reports/readme/${engine}.png`, bytes);
    const page = decodePng(bytes);
    for (const [name, expected] of Object.entries({ proxied: flow, direct: flow, badge })) {
      const { percent } = mismatch(expected, crop(page, name, expected));
      assert.ok(percent < MAX_MISMATCH, `${name} is ${percent.toFixed(1)}% wrong`);
    }
    const inside = { width: 100, height: 30 };
    assert.ok(shareOfInk(crop(page, "fonts", inside, 20, 28)) > 0.05, "with text=font, no text shows");
    assert.ok(shareOfInk(crop(page, "large", inside, 20, 28)) > 0.7, "the large picture's image does not show");
  });
}

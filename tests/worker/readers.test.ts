import { expect, test } from "vitest";
import { drawing, noisyPng, sceneWithImage, wordsOf } from "./support/scenes.ts";
import { CAMO, SECRETS, Service, viaUrl, warningsOf } from "./support/service.ts";

const PATH = "/gh/acme/app/a.excalidraw.svg";
const SAFARI_OVER_HTTP = { Accept: "image/webp,image/png,image/svg+xml,image/*;q=0.8,video/*;q=0.8,*/*;q=0.5" };

function serviceWithDrawing(variables) {
  const service = new Service(variables);
  service.forge.push({ "a.excalidraw": drawing("hello") });
  return service;
}

test.each([
  ["an <img>", { "Sec-Fetch-Dest": "image" }, ""],
  ["an <img> over plain HTTP", SAFARI_OVER_HTTP, ""],
  ["GitHub's proxy", CAMO, ""],
  ["the address bar", { "Sec-Fetch-Dest": "document", Accept: "text/html,image/*" }, "hello"],
  ["a program", { Accept: "image/svg+xml" }, "hello"],
])("an SVG for %s has the text %3$j, unless the link names a kind", async (_, headers, words) => {
  const service = serviceWithDrawing();
  const response = await service.get(PATH, headers);
  expect([response.headers.get("Vary"), await wordsOf(response)]).toEqual([
    expect.stringContaining("Sec-Fetch-Dest"),
    words,
  ]);
  const named = await service.get(`${PATH}?text=font`, headers);
  expect([named.headers.get("Vary"), await wordsOf(named)]).toEqual([null, "hello"]);
});

test("the two kinds have their own ETags, and a 304 varies too", async () => {
  const service = serviceWithDrawing();
  const tag = (await service.get(PATH)).headers.get("ETag");
  expect((await service.get(PATH, { ...CAMO, "If-None-Match": tag })).status).toBe(200);
  const unchanged = await service.get(PATH, { "If-None-Match": tag });
  expect([unchanged.status, unchanged.headers.get("Vary")]).toEqual([304, expect.stringContaining("User-Agent")]);
});

test("a diff gets outlines too, and a PNG no idle option", async () => {
  const service = serviceWithDrawing();
  expect(await wordsOf(service.get(`${PATH}?base=main`, CAMO))).toBe("");
  expect(warningsOf(await service.get(PATH.replace(/svg$/, "png"), CAMO))).toEqual([]);
});

test("a push renders the outlines ahead of a README's first view", async () => {
  const service = new Service(SECRETS);
  await service.deliver(service.forge.push({ "a.excalidraw": drawing("new") }));
  service.moveToAnotherDataCentre();
  expect((await service.get(PATH, CAMO)).headers.get("X-Cache")).toBe("HIT");
});

test("the proxy gets a picture over 5 MiB with its images reduced, and others get it whole", async () => {
  const service = new Service();
  service.sites["files.example.org/photo"] = sceneWithImage(noisyPng(1200), { width: 600, height: 600 });
  const path = viaUrl("https://files.example.org/photo");
  for (const cache of ["MISS", "HIT"]) {
    const proxied = await service.get(path, CAMO);
    expect(["X-Error-Code", "X-Cache", "X-Render-Width"].map((name) => proxied.headers.get(name))).toEqual([
      null,
      cache,
      "620",
    ]);
    expect(warningsOf(proxied)).toHaveLength(1);
    const svg = await proxied.text();
    expect([svg.length < 5 * 2 ** 20, svg.includes("<image")]).toEqual([true, true]);
  }
  expect((await (await service.get(path)).arrayBuffer()).byteLength).toBeGreaterThan(5 * 2 ** 20);
});

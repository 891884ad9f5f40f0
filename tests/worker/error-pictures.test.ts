import { expect, test } from "vitest";
import { drawing, wordsOf } from "./support/scenes.ts";
import { CAMO, Service, viaUrl } from "./support/service.ts";

const IMG = { Accept: "image/avif,image/webp,image/apng,image/svg+xml,image/*,*/*;q=0.8" };
const ADDRESS_BAR = { Accept: "text/html,application/xhtml+xml,application/xml;q=0.9,image/avif,image/webp,*/*;q=0.8" };
const SVG = "image/svg+xml; charset=utf-8";
const svgOf = async (response) => new TextDecoder().decode(await response.arrayBuffer());

test.each([
  ["an <img>", "svg", IMG, 404, SVG],
  ["an <img>", "png", IMG, 404, "image/png"],
  ["a client that takes only PNG", "svg", { Accept: "text/plain;q=0.1, image/png" }, 404, "image/png"],
  ["GitHub's proxy", "svg", CAMO, 200, SVG],
  ["the address bar", "svg", ADDRESS_BAR, 404, "application/problem+json"],
  ["curl", "svg", { Accept: "*/*" }, 404, "application/problem+json"],
])("%s asking for a missing .%s", async (_, format, headers, status, type) => {
  const response = await new Service().get(`/gh/acme/app/missing.excalidraw.${format}`, headers);
  expect([response.status, response.headers.get("Content-Type")]).toEqual([status, type]);
  expect(response.headers.get("Cache-Control")).toBe("no-store");
  expect(response.headers.get("X-Error-Code")).toBe("source-not-found");
});

test("the picture is outlines, grows with its message and keeps the request's text inert", async () => {
  const service = new Service();
  const heightOf = (svg) => Number(/<svg[^>]* height="([\d.]+)"/.exec(svg)[1]);
  const short = await svgOf(await service.get("/render.svg", CAMO));
  const hostile = encodeURIComponent('"><script>alert(1)<script>');
  const long = await svgOf(await service.get(`/gh/acme/app/${hostile}${"long/".repeat(200)}a.svg`, CAMO));
  expect(heightOf(long)).toBeGreaterThan(heightOf(short) + 60);
  expect(heightOf(long)).toBeLessThan(400);
  expect(long).not.toMatch(/<script|<text|@font-face/);
});

test("the proxy, which drops a PDF, gets a picture that says so", async () => {
  const service = new Service();
  service.forge.push({ a: drawing("a") });
  const { headers } = await service.get("/gh/acme/app/a.pdf", CAMO);
  expect([headers.get("Content-Type"), headers.get("X-Error-Code")]).toEqual([SVG, "bad-request"]);
});

test("the proxy is answered before a slow origin is, and the work goes on for the next view", async () => {
  const service = new Service();
  const answer = Promise.withResolvers();
  service.sites["slow.example.org/a"] = () => answer.promise;
  const path = `${viaUrl("https://slow.example.org/a")}&text=font`;
  const { response, settle } = await service.begin(path, { headers: CAMO });
  expect([response.status, response.headers.get("X-Error-Code")]).toEqual([200, "busy"]);
  answer.resolve(new Response(drawing("worth the wait")));
  await settle();
  const next = await service.get(path, CAMO);
  expect([next.headers.get("X-Cache"), await wordsOf(next)]).toEqual(["HIT", "worth the wait"]);
});

import { Buffer } from "node:buffer";
import { Hono } from "hono";
import { describe, expect, test } from "vitest";
import { OPTION_SPECS } from "../../shared-render/index.ts";
import { badgeUrl } from "../../worker/page/client/badge-url.js";
import { SNIPPETS } from "../../worker/page/client/snippets.js";
import { EXAMPLE } from "../../worker/page/example.ts";
import { drawing, wordsOf } from "./support/scenes.ts";
import { ORIGIN, problemOf, SECRETS, Service, warningsOf } from "./support/service.ts";

const service = new Service();
const markupOf = async (response) => (await response).text();
const assetsIn = (markup) =>
  [...markup.matchAll(/<(?:link|script)[^>]* (?:href|src)="([^"]+)"/g)].map(([, url]) => url);

test("the page has a strict policy, and nothing that the policy would block", async () => {
  const response = await service.get("/");
  const policy = response.headers.get("Content-Security-Policy");
  expect(response.headers.get("Content-Type")).toMatch(/^text\/html/);
  expect(response.headers.get("Cache-Control")).toBe("no-cache");
  expect(response.headers.get("X-Content-Type-Options")).toBe("nosniff");
  expect(policy.split("; ")).toEqual(
    expect.arrayContaining(["default-src 'none'", "script-src 'self'", "connect-src 'self'", "frame-ancestors 'none'"]),
  );
  expect(policy).not.toMatch(/unsafe|http|\*/);
  expect(await response.text()).not.toMatch(/<style| style=| on[a-z]+=|<script(?![^>]* src=)|(href|src)="(http|\/\/)/);
});

test.each([
  ["", "/"],
  ["/diagrams", "/diagrams"],
])("mounted at '%s', every file that the page names or imports is served for good", async (prefix, path) => {
  const mounted = new Service();
  mounted.app = new Hono().route(prefix || "/", mounted.app);
  const urls = assetsIn(await markupOf(mounted.get(path)));
  const types = { js: /^text\/javascript/, css: /^text\/css/, svg: /^image\/svg/, ttf: /^font\/ttf/ };
  expect(new Set(urls.map((url) => url.split(".").at(-1)))).toEqual(new Set(Object.keys(types)));
  for (const url of urls) {
    const { headers, body } = await mounted.get(url);
    expect(url.startsWith(`${prefix}/page/`), url).toBe(true);
    expect(headers.get("Content-Type"), url).toMatch(types[url.split(".").at(-1)]);
    expect(headers.get("Cache-Control"), url).toContain("immutable");
    for (const [, imported] of (await new Response(body).text()).matchAll(/^import .* from "(.+)"/gm)) {
      expect(urls).toContain(new URL(imported, ORIGIN + url).pathname);
    }
  }
});

test("another release's file is not kept, and an unknown one is not found", async () => {
  const response = await service.get("/page/0000/main.js");
  expect([response.status, response.headers.get("Cache-Control")]).toEqual([200, "no-store"]);
  expect(await problemOf(service.get("/page/0000/constructor"))).toMatchObject({ status: 404, code: "not-found" });
});

test("the font has, in order, the tables that browsers ask for", async () => {
  const font = Buffer.from(await (await service.get("/page/0000/excalifont.ttf")).arrayBuffer());
  const records = Array.from({ length: font.readUInt16BE(4) }, (_, index) => font.subarray(12 + 16 * index));
  const offsets = new Map(records.map((record) => [record.toString("latin1", 0, 4), record.readUInt32BE(8)]));
  expect([...offsets.keys()]).toEqual([...offsets.keys()].sort());
  expect(font.readUInt32BE(offsets.get("post"))).toBe(0x30000);
  expect(font.readUInt32BE(offsets.get("head") + 12)).toBe(0x5f0f3cf5);
});

test("every render option has a field", async () => {
  const form = /<form id="options".*?<\/form>/s.exec(await markupOf(service.get("/")))[0];
  const names = [...form.matchAll(/ name="(\w+)"/g)].map(([, name]) => name);
  expect([...names, "dark"].sort()).toEqual(Object.keys(OPTION_SPECS).sort());
});

test("storing is offered only where it is on, and the token is not in the page", async () => {
  expect(await markupOf(service.get("/"))).not.toContain('id="store"');
  const markup = await markupOf(new Service(SECRETS).get("/"));
  expect(markup).toContain('id="store"');
  expect(markup).not.toContain(SECRETS.API_TOKEN);
});

test("the example renders without a warning", async () => {
  const response = await service.post("/render.svg", EXAMPLE);
  expect(warningsOf(response)).toEqual([]);
  expect(await wordsOf(response)).toContain("SVG PNG PDF");
});

describe("short links", () => {
  const shortLink = (linked, url) => linked.get(`/page/short-link?url=${encodeURIComponent(url)}`);

  test.each([
    ["https://github.com/acme/app/blob/main/a%20b.excalidraw", "gh/acme/app@main/a%20b.excalidraw", "main"],
    ["https://raw.githubusercontent.com/acme/app/HEAD/a%20b.excalidraw", "gh/acme/app/a%20b.excalidraw", "main"],
    ["https://github.com/acme/app/raw/refs/heads/main/a%20b.excalidraw", "gh/acme/app/a%20b.excalidraw", "main"],
    ["https://github.com/acme/app/blob/topic/new/a%20b.excalidraw", "gh/acme/app/a%20b.excalidraw", "new"],
    ["https://gitlab.com/acme/app/-/blob/main/a%20b.excalidraw", "gl/acme/app@main/-/a%20b.excalidraw", "main"],
    ["https://gitlab.com/acme/app/-/blob/topic/new/a%20b.excalidraw", "gl/acme/app/-/a%20b.excalidraw", "new"],
  ])("%s is %s, and shows the same drawing", async (url, expected, word) => {
    const linked = new Service();
    linked.forge.push({ "a b.excalidraw": drawing("main") });
    linked.forge.push({ "a b.excalidraw": drawing("new") }, "topic/new");
    const { path, ref } = await (await shortLink(linked, url)).json();
    expect(path).toBe(expected);
    expect(await wordsOf(linked.get(`/${path}.svg?${new URLSearchParams(ref && { ref })}`))).toBe(word);
  });

  test("other links have none, and are not fetched for it", async () => {
    const linked = new Service();
    expect(await (await shortLink(linked, "https://example.com/a.excalidraw")).json()).toEqual({});
    expect(linked.fetches).toEqual([]);
  });

  test("a private file looks absent", async () => {
    const url = "https://github.com/acme/app/blob/main/a.excalidraw";
    const linked = new Service(SECRETS);
    linked.forge.isPrivate = true;
    linked.forge.push({ "a.excalidraw": drawing("classified") });
    const absent = await problemOf(shortLink(new Service(SECRETS), url));
    expect(absent.status).toBe(404);
    expect(await problemOf(shortLink(linked, url))).toEqual(absent);
  });
});

describe("what the page writes", () => {
  test("a badge's URL gives back the texts that were typed", async () => {
    const texts = ["", "a b", "a  b", "a _ b", "a_", "-", "-a-", "a--b", "50% #1?", "gh/a", "v1.png"];
    const look = { color: "#fff", labelColor: "", style: "flat", theme: "light" };
    for (const [label, message] of texts.flatMap((one) => texts.map((other) => [one, other])).slice(1)) {
      const path = badgeUrl({ ...look, label, message }).replace(/^.*?\/badge\//, "/badge/");
      const title = [label, message].filter(Boolean).join(": ");
      expect(await markupOf(service.get(path)), path).toContain(`<title>${title}</title>`);
    }
  });

  test("a description or a file's name cannot leave its place in a snippet", () => {
    const embed = { alt: '](x) <b> "q" \\', url: (theme = "own") => `${ORIGIN}/a(1).svg?a=1&theme=${theme}` };
    const [alt, url] = ['"](x) &lt;b&gt; &quot;q&quot; \\"', `"${ORIGIN}/a(1).svg?a=1&amp;theme=`];
    expect(SNIPPETS.markdown(embed)).toBe(`![\\](x) \\<b\\> "q" \\\\](${ORIGIN}/a%281%29.svg?a=1&theme=own)`);
    expect(SNIPPETS.html(embed)).toBe(`<img src=${url}own" alt=${alt}>`);
    expect(SNIPPETS.picture(embed)).toContain(`dark)" srcset=${url}dark">\n  <img src=${url}light" alt=${alt}>`);
  });
});

import { Hono } from "hono";
import { describe, expect, test, vi } from "vitest";
import { box, drawing, noisyPng, sceneOf, sceneWithImage, wordsOf } from "./support/scenes.ts";
import { BEARER, ORIGIN, problemOf, SECRETS, Service, viaUrl, warningsOf } from "./support/service.ts";

const scene = drawing("hello");
const bytesOf = async (response) => new Uint8Array(await response.arrayBuffer());

describe("POST /render", () => {
  test.each([
    ["/render.svg", "image/svg+xml; charset=utf-8", "<svg"],
    ["/render.png", "image/png", "PNG"],
    ["/render.pdf", "application/pdf", "%PDF-"],
    ["/render", "image/png", "PNG"],
    ["/render?format=pdf", "application/pdf", "%PDF-"],
    ["/render.svg?format=pdf", "image/svg+xml; charset=utf-8", "<svg"],
  ])("%s gives %s", async (path, type, start) => {
    const response = await new Service().post(path, scene, { "Content-Type": "application/x-www-form-urlencoded" });
    const body = await bytesOf(response);
    expect(response.headers.get("Content-Type")).toBe(type);
    expect(response.headers.get("Content-Length")).toBe(String(body.length));
    expect(new TextDecoder().decode(body.subarray(0, 8))).toContain(start);
  });

  test("options reach the renderer", async () => {
    const response = await new Service().post("/render.png?scale=2&padding=0", scene);
    const header = new DataView(await response.arrayBuffer());
    expect([header.getUint32(16), header.getUint32(20)]).toEqual([400, 160]);
    expect([response.headers.get("X-Render-Width"), response.headers.get("X-Render-Height")]).toEqual(["400", "160"]);
  });

  test("a multipart form's file is the drawing, and its fields are options that the query overrides", async () => {
    const form = new FormData();
    form.set("upload", new File([scene], "hello.excalidraw"));
    form.set("padding", "0");
    form.set("scale", "3");
    const response = await new Service().post("/render.svg?scale=2", form);
    expect(response.headers.get("X-Render-Width")).toBe("400");
    expect(await wordsOf(response)).toBe("hello");
  });

  test("a broken element costs a warning, which stays ASCII in its header", async () => {
    const response = await new Service().post(
      "/render.svg",
      sceneOf([box("a"), box("b", { type: "雲\r\nX-Evil: 1" })]),
    );
    expect(response.status).toBe(200);
    expect(response.headers.get("X-Render-Warnings")).toMatch(/^[ -~]+$/);
    expect(warningsOf(response).join()).toContain("雲");
  });

  test("a flood of warnings fits its header and ends in a count", async () => {
    const elements = Array.from({ length: 80 }, (_, index) => box(`e${index}`, { type: `${"雲".repeat(40)}${index}` }));
    const response = await new Service().post("/render.svg", sceneOf([box("a"), ...elements]));
    const warnings = warningsOf(response);
    expect(response.headers.get("X-Render-Warnings").length).toBeLessThan(3100);
    expect(warnings.length - 1 + Number.parseInt(warnings.at(-1), 10)).toBe(80);
  });
});

describe("caching", () => {
  test.each([
    ["the same isolate", () => {}],
    ["another isolate", (service) => service.moveToAnotherIsolate()],
  ])("a repeat in %s is a hit with the same bytes and warnings", async (_, move) => {
    const service = new Service();
    const first = await service.post("/render.png?theme=auto", scene);
    move(service);
    const second = await service.post("/render.png?theme=auto", scene);
    expect([first.headers.get("X-Cache"), second.headers.get("X-Cache")]).toEqual(["MISS", "HIT"]);
    expect(second.headers.get("ETag")).toBe(first.headers.get("ETag"));
    expect(warningsOf(second)).toEqual([expect.stringContaining("theme")]);
    expect(await bytesOf(second)).toEqual(await bytesOf(first));
  });

  test("a picture too large for memory is streamed from the cache", async () => {
    const service = new Service();
    const large = sceneWithImage(noisyPng(500));
    const first = await (await service.post("/render.svg", large)).arrayBuffer();
    const second = await service.post("/render.svg", large);
    expect(second.headers.get("X-Cache")).toBe("HIT");
    expect(second.headers.get("Content-Length")).toBe(String(first.byteLength));
    expect(Buffer.from(await second.arrayBuffer()).equals(Buffer.from(first))).toBe(true);
  });

  test.each([
    ["/render.svg?theme=dark&background=fff&v=2", scene, "HIT"],
    ["/render?format=svg&background=white&dark&scale=1.0", scene, "HIT"],
    ["/render.svg?theme=dark", scene, "MISS"],
    ["/render.svg?dark=1&background=%23ffffff", drawing("other"), "MISS"],
  ])("the key is the content and the canonical options: %s", async (path, body, expected) => {
    const service = new Service();
    await service.post("/render.svg?dark=1&background=%23ffffff", scene);
    expect((await service.post(path, body)).headers.get("X-Cache")).toBe(expected);
  });

  test("the same scene by POST, URL and repository is rendered once", async () => {
    const service = new Service();
    service.sites["files.example.org/a"] = scene;
    service.forge.push({ "a.excalidraw": scene });
    await service.post("/render.svg", scene);
    for (const path of [viaUrl("https://files.example.org/a"), "/gh/acme/app/a.excalidraw.svg"]) {
      expect((await service.get(path)).headers.get("X-Cache")).toBe("HIT");
    }
  });

  test("a default that is spelt out is another request only where front matter could replace it", async () => {
    const service = new Service();
    const note = `---\nexcalidraw-plugin: parsed\nexcalidraw-export-padding: 50\n---\n## Drawing\n\`\`\`json\n${scene}\n\`\`\``;
    service.forge.push({ "a.excalidraw": scene, "b.md": note });
    const tagsOf = async (file) => {
      const tags = new Set();
      for (const query of ["", "?padding=10&theme=light"])
        tags.add((await service.get(`/gh/acme/app/${file}.svg${query}`)).headers.get("ETag"));
      return tags.size;
    };
    expect([await tagsOf("a.excalidraw"), await tagsOf("b.md")]).toEqual([1, 2]);
  });

  test("simultaneous misses are rendered once", async () => {
    const service = new Service();
    const responses = await Promise.all([1, 2, 3].map(() => service.post("/render.svg", scene)));
    expect(responses.map((response) => response.headers.get("X-Cache")).sort()).toEqual(["HIT", "HIT", "MISS"]);
  });

  test("a hit parses no scene", async () => {
    const service = new Service();
    const parse = vi.spyOn(JSON, "parse");
    const parsesOfScene = () => parse.mock.calls.filter(([text]) => text === scene).length;
    await service.post("/render.svg", scene);
    expect(parsesOfScene()).toBe(1);
    await service.post("/render.svg", scene);
    await service.post("/excalidraw/svg", scene, { "Content-Type": "application/json" });
    expect(parsesOfScene()).toBe(1);
    parse.mockRestore();
  });

  test("If-None-Match gives 304, also for a weakened tag, and HEAD gives the headers alone", async () => {
    const service = new Service();
    service.sites["files.example.org/a"] = scene;
    const path = viaUrl("https://files.example.org/a");
    const full = await service.get(path);
    const tag = full.headers.get("ETag");
    for (const given of [tag, `"other", W/${tag}`, "*"]) {
      const response = await service.get(path, { "If-None-Match": given });
      expect([response.status, response.headers.get("ETag"), response.body]).toEqual([304, tag, null]);
      expect(response.headers.get("Cache-Control")).toBe("public, max-age=60");
    }
    expect((await service.get(path, { "If-None-Match": '"other"' })).status).toBe(200);
    const head = await service.request(path, { method: "HEAD" });
    expect([head.status, head.body]).toEqual([200, null]);
    expect(head.headers.get("Content-Length")).toBe(full.headers.get("Content-Length"));
  });

  test("a failing cache and a failing KV never fail a render, and are logged", async () => {
    const fail = () => Promise.reject(new Error("out of order"));
    const broken = { get: fail, getWithMetadata: fail, put: fail, match: fail };
    const service = new Service({ ...SECRETS, STORE: broken }, { openCache: async () => broken });
    service.forge.push({ "a.excalidraw": scene });
    expect((await service.get("/gh/acme/app/a.excalidraw.svg")).status).toBe(200);
    expect(Object.keys(service.logs[0].tolerated)).toEqual(
      expect.arrayContaining(["cache read", "cache write", "store read", "view write"]),
    );
  });
});

describe("errors name their cause", () => {
  test.each([
    ["/render.svg", '{"type":', 400, "bad-input", /JSON/],
    ["/render.svg", '{"name":"app"}', 422, "not-a-scene", /./],
    ["/render.svg", "", 400, "bad-request", /no body/],
    ["/render.svg?frame=Nope", scene, 422, "unknown-frame", /Nope/],
    ["/render.svg?scale=huge", scene, 400, "bad-option", /"scale" takes a number/],
    ["/render.gif", scene, 400, "bad-option", /\.svg, \.png or \.pdf/],
    ["/nowhere", scene, 404, "not-found", /\/nowhere/],
    ["/health", scene, 405, "method-not-allowed", /takes GET/],
  ])("POST %s", async (path, body, status, code, detail) => {
    const response = await new Service().post(path, body);
    expect(response.headers.get("Content-Type")).toBe("application/problem+json");
    expect(response.headers.get("Cache-Control")).toBe("no-store");
    expect(await problemOf(response)).toMatchObject({ status, code, detail: expect.stringMatching(detail) });
  });

  test.each([
    ["/render.svg", 400, /lacks "url"/],
    ["/render.svg?url=example.org", 400, /not a URL/],
    [viaUrl("https://down.example.org/a?key=hidden"), 502, /^down.example.org\/a could not be reached/],
    ["/gh/acme/app/a.excalidraw", 400, /must end in the output format/],
    ["/gh/acme/app.svg", 400, /\{owner\}\/\{repo\}/],
    ["/gh/acme/app/%E0.svg", 400, /percent-escape/],
    ["/gh/acme/app@a/x.svg?ref=b", 400, /only one/],
    ["/gh/acme/app/missing.excalidraw.svg", 404, /missing.excalidraw in acme\/app was not found/],
  ])("GET %s", async (path, status, detail) => {
    expect(await problemOf(new Service().get(path))).toMatchObject({ status, detail: expect.stringMatching(detail) });
  });

  test("a broken multipart form, or one with two files", async () => {
    const type = { "Content-Type": "multipart/form-data; boundary=x" };
    expect((await problemOf(new Service().post("/render", "junk", type))).detail).toMatch(/multipart/);
    const form = new FormData();
    for (const name of ["a", "b"]) form.set(name, new File([scene], name));
    expect((await problemOf(new Service().post("/render", form))).detail).toMatch(/2 files/);
  });

  test("a bad variable is named", async () => {
    const problem = await problemOf(new Service({ LIMIT_ELEMENTS: "many" }).post("/render.svg", scene));
    expect(problem).toMatchObject({ status: 500, detail: expect.stringContaining("LIMIT_ELEMENTS") });
  });

  test("an unexpected failure is logged, and not shown", async () => {
    const service = new Service(
      {},
      {
        now() {
          throw new Error("inner secret");
        },
      },
    );
    service.forge.push({ a: scene });
    const problem = await problemOf(service.get("/gh/acme/app/a.svg"));
    expect(problem).toMatchObject({ status: 500, detail: expect.not.stringContaining("inner secret") });
    expect(service.logs[0].cause).toContain("inner secret");
  });
});

test("mounted under a prefix, the app keeps its routes, URLs and errors, and leaves other routes alone", async () => {
  const service = new Service(SECRETS);
  service.app = new Hono().route("/draw/v1.0", service.app).get("/own", (c) => c.text("own"));
  service.forge.push({ "a.excalidraw": scene });
  expect(await wordsOf(service.get("/draw/v1.0/gh/acme/app/a.excalidraw.svg"))).toBe("hello");
  expect((await service.post("/draw/v1.0/render", scene)).headers.get("Content-Type")).toBe("image/png");
  const { urls } = await (await service.post("/draw/v1.0/scenes", scene, BEARER)).json();
  expect(urls.svg).toMatch(`${ORIGIN}/draw/v1.0/s/`);
  expect(await wordsOf(service.get(urls.svg))).toBe("hello");
  expect((await problemOf(service.post("/draw/v1.0/render.svg", "{"))).code).toBe("bad-input");
  expect((await problemOf(service.get("/draw/v1.0/nowhere"))).code).toBe("not-found");
  expect(await (await service.post("/draw/v1.0/excalidraw/svg", "{")).text()).toMatch(/^Error 400/);
  expect((await service.get("/own")).headers.has("Content-Security-Policy")).toBe(false);
});

test("the app answers Hono's own test call, which has no execution context", async () => {
  const { app, env } = new Service();
  expect((await app.request("/health")).status).toBe(200);
  expect(await wordsOf(app.request("/render.svg", { method: "POST", body: scene }, env))).toBe("hello");
});

test("resvg is not asked for until a PNG is", async () => {
  // The renderer keeps its instances in module scope.
  vi.resetModules();
  const { createApp } = await import("../../worker/app.ts");
  const service = new Service();
  const asked = new Set();
  const wasm = new Proxy(service.options.wasm, { get: (modules, name) => asked.add(name) && modules[name] });
  service.app = createApp({ ...service.options, wasm });
  for (const format of ["svg", "pdf"]) await service.post(`/render.${format}`, scene);
  expect([...asked]).toEqual(["harfbuzz"]);
  await service.post("/render.png", scene);
  expect([...asked]).toEqual(["harfbuzz", "resvg"]);
});

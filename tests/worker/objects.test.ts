import { runInDurableObject } from "cloudflare:test";
import { env } from "cloudflare:workers";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { signUrl } from "../../worker/app.ts";
import { resources } from "../../worker/package.ts";
import { FAULTS, Objects } from "./support/objects.ts";
import { drawing, greyPng, noisyPng, obsidianDrawing, sceneWithImage, wordsOf } from "./support/scenes.ts";
import { CAMO, ORIGIN, ownKeySpace, problemOf, SECRETS, Service, warningsOf } from "./support/service.ts";

const FILE = "/gh/acme/app/a.excalidraw.svg";
/** Objects share an isolate's memory, so each test needs drawings of its own. */
const unique = () => crypto.randomUUID().slice(0, 8);
const failWith = (fault) => () => Promise.reject(fault());

function withObjects(variables = {}, options = {}) {
  const objects = new Objects();
  return { objects, service: new Service({ RENDERERS: objects, ...variables }, options) };
}

/** The Worker can load no font, so any text that it tries to set by itself fails. */
function withHelplessWorker(variables = {}) {
  const fontManifest = structuredClone(resources.fontManifest);
  for (const shard of Object.values(fontManifest.typefaces).flat()) shard.file = "absent";
  return withObjects(variables, { fontManifest });
}

describe("the Worker leaves to an object", () => {
  const rpc = (scene) =>
    JSON.stringify({ jsonrpc: "2.0", id: 1, method: "tools/call", params: { name: "lint", arguments: { scene } } });
  const MCP = { "Content-Type": "application/json", Accept: "application/json, text/event-stream" };
  test.each([
    ["render", (service, word) => service.post("/render.png", drawing(word))],
    ["lint", (service, word) => service.post("/lint", drawing(word))],
    ["lint", (service, word) => service.post("/mcp", rpc(drawing(word)), MCP)],
    ["describe", (service, word) => service.post("/describe", drawing(word))],
    ["diff", (service) => service.get(`${FILE}?base=main`)],
    ["badge", (service, word) => service.get(`/badge/a-${word}-green`)],
    ["badge", (service, word) => service.get(`/badge/gh/acme/app/${word}.excalidraw`)],
    ["error-card", (service, word) => service.get(`/gh/acme/app/${word}.excalidraw.svg`, CAMO)],
  ])("work of the kind %s", async (kind, ask) => {
    const { service, objects } = withHelplessWorker();
    const word = unique();
    service.forge.push({ "a.excalidraw": drawing(word) });
    const response = await ask(service, word);
    expect([response.status, (await response.text()).includes('"isError"')]).toEqual([200, false]);
    await vi.waitFor(() => expect(objects.logs).toEqual([{ work: kind, renderedBy: "object" }]));
  });

  test("the unpacking of a drawing and of those that it links to", async () => {
    const { service, objects } = withHelplessWorker();
    service.forge.push({
      "outer.md": obsidianDrawing(["[[inner]]"]) + unique(),
      "inner.md": obsidianDrawing(["[[logo.png]]"]) + unique(),
      "logo.png": greyPng(9),
    });
    const response = await service.get("/gh/acme/app/outer.md.svg");
    expect([warningsOf(response), (await response.text()).includes("image/png")]).toEqual([[], true]);
    await vi.waitFor(() => expect(objects.logs.map(({ work }) => work)).toEqual(["needs", "needs", "render"]));
  });

  test("the renders of a push", async () => {
    const { service, objects } = withHelplessWorker(SECRETS);
    const status = await service.deliver(service.forge.push({ "a.excalidraw": drawing(unique()) }));
    expect(status.files).toMatchObject([{ state: "rendered" }]);
    expect(objects.asked.length).toBeGreaterThan(0);
  });
});

test("an object gives the Worker's own bytes, headers and errors", async () => {
  const scene = JSON.stringify([{ type: "text", text: unique(), fontFamily: "日本" }]);
  const answersOf = async (service) => {
    const response = await service.post("/render.svg", scene);
    const { "x-rendered-by": place, ...headers } = Object.fromEntries(response.headers);
    return [place, headers, await response.text(), await problemOf(service.post("/render.svg?frame=no", scene))];
  };
  const [[place, ...answers], [ownPlace, ...own]] = [
    await answersOf(withObjects().service),
    await answersOf(new Service()),
  ];
  expect([place, ownPlace]).toEqual(["object", "worker"]);
  expect(answers).toEqual(own);
});

test.each([
  ["a small picture", () => drawing(unique())],
  ["one too large to remember", () => sceneWithImage(noisyPng(500), { id: unique() })],
])("%s that twenty data centres want, together or later, is rendered once", async (_, make) => {
  const objects = new Objects();
  const scene = make();
  const ask = async () => (await new Service({ RENDERERS: objects }).post("/render.svg", scene)).text();
  const pictures = [...(await Promise.all(Array.from({ length: 19 }, ask))), await ask()];
  await vi.waitUntil(() => objects.logs.length === 20);
  expect([new Set(pictures).size, new Set(objects.asked).size, objects.renders]).toEqual([1, 1, 1]);
});

test("a cache hit asks no object", async () => {
  const { service, objects } = withObjects();
  const scene = drawing(unique());
  await service.post("/render.svg", scene);
  service.moveToAnotherIsolate();
  const { headers } = await service.post("/render.svg", scene);
  expect([headers.get("X-Cache"), headers.get("X-Rendered-By"), objects.asked.length]).toEqual(["HIT", null, 1]);
});

test("an object that is busy holds up only its own share, and no picture of an error", async () => {
  const { service, objects } = withObjects();
  const stuck = Promise.withResolvers();
  objects.before = (name) => name === objects.asked[0] && stuck.promise;
  let done = 0;
  const renders = Array.from({ length: 24 }, () => service.post("/render.svg", drawing(unique())).then(() => done++));
  await vi.waitUntil(() => objects.asked.length === 24);
  const others = objects.asked.filter((name) => name !== objects.asked[0]).length;
  await vi.waitUntil(() => done === others, { timeout: 30_000 });
  expect(others).toBeGreaterThan(8);
  await service.get(`/${unique()}`, CAMO);
  expect(objects.asked.at(-1)).toBe("urgent-0");
  stuck.resolve();
  await Promise.all(renders);
});

test("a large drawing that waits for its object holds up no other", async () => {
  const { service, objects } = withObjects();
  const stuck = Promise.withResolvers();
  objects.before = () => objects.asked.length === 1 && stuck.promise;
  const slow = service.post("/render.svg", drawing(unique()).padEnd(7_000_000));
  await vi.waitUntil(() => objects.asked.length === 1, { timeout: 30_000 });
  expect((await service.post("/render.svg", drawing(unique()).padEnd(200_000))).status).toBe(200);
  stuck.resolve();
  await slow;
});

test("an object keeps a signed frame's warnings to that frame", async () => {
  const { service } = withObjects(SECRETS);
  const frame = { type: "frame", id: unique(), name: "Open", x: 0, y: 0, width: 99, height: 99 };
  service.forge.isPrivate = true;
  service.forge.push({ "a.excalidraw": JSON.stringify([frame, { type: "secret", x: 900, width: 9, height: 9 }]) });
  const warningsAt = async (path) =>
    warningsOf(await service.get(await signUrl(ORIGIN + path, SECRETS.URL_SIGNING_KEY))).join();
  expect(await warningsAt(FILE)).toContain("secret");
  expect(await warningsAt(`${FILE}?frame=Open`)).not.toContain("secret");
});

test("private drawings have objects of their own", async () => {
  const { service, objects } = withObjects(SECRETS);
  service.forge.isPrivate = true;
  service.forge.push({ "plan.md": obsidianDrawing(["[[inner]]"]) + unique(), "inner.md": obsidianDrawing([]) });
  await service.get(await signUrl(`${ORIGIN}/gh/acme/app/plan.md.svg`, SECRETS.URL_SIGNING_KEY));
  expect(objects.asked).toEqual(Array(3).fill(expect.stringMatching(/^private-/)));
});

test("an object's failure to unpack a linked drawing is not remembered", async () => {
  const { service, objects } = withObjects();
  service.forge.push({
    "outer.md": obsidianDrawing(["[[inner]]"]) + unique(),
    "inner.md": obsidianDrawing(["[[logo.png]]"]) + unique(),
    "logo.png": greyPng(9),
  });
  const failure = Response.json({ code: "internal", message: "Out of order.", headers: {} }, { status: 422 });
  const stubOf = objects.get.bind(objects);
  let calls = 0;
  objects.get = (id) => (++calls === 2 ? { fetch: async () => failure } : stubOf(id));
  expect(await (await service.get("/gh/acme/app/outer.md.svg")).text()).not.toContain("image/png");
  service.wait(61);
  expect(await (await service.get("/gh/acme/app/outer.md.svg")).text()).toContain("image/png");
});

test("an object takes its fonts from KV", async () => {
  const STORE = ownKeySpace(env.STORE);
  const fontManifest = structuredClone(resources.fontManifest);
  const objects = new Objects({ STORE }, { fontManifest });
  await new Service({ RENDERERS: objects }).post("/render.svg", drawing(`ᚠ${unique()}Ж`));
  await vi.waitFor(async () => expect((await STORE.list({ prefix: "font/" })).keys).not.toEqual([]));
});

test("an idle object holds no timer", async () => {
  const pending = new Set();
  for (const [start, stop] of [
    ["setTimeout", "clearTimeout"],
    ["setInterval", "clearInterval"],
  ]) {
    const [realStart, realStop] = [globalThis[start], globalThis[stop]];
    vi.stubGlobal(start, (run, delay) => {
      const timer = realStart(() => {
        if (start === "setTimeout") pending.delete(timer);
        run();
      }, delay);
      pending.add(timer);
      return timer;
    });
    vi.stubGlobal(stop, (timer) => pending.delete(timer) && realStop(timer));
  }
  onTestFinished(() => vi.unstubAllGlobals());
  const { service, objects } = withObjects();
  const scenes = [sceneWithImage(noisyPng(300), { id: unique() }), drawing(unique()), `{${unique()}`];
  await Promise.all(scenes.map((scene) => service.post("/render.svg", scene)));
  while (objects.logs.length < scenes.length) await scheduler.wait(5);
  expect(pending.size).toBe(0);
});

describe("when no object answers", () => {
  test("a restarted one is asked again", async () => {
    const { service, objects } = withHelplessWorker();
    objects.before = () => objects.asked.length === 1 && Promise.reject(FAULTS.restart());
    const { headers } = await service.post("/render.svg", drawing(unique()));
    expect([headers.get("X-Rendered-By"), objects.asked.length]).toEqual(["object", 2]);
  });

  test.each([
    ["restart", 2],
    ["overload", 1],
    ["quota", 1],
  ])("the Worker renders by itself after %s", async (fault, tries) => {
    const { service, objects } = withObjects();
    objects.before = failWith(FAULTS[fault]);
    const response = await service.post("/render.svg", drawing("alone"));
    expect([response.headers.get("X-Rendered-By"), await wordsOf(response)]).toEqual(["worker", "alone"]);
    expect(objects.asked).toHaveLength(tries);
    expect(service.logs[0].tolerated).toEqual({ "render object": String(FAULTS[fault]()) });
  });

  test("or is of another release, whose bytes would be cached under our key", async () => {
    const objects = new Objects({}, { fontManifest: { ...resources.fontManifest, version: "other" } });
    const { headers } = await new Service({ RENDERERS: objects }).post("/render.svg", drawing(unique()));
    expect([headers.get("X-Rendered-By"), objects.renders]).toEqual(["worker", 0]);
  });

  async function afterTwoChanges({ service, objects }) {
    const first = unique();
    service.forge.push({ "a.excalidraw": drawing(first) });
    await service.get(FILE);
    objects.before = failWith(FAULTS.quota);
    for (const word of ["second", "third"]) service.forge.push({ "a.excalidraw": drawing(word) });
    service.wait(61);
    service.moveToAnotherIsolate();
    return first;
  }

  test("the last good picture shows if the Worker cannot render, and the new one once objects are back", async () => {
    const { service, objects } = withHelplessWorker();
    const first = await afterTwoChanges({ service, objects });
    const stale = await service.get(FILE);
    expect([await wordsOf(stale), warningsOf(stale)]).toEqual([first, [expect.stringContaining("last good picture")]]);
    objects.before = () => undefined;
    expect(await wordsOf(service.get(FILE, { "If-None-Match": stale.headers.get("ETag") }))).toBe("third");
  });

  test("the last good picture is never another URL's, nor over two days old", async () => {
    const { service, objects } = withHelplessWorker();
    await afterTwoChanges({ service, objects });
    service.forge.push({ "b.excalidraw": drawing(unique()) });
    expect((await service.get("/gh/acme/app/b.excalidraw.svg")).status).toBe(500);
    expect((await service.get(FILE)).status).toBe(200);
    service.wait(48 * 3600);
    expect((await service.get(FILE)).status).toBe(500);
  });

  test("a diff does not go on showing a side that was deleted", async () => {
    const { service, objects } = withHelplessWorker();
    const { after } = service.forge.push({ "a.excalidraw": drawing(unique()) });
    service.forge.push({ "a.excalidraw": drawing(unique()) }, "topic", { from: after });
    const diff = "/gh/acme/app@topic/a.excalidraw.svg?base=main";
    expect((await service.get(diff)).status).toBe(200);
    objects.before = failWith(FAULTS.quota);
    service.forge.push({ "a.excalidraw": null }, "topic");
    service.wait(400);
    expect((await service.get(diff)).status).toBe(500);
  });

  test("a diff of drawings with many images stays within the free plan's subrequests", async () => {
    const { service, objects } = withObjects(SECRETS);
    objects.before = failWith(FAULTS.quota);
    const cache = await caches.open(service.cacheName);
    const counted = { match: vi.fn((url) => cache.match(url)), put: vi.fn((url, entry) => cache.put(url, entry)) };
    service.options.openCache = async () => counted;
    const images = Object.fromEntries(Array.from({ length: 40 }, (_, index) => [`${index}.png`, greyPng(index)]));
    const version = () => obsidianDrawing(Object.keys(images).map((name) => `[[${name}]]`)) + unique();
    const { after } = service.forge.push({ ...images, "a.md": version() });
    service.forge.push({ "a.md": version() }, "topic", { from: after });
    expect((await service.get("/gh/acme/app@topic/a.md.svg?base=main")).status).toBe(200);
    const calls = counted.match.mock.calls.length + counted.put.mock.calls.length + service.fetches.length;
    expect(calls).toBeLessThanOrEqual(50);
  });

  test("a render that was killed is not tried again for five minutes", async () => {
    const { service, objects } = withObjects();
    const first = await afterTwoChanges({ service, objects });
    // Cloudflare runs no more of a killed request, so here its writes stop after the first.
    const cache = await caches.open(service.cacheName);
    let isKilled = false;
    const put = async (url, response) => {
      if (!isKilled) await cache.put(url, response);
      isKilled ||= url.includes("/attempt/");
    };
    service.options.openCache = async () => ({ match: (url) => cache.match(url), put });
    await service.get(FILE);
    service.moveToAnotherIsolate();
    service.wait(10);
    expect(await wordsOf(service.get(FILE))).toBe(first);
    service.wait(300);
    expect(await wordsOf(service.get(FILE))).toBe("third");
  });

  test("a fault of the drawing is still told, again and again", async () => {
    const { service, objects } = withObjects();
    await afterTwoChanges({ service, objects });
    service.forge.push({ "a.excalidraw": "{" });
    for (let view = 0; view < 2; view++) {
      expect((await problemOf(service.get(FILE))).code).toBe("bad-input");
      service.wait(10);
    }
  });
});

test("wrangler.toml binds real objects, which store nothing and set no alarm", async () => {
  const { headers } = await new Service({ RENDERERS: env.RENDERERS }).get(`/${unique()}`, CAMO);
  expect(headers.get("Content-Type")).toContain("image/svg+xml");
  const kept = await runInDurableObject(env.RENDERERS.getByName("urgent-0"), async (_, { storage }) => [
    (await storage.list()).size,
    await storage.getAlarm(),
  ]);
  expect(kept).toEqual([0, null]);
});

import { expect, test } from "vitest";
import { drawing, wordsOf } from "./support/scenes.ts";
import { problemOf, Service, viaUrl, warningsOf } from "./support/service.ts";

const PATH = "/gh/acme/app/a.excalidraw.svg";

async function viewedOnce(variables, options) {
  const service = new Service(variables, options);
  service.forge.push({ "a.excalidraw": drawing("first") });
  await service.get(PATH);
  return service;
}

test("within a minute a view costs no fetch, whatever its options or isolate", async () => {
  const service = await viewedOnce();
  service.forge.push({ "a.excalidraw": drawing("second") });
  service.wait(59);
  service.moveToAnotherIsolate();
  expect(await wordsOf(service.get(PATH))).toBe("first");
  expect(await wordsOf(service.get(`${PATH}?dark`))).toBe("first");
  expect(service.fetches).toHaveLength(1);
});

test.each([PATH, "/gl/acme/app/a.excalidraw.svg"])("after it, %s is revalidated conditionally", async (path) => {
  const service = await viewedOnce();
  await service.get(path);
  service.wait(61);
  const before = service.fetches.length;
  expect((await service.get(path)).headers.get("X-Cache")).toBe("HIT");
  await service.get(path);
  expect(service.fetches.slice(before).map(({ headers }) => headers.get("If-None-Match"))).toEqual([
    expect.stringMatching(/^W\/"/),
  ]);
  service.forge.push({ "a.excalidraw": drawing("second") });
  service.wait(61);
  expect(await wordsOf(service.get(path))).toBe("second");
});

test.each([
  ["answers 500", () => new Response("", { status: 500 })],
  ["answers 429", () => new Response("", { status: 429 })],
  ["has no quota left", () => new Response("", { status: 403, headers: { "X-RateLimit-Remaining": "0" } })],
  ["drops the connection", () => Promise.reject(new TypeError("Network connection lost."))],
])("when the origin %s, the last good picture is served until it is back", async (_, outage) => {
  const service = await viewedOnce();
  service.forge.outage = outage;
  service.wait(3600);
  const response = await service.get(PATH);
  expect(warningsOf(response)).toEqual([expect.stringContaining("last known version")]);
  expect(await wordsOf(response)).toBe("first");
  expect(await wordsOf(service.get(`${PATH}?scale=2`))).toBe("first");
  expect(service.fetches).toHaveLength(2);

  service.forge.outage = undefined;
  service.wait(61);
  expect(warningsOf(await service.get(PATH))).toEqual([]);
});

test("a slow origin is not waited for, and its answer serves the next view", async () => {
  const service = await viewedOnce();
  const answer = Promise.withResolvers();
  service.forge.outage = () => answer.promise;
  service.wait(61);
  const { response, settle } = await service.begin(PATH);
  expect(await wordsOf(response)).toBe("first");
  answer.resolve(new Response(drawing("late")));
  await settle();
  expect(await wordsOf(service.get(PATH))).toBe("late");
});

test.each([404, 401])("a %i is no outage, and a later outage does not bring the picture back", async (status) => {
  const service = await viewedOnce();
  service.forge.outage = () => new Response("", { status });
  service.wait(61);
  expect((await problemOf(service.get(PATH))).code).toBe(status === 404 ? "source-not-found" : "source-refused");
  service.forge.outage = () => new Response("", { status: 503 });
  service.wait(61);
  expect(await problemOf(service.get(PATH))).toMatchObject({ status: 502, code: "source-unavailable" });
  service.forge.outage = undefined;
  service.wait(11);
  expect(await wordsOf(service.get(PATH))).toBe("first");
});

test("a request that is refused for who it is cannot spoil the last good picture", async () => {
  const service = await viewedOnce();
  service.forge.outage = () => new Response("", { status: 503 });
  service.wait(61);
  expect((await service.get(PATH, { "User-Agent": "excaledge-worker" })).status).toBe(403);
  expect(await wordsOf(service.get(PATH))).toBe("first");
});

test("a file that breaks is an error, not an old picture", async () => {
  const service = await viewedOnce();
  service.forge.push({ "a.excalidraw": "{" });
  service.wait(61);
  expect((await problemOf(service.get(PATH))).code).toBe("bad-input");
});

test("when the cache has lost the bytes and the file has changed, the new picture is filed under the new content", async () => {
  const name = crypto.randomUUID();
  const openCache = async () => {
    const cache = await caches.open(name);
    return {
      match: (url) => cache.match(url),
      put: async (url, body) => url.includes("/input/") || cache.put(url, body),
    };
  };
  const service = await viewedOnce({}, { openCache });
  service.forge.push({ "a.excalidraw": drawing("second") });
  service.moveToAnotherIsolate();
  expect(await wordsOf(service.get(`${PATH}?dark`))).toBe("second");
  expect(await wordsOf(service.post("/render.svg?dark", drawing("first")))).toBe("first");
});

test("an origin that stalls in its headers or its body runs into the time limit", async () => {
  const service = new Service({ LIMIT_FETCH_MILLISECONDS: "50" });
  service.sites = {
    "slow.example.org/headers": ({ signal }) => new Promise((_, reject) => signal.addEventListener("abort", reject)),
    "slow.example.org/body": () =>
      new Response(new ReadableStream({ start: (body) => body.enqueue(new Uint8Array(1)) })),
  };
  for (const place of Object.keys(service.sites)) {
    const problem = await problemOf(service.get(viaUrl(`https://${place}`)));
    expect(problem).toMatchObject({ status: 502, detail: expect.stringContaining("fetchMilliseconds") });
  }
});

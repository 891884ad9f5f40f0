import { describe, expect, test } from "vitest";
import { signUrl } from "../../worker/app.ts";
import { box, drawing, sceneOf } from "./support/scenes.ts";
import { BEARER, ORIGIN, SECRETS, Service, warningsOf } from "./support/service.ts";

const PATH = "/badge/gh/acme/app/docs/flow.excalidraw";
const titleOf = async (response) => /<title>(.*?)<\/title>/s.exec(await (await response).text())[1];
const untitled = async (response) => (await (await response).text()).replace(/<(title|desc)>.*?<\/\1>/gs, "");

function serviceWith(content, variables) {
  const service = new Service(variables);
  service.forge.push({ "docs/flow.excalidraw": content });
  return service;
}

test.each([
  PATH,
  `${PATH}.svg`,
  "/badge/gh/acme/app@main/docs/flow.excalidraw",
  "/badge/gl/acme/app/docs/flow.excalidraw",
])("%s counts the elements that show", async (path) => {
  const service = serviceWith(sceneOf([box("a"), box("b"), box("c", { isDeleted: true })]));
  expect(await titleOf(service.get(path))).toBe("diagram: 2 elements");
});

test.each([
  [0, "0 elements"],
  [1, "1 element"],
  [1200, "1,200 elements"],
])("%i is written as %s", async (length, words) => {
  const service = serviceWith(sceneOf(Array.from({ length }, (_, index) => box(`box-${index}`))));
  expect(await titleOf(service.get(PATH))).toBe(`diagram: ${words}`);
});

test("it takes a ref with slashes, Shields' parameters and a format", async () => {
  const service = serviceWith(sceneOf([box("a")]));
  service.forge.push({ "docs/flow.excalidraw": drawing("two") }, "topic/new");
  const look = "color=pink&style=plastic";
  expect(await (await service.get(`${PATH}?ref=topic/new&label=flow&${look}`)).text()).toBe(
    await (await service.get(`/badge/flow-2_elements-pink?${look}`)).text(),
  );
  expect((await service.get(`${PATH}.png`)).headers.get("Content-Type")).toBe("image/png");
});

test("the drawing's warnings are passed on", async () => {
  const service = serviceWith(sceneOf([box("a"), { type: "hologram", id: "b" }]));
  expect(warningsOf(await service.get(PATH)).join()).toContain("hologram");
});

test("it follows the file as a picture does, and outlives an outage", async () => {
  const service = serviceWith(sceneOf([box("a")]));
  await service.get(PATH);
  service.forge.push({ "docs/flow.excalidraw": drawing("two") });
  const cached = await service.get(PATH);
  expect([cached.headers.get("X-Cache"), service.fetches.length]).toEqual(["HIT", 1]);
  service.wait(61);
  expect(await titleOf(service.get(PATH))).toBe("diagram: 2 elements");
  service.wait(61);
  service.forge.outage = () => new Response("", { status: 500 });
  expect(await titleOf(service.get(PATH))).toBe("diagram: 2 elements");
});

test.each([
  ["", 60, 0],
  ["?cacheSeconds=3600", 3600, 0],
  ["?maxAge=3600", 3600, 0],
  ["?cacheSeconds=5", 60, 0],
  ["?cacheSeconds=99999999999999999999999", 31_536_000, 0],
  ["?cacheSeconds=soon", 60, 1],
])("%s lets clients keep it for %i seconds", async (query, seconds, warnings) => {
  const response = await serviceWith(drawing("a")).get(PATH + query);
  expect(response.headers.get("Cache-Control")).toBe(`public, max-age=${seconds}`);
  expect(warningsOf(response)).toHaveLength(warnings);
});

describe("a broken diagram", () => {
  test.each([
    ["not_found-red", "source-not-found", null, {}],
    ["damaged_file-red", "bad-input", '{"type":"excalidraw","elements":[', {}],
    ["not_a_drawing-red", "not-a-scene", '{"name":"app"}', {}],
    ["file_too_large-red", "input-too-large", drawing("a"), { LIMIT_INPUT_BYTES: "50" }],
    [
      "too_complex-red",
      "limit-exceeded",
      sceneOf([box("a", { width: 9e5, height: 9e5, backgroundColor: "red", fillStyle: "hachure", strokeWidth: 0.1 })]),
      {},
    ],
  ])("is drawn as %s, whatever colour was asked for", async (shown, code, content, variables) => {
    const service = serviceWith(content, variables);
    const response = await service.get(`${PATH}?label=flow&color=green`);
    expect([response.status, response.headers.get("X-Error-Code")]).toEqual([200, code]);
    expect(response.headers.get("Cache-Control")).toBe("no-store");
    expect(await untitled(response)).toBe(await untitled(service.get(`/badge/flow-${shown}`)));
  });

  test("is grey when the fault is the forge's", async () => {
    const service = serviceWith(drawing("a"));
    service.forge.outage = () => new Response("", { status: 500 });
    const expected = await untitled(service.get("/badge/diagram-inaccessible-lightgrey"));
    expect(await untitled(service.get(PATH))).toBe(expected);
  });

  test("has the whole cause as its title", async () => {
    expect(await titleOf(serviceWith(null).get(PATH))).toContain("docs/flow.excalidraw in acme/app was not found");
  });
});

describe("a private diagram", () => {
  const signed = (path) => signUrl(ORIGIN + path, SECRETS.URL_SIGNING_KEY);

  function privateService() {
    const service = serviceWith(drawing("classified"), SECRETS);
    service.forge.isPrivate = true;
    return service;
  }

  test("is counted for a signed URL, which cacheSeconds does not outlast", async () => {
    const response = await privateService().get(`${await signed(PATH)}&cacheSeconds=9999`);
    expect(response.headers.get("Cache-Control")).toBe("private, max-age=60");
    expect(await titleOf(response)).toBe("diagram: 2 elements");
  });

  test("looks absent to anyone else, whatever is cached", async () => {
    const service = privateService();
    const absent = await (await new Service(SECRETS).get(PATH)).text();
    const tag = (await service.get(await signed(PATH))).headers.get("ETag");
    for (const headers of [{}, { "If-None-Match": tag }, BEARER]) {
      expect(await (await service.get(PATH, headers)).text()).toBe(absent);
    }
  });

  test("is not counted for another URL's signature", async () => {
    const { search } = new URL(await signed("/badge/gh/acme/app/other.excalidraw"));
    const response = await privateService().get(PATH + search);
    expect([response.status, response.headers.get("X-Error-Code")]).toEqual([200, "bad-signature"]);
    expect(await titleOf(response.clone())).toMatch(/^diagram: /);
    expect(await response.text()).not.toContain("elements");
  });
});

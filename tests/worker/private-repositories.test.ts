import { describe, expect, test } from "vitest";
import { signUrl } from "../../worker/app.ts";
import { obsidian } from "../support/obsidian.ts";
import { drawing, greyPng, obsidianDrawing, wordsOf } from "./support/scenes.ts";
import { BEARER, ORIGIN, problemOf, SECRETS, Service, viaUrl } from "./support/service.ts";

const PATH = "/gh/acme/app/plan.excalidraw.svg";
const signed = (path, options) => signUrl(ORIGIN + path, SECRETS.URL_SIGNING_KEY, options);
const tokensSent = (service) =>
  service.fetches.filter(({ headers }) => headers.has("Authorization") || headers.has("PRIVATE-TOKEN"));

function privateService(variables = SECRETS) {
  const service = new Service(variables);
  service.forge.isPrivate = true;
  service.forge.push({ "plan.excalidraw": drawing("classified") });
  return service;
}

describe.each([
  [PATH, "api.github.com"],
  ["/gl/acme/app/plan.excalidraw.svg", "gitlab.com"],
  [viaUrl("https://github.com/acme/app/blob/main/plan.excalidraw"), "api.github.com"],
])("%s", (path, tokenHost) => {
  test("shows to a signed URL, privately", async () => {
    const service = privateService();
    const response = await service.get(await signed(path));
    expect(response.headers.get("Cache-Control")).toBe("private, max-age=60");
    expect(await wordsOf(response)).toBe("classified");
    expect(tokensSent(service).map(({ url }) => new URL(url).host)).toEqual([tokenHost]);
    expect(JSON.stringify(service.logs)).not.toContain("plan");
  });

  test("looks absent to anyone else, whatever is cached", async () => {
    const service = privateService();
    const absent = await problemOf(new Service(SECRETS).get(path));
    const tag = (await service.get(await signed(path))).headers.get("ETag");
    service.fetches.length = 0;
    for (const headers of [{}, { "If-None-Match": tag }, BEARER]) {
      expect(await problemOf(service.get(path, headers))).toEqual(absent);
    }
    service.forge.outage = () => new Response("", { status: 500 });
    service.wait(61);
    expect((await service.get(path)).status).toBe(502);
    expect(tokensSent(service)).toEqual([]);
  });
});

test("a guess at private content cannot be confirmed by a cache hit", async () => {
  const service = privateService();
  await service.get(await signed(PATH));
  expect((await service.post("/render.svg", drawing("classified"))).headers.get("X-Cache")).toBe("MISS");
});

test.each([
  ["another file", (url) => url.replace("plan.", "other.")],
  ["another format", (url) => url.replace(".svg", ".png")],
  ["another ref", (url) => `${url}&ref=next`],
  ["a base", (url) => `${url}&base=old`],
  ["the scene embedded", (url) => `${url}&embed`],
  ["an option dropped", (url) => url.replace("padding=4&", "")],
  ["an option repeated in front", (url) => url.replace("?", "?padding=9&")],
  ["the expiry dropped", (url) => url.replace(/exp=\d+&/, "")],
  ["a cut signature", (url) => url.slice(0, -1)],
])("a signature does not cover %s", async (_, change) => {
  const url = await signed(`${PATH}?padding=4`, { expires: new Date("2030-01-01") });
  expect(await problemOf(privateService().get(change(url)))).toMatchObject({ status: 403, code: "bad-signature" });
});

test("a signature survives cache busters, reordering and other escapes", async () => {
  const sig = new URL(await signed("/gh/acme/app@main/plan.excalidraw.svg?dark=1&scale=2")).searchParams.get("sig");
  const url = `/gh/acme/app%40main/plan.excalidraw.svg?v=2&sig=${sig}&scale=2&dark=1`;
  expect(await wordsOf(privateService().get(url))).toBe("classified");
});

test("a signature can expire", async () => {
  const service = privateService();
  const url = await signed(PATH, { expires: new Date(service.time + 10_000) });
  expect((await service.get(url)).status).toBe(200);
  service.wait(11);
  expect((await problemOf(service.get(url))).detail).toMatch(/expired/);
});

test("without a signing key the feature is off, and says so", async () => {
  const problem = await problemOf(privateService({ ...SECRETS, URL_SIGNING_KEY: "" }).get(await signed(PATH)));
  expect(problem).toMatchObject({ status: 501, detail: expect.stringContaining("URL_SIGNING_KEY") });
});

test.each([
  [PATH, "api.github.com/repos/acme/app/contents/plan.excalidraw"],
  ["/gl/acme/app/plan.excalidraw.svg", "gitlab.com/api/v4/projects/acme%2Fapp/repository/files/plan.excalidraw/raw"],
])("the token of %s does not follow a redirect to another host", async (path, place) => {
  const service = privateService();
  service.sites[place] = (request) =>
    tokensSent(service).includes(request)
      ? Response.redirect("https://cdn.example.org/a")
      : new Response("", { status: 404 });
  service.sites["cdn.example.org/a"] = drawing("moved");
  expect(await wordsOf(service.get(await signed(path)))).toBe("moved");
  expect(tokensSent(service).map(({ url }) => url.split(/\/\/|\?/)[1])).toEqual([place]);
});

test("a self-hosted server's token stays on that server", async () => {
  const service = privateService({ ...SECRETS, GITHUB_RAW_URL: "https://git.example.org/raw" });
  service.sites["git.example.org/api/v3/repos/acme/app/contents/plan.excalidraw"] = drawing("hosted");
  expect(await wordsOf(service.get(await signed(PATH)))).toBe("hosted");
  expect(tokensSent(service).map(({ url }) => new URL(url).host)).toEqual(["git.example.org"]);
});

test("private LFS objects and linked images are read, and no other host sees the token", async () => {
  const service = privateService();
  service.sites["files.example.org/b.png"] = greyPng(2);
  service.forge.push({
    "plan.md": obsidianDrawing(["[[a.png]]", "https://files.example.org/b.png"]),
    "a.png": service.forge.pointerTo(greyPng(1)),
  });
  const response = await service.get(await signed("/gh/acme/app/plan.md.svg"));
  const svg = new TextDecoder().decode(await response.arrayBuffer());
  for (const shade of [1, 2]) expect(svg).toContain(greyPng(shade).toString("base64"));
  expect(new Set(tokensSent(service).map(({ url }) => new URL(url).host))).toEqual(new Set(["api.github.com"]));
});

test("a repository that turns private stops showing, also through a later outage", async () => {
  const service = new Service(SECRETS);
  await service.deliver(service.forge.push({ "plan.excalidraw": drawing("was open") }));
  expect(await wordsOf(service.get(PATH))).toBe("was open");
  service.forge.isPrivate = true;
  service.wait(400);
  expect((await service.get(PATH)).status).toBe(404);
  service.forge.outage = () => new Response("", { status: 500 });
  service.wait(61);
  expect((await service.get(PATH)).status).toBe(502);
});

describe("a push to a private repository", () => {
  test("is rendered ahead for signed URLs alone", async () => {
    const service = privateService();
    const push = service.forge.push({ "plan.excalidraw": drawing("newer") });
    await service.deliver(push);
    service.moveToAnotherDataCentre();
    const response = await service.get(await signed(PATH));
    expect([response.headers.get("X-Cache"), await wordsOf(response)]).toEqual(["HIT", "newer"]);
    expect(JSON.stringify(await problemOf(service.get(PATH)))).not.toContain(push.after);
    for (const path of [PATH, PATH.replace("app", `app@${push.after}`)])
      expect((await service.get(path)).status).toBe(404);
  });

  test("has a status that tells strangers nothing", async () => {
    const service = privateService();
    const { url } = await (await service.sendWebhook(service.forge.push({ "merger.excalidraw": "{ oops" }))).json();
    await service.runQueue();
    const open = await (await service.get(url)).json();
    expect(open).toMatchObject({ state: "failed", files: [] });
    expect(JSON.stringify(open)).not.toMatch(/acme|merger|main/);
    for (const response of [service.get(url, BEARER), service.get(await signUrl(url, SECRETS.URL_SIGNING_KEY))]) {
      expect((await (await response).json()).files).toMatchObject([{ path: "merger.excalidraw", state: "failed" }]);
    }
  });

  test("says which token is missing", async () => {
    const service = privateService({ ...SECRETS, GITHUB_TOKEN: undefined });
    const { files } = await service.deliver(service.forge.push({ "plan.excalidraw": drawing("newer") }));
    expect(files[0].error.detail).toContain("GITHUB_TOKEN");
  });
});

describe("a link that is signed for one frame", () => {
  const frame = (name, x) => ({ type: "frame", id: name, name, x, y: 0, width: 200, height: 100 });
  const part = (name, x) => [
    frame(name, x),
    { type: "image", id: `${name}-image`, fileId: `${name}.png`, x, y: 0, width: 20, height: 20, frameId: name },
    { type: "text", id: `${name}-text`, x: x + 30, y: 30, text: "a", fontFamily: `${name}-font`, frameId: name },
    { type: "ellipse", x, y: 0, width: 9, height: 9, link: `ftp://${name}`, strokeColor: `${name}-red`, frameId: name },
  ];
  const PLAN = JSON.stringify([...part("Public", 0), ...part("Secret", 500), { type: "Secret-type" }]);

  async function answerTo(path, content = PLAN, headers = {}) {
    const service = privateService();
    service.forge.push({ "plan.excalidraw": content });
    const response = await service.get(await signed(path), headers);
    return { status: response.status, all: `${[...response.headers]}\n${await response.text()}` };
  }
  const link = encodeURIComponent("https://github.com/acme/app/blob/main/plan.excalidraw");

  test.each([
    `${PATH}?frame=Public`,
    `${PATH}?frame=Public&embed`,
    "/gh/acme/app/plan.excalidraw.pdf?frame=Public",
    `${PATH}?frame=Public&base=main`,
    `/describe?url=${link}&frame=Public`,
  ])("is warned of that frame alone: %s", async (path) => {
    const { status, all } = await answerTo(path);
    expect(status).toBe(200);
    for (const own of ["Public.png", "Public-font", "withheld"]) expect(all).toContain(own);
    expect(all).not.toContain("Secret");
  });

  test.each([
    [422, `${PATH}?frame=Renamed`, PLAN],
    [400, `${PATH}?frame=Public`, '{"elements": [Secret'],
    [422, `${PATH}?frame=Public`, '{"Secret": [{"type": "text"}], "type": "excalidraw"}'],
    [400, "/gh/acme/app/plan.excalidraw.excalidraw?frame=Public&base=main", PLAN],
    [400, `/lint?url=${link}&frame=Public`, PLAN],
    [200, "/badge/gh/acme/app/plan.excalidraw.svg", PLAN],
  ])("gets a %i that names no other part: %s", async (status, path, content) => {
    for (const headers of [{}, { Accept: "image/svg+xml" }]) {
      const answer = await answerTo(path, content, headers);
      expect(answer.status).toBe(status);
      expect(answer.all).not.toContain("Secret");
    }
  });

  test.each([
    ["in another frame", { x: 510, frameId: "Secret" }, false],
    ["cut off by this one", { x: 150, frameId: "Public" }, false],
    ["in this one", { x: 10, frameId: "Public" }, true],
  ])("has a diff that quotes an old text %s: %#", async (_, place, isQuoted) => {
    const version = (fields) =>
      JSON.stringify([frame("Public", 0), frame("Secret", 500), { type: "text", id: "t", y: 30, ...fields }]);
    const service = privateService();
    const { after: base } = service.forge.push({ "plan.excalidraw": version({ text: "key sesame", ...place }) });
    service.forge.push({ "plan.excalidraw": version({ text: "key", x: 10, frameId: "Public" }) });
    const words = await wordsOf(service.get(await signed(`${PATH}?frame=Public&base=${base}`)));
    expect([words.includes("modified"), words.includes("sesame")]).toEqual([true, isQuoted]);
  });

  test.each([
    [200, PLAN.replaceAll('"type":"image"', '"type":"diamond"')],
    [400, PLAN],
  ])("gets a %i from a mask, and not its other frames", async (status, plan) => {
    const answer = await answerTo(`${PATH}?frame=Public`, obsidian(JSON.parse(plan), { settings: { mask: true } }));
    expect([answer.status, answer.all.includes("Secret")]).toEqual([status, false]);
  });

  test("unlike one for the whole drawing, or a public drawing's", async () => {
    expect((await answerTo(PATH)).all).toContain("Secret.png");
    expect((await problemOf(new Service().post("/render.svg?frame=Renamed", PLAN))).detail).toContain("Secret");
  });
});

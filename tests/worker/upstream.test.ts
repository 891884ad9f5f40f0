import { describe, expect, test } from "vitest";
import { signUrl } from "../../worker/signing.ts";
import { GITHUB_PUBLIC_TOKEN, GITHUB_TOKEN } from "./support/forge.ts";
import { drawing, greyPng, obsidianDrawing, wordsOf } from "./support/scenes.ts";
import { ORIGIN, problemOf, SECRETS, Service, viaUrl, warningsOf } from "./support/service.ts";

const pathOf = (name) => `/gh/acme/app/${name}.excalidraw.svg`;
const twenty = (view) => Promise.all(Array.from({ length: 20 }, (_, index) => view(index)));
const tokensSent = (service) => service.fetches.flatMap(({ headers }) => headers.get("Authorization") ?? []);
const slowly = () => new Promise((resolve) => setTimeout(resolve, 60));

function serviceWith(variables, options) {
  const service = new Service(variables, options);
  service.forge.push({ "a.excalidraw": drawing("first"), "b.excalidraw": drawing("other") });
  return service;
}

describe("the public token", () => {
  function limited(variables = { GITHUB_PUBLIC_TOKEN }) {
    const service = serviceWith(variables);
    service.forge.quotas.rawHourly = 0;
    return service;
  }

  test("takes over while the raw host limits us, and revalidates for none of its quota", async () => {
    const service = limited();
    expect(await wordsOf(service.get(pathOf("a")))).toBe("first");
    const { remaining } = service.logs.at(-1).upstream["api.github.com"];
    service.wait(61);
    expect(warningsOf(await service.get(pathOf("a")))).toEqual([]);
    expect(service.logs.at(-1).upstream).toEqual({ "api.github.com": { requests: 2, status: 304, remaining } });
  });

  test("with too much access shows no private file, not even of a repository that was public a moment ago", async () => {
    const service = limited();
    await service.get(pathOf("a"));
    service.forge.isPrivate = true;
    service.fetches.length = 0;
    expect((await service.get(pathOf("b"))).status).toBe(404);
    service.wait(61);
    expect((await service.get(pathOf("a"))).status).toBe(404);
    expect(service.fetches.filter(({ url }) => url.includes("/contents/"))).toEqual([]);
  });

  test.each([
    ["unset", { GITHUB_TOKEN }],
    ["the private token", { GITHUB_TOKEN, GITHUB_PUBLIC_TOKEN: GITHUB_TOKEN }],
  ])("being %s leaves unsigned requests anonymous", async (_, variables) => {
    const service = limited(variables);
    expect([(await service.get(pathOf("a"))).status, tokensSent(service)]).toEqual([502, []]);
  });

  test("being revoked costs no picture", async () => {
    const service = serviceWith({ GITHUB_PUBLIC_TOKEN: "revoked" });
    await service.get(pathOf("a"));
    service.forge.quotas.rawHourly = 0;
    service.wait(61);
    expect(await wordsOf(service.get(pathOf("a")))).toBe("first");
  });
});

describe("twenty views", () => {
  test.each([
    ["429 with seconds", () => [429, { "Retry-After": "300" }]],
    ["429 with a date", (now) => [429, { "Retry-After": new Date(now + 300_000).toUTCString() }]],
    ["503 with seconds", () => [503, { "Retry-After": "300" }]],
    ["a spent quota", (now) => [403, { "X-RateLimit-Remaining": "0", "X-RateLimit-Reset": String(now / 1000 + 300) }]],
  ])("of other files after %s make no request until then, in any isolate", async (_, answer) => {
    const service = serviceWith();
    const [status, headers] = answer(service.time);
    service.forge.outage = () => new Response("", { status, headers });
    await service.get(pathOf("a"));
    service.forge.outage = undefined;
    service.moveToAnotherIsolate();
    service.wait(299);
    await twenty((index) => service.get(pathOf(index)));
    expect(service.fetches).toHaveLength(1);
    service.wait(2);
    expect(await wordsOf(service.get(pathOf("b")))).toBe("other");
  });

  test("of a missing file make one request, and it shows a minute after it comes", async () => {
    const service = serviceWith();
    for (let view = 0; view < 20; view++) expect((await service.get(pathOf("c"))).status).toBe(404);
    expect(service.fetches).toHaveLength(1);
    service.forge.push({ "c.excalidraw": drawing("born") });
    service.wait(60);
    expect(await wordsOf(service.get(pathOf("c")))).toBe("born");
  });

  test("at once make one request when new, and one at expiry, while the rest get the last picture", async () => {
    const service = serviceWith();
    service.forge.delay = slowly;
    expect(new Set(await twenty(() => wordsOf(service.get(pathOf("a")))))).toEqual(new Set(["first"]));
    service.forge.push({ "a.excalidraw": drawing("second") });
    service.wait(61);
    expect(await twenty(() => wordsOf(service.get(pathOf("a"))))).toEqual(expect.arrayContaining(["first", "second"]));
    expect(service.fetches).toHaveLength(2);
  });

  test("of different files stop asking a server that is down", async () => {
    const service = serviceWith();
    service.forge.outage = () => new Response("", { status: 500 });
    for (let view = 0; view < 20; view++) await service.get(pathOf(view));
    expect(service.fetches).toHaveLength(10);
  });
});

test("a push shows a file whose absence is remembered", async () => {
  const service = serviceWith(SECRETS);
  await service.get(pathOf("c"));
  await service.deliver(service.forge.push({ "c.excalidraw": drawing("born") }));
  expect(await wordsOf(service.get(pathOf("c")))).toBe("born");
});

describe("a 403", () => {
  async function afterForbidden(isPrivate, body) {
    const service = serviceWith(SECRETS);
    service.forge.isPrivate = isPrivate;
    const url = isPrivate ? await signUrl(ORIGIN + pathOf("a"), SECRETS.URL_SIGNING_KEY) : pathOf("a");
    await service.get(url);
    service.forge.outage = () => new Response(body, { status: 403 });
    service.wait(61);
    return (await service.get(url)).status;
  }

  test("that is a secondary limit keeps the last good picture", async () => {
    expect(await afterForbidden(true, '{"message":"You have exceeded a secondary rate limit."}')).toBe(200);
    expect(await afterForbidden(false, "Forbidden")).toBe(200);
  });

  test("that takes the token's access away does not", async () => {
    expect(await afterForbidden(true, '{"message":"Resource not accessible by personal access token"}')).toBe(502);
  });
});

describe("an Obsidian drawing with five images", () => {
  const PATH = "/gh/acme/app/notes/plan.md.svg";
  const names = ["a.png", "b.png", "c.png", "d.png", "e.png"];
  const shows = async (service, shade) =>
    (await (await service.get(PATH)).text()).includes(greyPng(shade).toString("base64"));

  async function viewed(variables) {
    const service = new Service(variables);
    const images = names.map((name, index) => [`attachments/${name}`, greyPng(index)]);
    service.forge.push({
      "notes/plan.md": obsidianDrawing(names.map((name) => `[[${name}]]`)),
      ...Object.fromEntries(images),
    });
    await service.get(PATH);
    service.fetches.length = 0;
    return service;
  }

  test("costs one conditional request a minute, and one for each image every ten", async () => {
    const service = await viewed();
    const counts = [];
    for (let minute = 1; minute <= 11; minute++) {
      service.wait(60);
      expect(await shows(service, 4)).toBe(true);
      counts.push(service.logs.at(-1).upstream["raw.githubusercontent.com"].requests);
    }
    expect(counts).toEqual([1, 1, 1, 1, 1, 1, 1, 1, 1, 6, 1]);
    expect(service.fetches.filter(({ headers }) => !headers.has("If-None-Match"))).toEqual([]);
  });

  test("shows a changed image within ten minutes, though the API's quota is spent", async () => {
    const service = await viewed();
    service.forge.quotas.apiHourly.anonymous = 0;
    service.forge.push({ "attachments/c.png": greyPng(99) });
    service.wait(600);
    expect(await shows(service, 99)).toBe(true);
  });

  test("shows a pushed image at once, however late the next view comes", async () => {
    const service = await viewed(SECRETS);
    await service.deliver(service.forge.push({ "attachments/c.png": greyPng(99) }));
    service.wait(400);
    expect(await shows(service, 99)).toBe(true);
  });
});

test("a diff of two drawings with many images stays within 50 subrequests, and is whole by the next view", async () => {
  let cacheCalls = 0;
  const name = crypto.randomUUID();
  const openCache = () => {
    cacheCalls++;
    return caches.open(name);
  };
  const service = new Service(SECRETS, { openCache });
  const names = Array.from({ length: 25 }, (_, index) => `${index}.png`);
  const note = obsidianDrawing(names.map((each) => `[[${each}]]`));
  service.forge.push({ "a.md": note, ...Object.fromEntries(names.map((each, index) => [each, greyPng(index)])) });
  service.forge.push({ "a.md": `${note}\n` }, "next", { from: service.forge.heads.get("main") });
  const warnings = [];
  for (let view = 0; view < 2; view++) {
    [cacheCalls, service.fetches.length] = [0, 0];
    warnings.push(warningsOf(await service.get("/gh/acme/app@next/a.md.svg?base=main")).length);
    expect(cacheCalls + service.fetches.length).toBeLessThanOrEqual(50);
    service.wait(61);
  }
  expect([warnings[0] > 0, warnings[1]]).toEqual([true, 0]);
});

describe("ALLOWED_REPOSITORIES", () => {
  const RAW = "https://raw.githubusercontent.com/other/app/main/a.excalidraw";

  test.each([
    "/gh/other/app/a.excalidraw.svg",
    "/gl/acme-corp/app/a.excalidraw.svg",
    "/gh/other/app/a.excalidraw.svg?base=main",
    "/badge/gh/other/app/a.excalidraw",
    `/page/short-link?url=${RAW}`,
    `/diff.svg?old=${RAW}&new=${RAW}`,
    viaUrl(RAW),
    viaUrl(`${RAW}?token=x`),
    viaUrl(RAW.replace(".com", ".com.")),
    viaUrl("https://raw.githubusercontent.com/acme/..%2Fother/app/main/a?token=x"),
    viaUrl("https://api.github.com/repos/other/app/contents/a"),
    viaUrl("https://api.github.com/repositories/1/contents/a"),
    viaUrl("https://media.githubusercontent.com/media/other/app/main/a"),
    viaUrl("https://gitlab.com/api/v4/projects/other%2Fapp/repository/files/a/raw"),
    viaUrl("https://gitlab.com/other/app/raw/main/a"),
    viaUrl("https://gist.github.com/abc123"),
    viaUrl("https://short.example.org/redirect"),
  ])("keeps %s from reading another", async (path) => {
    const service = new Service({ ALLOWED_REPOSITORIES: "Acme/*, other/docs" });
    service.sites["short.example.org/redirect"] = () => Response.redirect(RAW, 302);
    expect((await service.get(path)).headers.get("X-Error-Code")).toBe("url-refused");
    expect(service.fetches.filter(({ url }) => !url.includes("short.example"))).toEqual([]);
  });

  test("lets its own be read, and refuses the webhooks of others", async () => {
    const service = serviceWith({ ...SECRETS, ALLOWED_REPOSITORIES: "Acme/*" });
    expect(await wordsOf(service.get(pathOf("a")))).toBe("first");
    service.forge.name = "other/app";
    expect(await problemOf(service.sendWebhook(service.forge.push({})))).toMatchObject({ code: "url-refused" });
    expect(service.queue).toEqual([]);
  });
});

test("a URL signed with the previous key works until that is taken away", async () => {
  const url = await signUrl(ORIGIN + pathOf("a"), "old key");
  expect((await serviceWith({ ...SECRETS, URL_SIGNING_KEY_PREVIOUS: "old key" }).get(url)).status).toBe(200);
  expect((await serviceWith(SECRETS).get(url)).status).toBe(403);
});

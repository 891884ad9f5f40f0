import { env } from "cloudflare:workers";
import { deflateSync, gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { box, drawing, imageElement, sceneOf, wordsOf } from "./support/scenes.ts";
import { BEARER, CAMO, problemOf, SECRETS, Service, viaUrl } from "./support/service.ts";

// The service's fetch is a stand-in, so none of these addresses is ever contacted.
const REFUSED = [
  "http://files.example.org/a",
  "ftp://files.example.org/a",
  "file:///etc/hosts",
  "data:application/json,{}",
  "https://user:password@files.example.org/a",
  "https://user@github.com/acme/app/blob/main/a.excalidraw",
  "https://draw.example.com/render.svg",
  "https://DRAW.example.com./health",
  ...[
    ...["localhost", "localhost.", "app.localhost", "intranet", "printer.local", "db.internal", "router.home.arpa"],
    ...["127.0.0.1", "127.1", "2130706433", "0x7f.0.0.1", "0177.0.0.1", "0.0.0.0"],
    ...["10.0.0.1", "172.16.0.1", "192.168.1.1", "169.254.1.1", "100.64.0.1", "224.0.0.1"],
    ...["[::1]", "[::]", "[fe80::1]", "[fd00::1]", "[::ffff:10.0.0.1]", "[::10.0.0.1]", "[64:ff9b::a00:1]"],
  ].map((host) => `https://${host}/a`),
];

const redirect = (location) => () => new Response(null, { status: 302, headers: { Location: location } });

describe("addresses", () => {
  test.each(REFUSED)("%s is refused, directly and as a redirect", async (url) => {
    const service = new Service();
    service.sites["files.example.org/hop"] = redirect(url);
    for (const source of [url, "https://files.example.org/hop"]) {
      expect(await problemOf(service.get(viaUrl(source)))).toMatchObject({ status: 403, code: "url-refused" });
    }
    expect(service.fetches.map((request) => request.url)).toEqual(["https://files.example.org/hop"]);
  });

  test("five redirects are followed, and no more", async () => {
    const service = new Service();
    service.sites["files.example.org/0"] = drawing("arrived");
    for (let hop = 1; hop <= 6; hop++) service.sites[`files.example.org/${hop}`] = redirect(`/${hop - 1}`);
    expect(await wordsOf(service.get(viaUrl("https://files.example.org/5")))).toBe("arrived");
    expect((await problemOf(service.get(viaUrl("https://files.example.org/6")))).detail).toMatch(/"redirects" limit/);
  });

  test.each([
    ["http://wiki.internal:8080/a", 200],
    ["https://cdn.example.net/a", 200],
    ["http://10.0.0.7:81/a", 200],
    ["http://10.0.0.7:82/a", 403],
    ["https://evilexample.net/a", 403],
    ["https://files.example.org/a", 403],
    ["https://draw.example.com/a", 403],
    ["https://github.com/acme/app/blob/main/a", 403],
  ])("with ALLOWED_HOSTS, %s gives %i", async (url, status) => {
    const service = new Service({ ALLOWED_HOSTS: "Wiki.internal, *.example.net,10.0.0.7:81,draw.example.com" });
    service.sites[url.split("//")[1]] = drawing("listed");
    expect((await service.get(viaUrl(url))).status).toBe(status);
  });

  test("a self-hosted forge may be private, which opens its repositories and nothing else on it", async () => {
    const service = new Service({ GITHUB_RAW_URL: "http://git.internal/raw/" });
    service.sites["git.internal/raw/acme/app/main/a.excalidraw"] = drawing("inside");
    expect(await wordsOf(service.get("/gh/acme/app@main/a.excalidraw.svg"))).toBe("inside");
    expect(await wordsOf(service.get(viaUrl("http://git.internal/acme/app/blob/main/a.excalidraw")))).toBe("inside");
    expect((await service.get(viaUrl("http://git.internal/admin"))).status).toBe(403);
  });

  test.each([
    "/gh/acme/app/..%2F..%2F..%2Fuser.svg",
    "/gh/acme/app/a.svg?ref=../../other/repo/main",
    "/gh/acme/..@main/a.svg",
    "/gh/acme%3Fx=/app/a.svg",
    "/gl/acme/app/%0Aa.svg",
  ])("%s cannot steer the forge's URL", async (path) => {
    const service = new Service();
    expect((await service.get(path)).status).toBe(400);
    expect(service.fetches).toEqual([]);
  });

  test("a fetch that comes back under another of the service's names goes no further", async () => {
    const service = new Service();
    service.sites["alias.example.org/render.svg"] = ({ url, headers }) => service.get(url, headers);
    service.sites["files.example.org/a"] = drawing("loop");
    const inner = `https://alias.example.org${viaUrl("https://files.example.org/a")}`;
    expect((await service.get(viaUrl(inner))).status).toBe(502);
    expect(service.fetches).toHaveLength(1);
  });
});

describe("limits", () => {
  function endless(counter) {
    const pull = (body) => {
      counter.bytes += 1000;
      body.enqueue(new Uint8Array(1000));
    };
    return new ReadableStream({ pull }, { highWaterMark: 0 });
  }

  test("an endless upload or download is cut off at the limit", async () => {
    const service = new Service({ LIMIT_INPUT_BYTES: "10000" });
    const counter = { bytes: 0 };
    service.sites["files.example.org/a"] = () => new Response(endless(counter));
    const responses = [
      service.post("/render.svg", endless(counter)),
      service.get(viaUrl("https://files.example.org/a")),
    ];
    for (const response of responses) {
      expect(await problemOf(response)).toMatchObject({ status: 413, detail: expect.stringContaining("inputBytes") });
    }
    expect(counter.bytes).toBeLessThan(25_000);
  });

  test("an announced size over the limit is refused unread", async () => {
    const counter = { bytes: 0 };
    const response = await new Service().post("/render.svg", endless(counter), { "Content-Length": "25000001" });
    expect([response.status, counter.bytes]).toEqual([413, 0]);
  });

  test("compressed inputs count as what they hold", async () => {
    const service = new Service({ LIMIT_INPUT_BYTES: "10000" });
    const padded = drawing("bomb") + " ".repeat(1_000_000);
    expect((await service.post("/render.svg", gzipSync(padded))).status).toBe(413);
    expect((await service.get(`/excalidraw/svg/${deflateSync(padded).toString("base64url")}`)).status).toBe(413);
  });

  test("a variable sets a limit", async () => {
    const problem = await problemOf(
      new Service({ LIMIT_ELEMENTS: 1 }).post("/render.svg", sceneOf([box("a"), box("b")])),
    );
    expect(problem).toMatchObject({ status: 422, detail: expect.stringContaining('"elements" limit') });
  });
});

describe("the rate limit", () => {
  function limiter(most) {
    const counts = new Map();
    const limit = async ({ key }) => ({ success: counts.set(key, (counts.get(key) ?? 0) + 1).get(key) <= most });
    return { limit };
  }
  const from = (address) => ({ "CF-Connecting-IP": address });

  test("counts uncached renders by address, and lets hits and the token's holder through", async () => {
    const service = new Service({ ...SECRETS, RENDER_LIMITER: limiter(1) });
    const statusOf = async (word, headers) => (await service.post("/render.svg", drawing(word), headers)).status;
    expect(await statusOf("a", from("2001:db8::1"))).toBe(200);
    const refused = await service.post("/render.svg", drawing("b"), from("2001:db8:0:0:5::2"));
    expect([refused.status, refused.headers.get("Retry-After")]).toEqual([429, "60"]);
    expect(await statusOf("a", from("2001:db8::1"))).toBe(200);
    expect(await statusOf("b", from("2001:db8:0:1::1"))).toBe(200);
    expect(await statusOf("c", { ...from("2001:db8::1"), ...BEARER })).toBe(200);
  });

  test("counts a fetch and its render as one, and comes before the fetch", async () => {
    const service = new Service({ RENDER_LIMITER: limiter(1) });
    service.forge.push({ a: drawing("a"), b: drawing("b") });
    expect((await service.get("/gh/acme/app/a.svg")).status).toBe(200);
    expect((await service.get("/gh/acme/app/b.svg")).status).toBe(429);
    expect(service.fetches).toHaveLength(1);
  });

  test("counts GitHub's proxy by picture, under a ceiling", async () => {
    const service = new Service({ RENDER_LIMITER: limiter(1), PROXY_LIMITER: limiter(2) });
    service.forge.push({ a: drawing("a"), b: drawing("b"), c: drawing("c") });
    const codes = [];
    for (const path of ["a.svg", "a.svg?dark", "b.svg", "c.svg"]) {
      codes.push((await service.get(`/gh/acme/app/${path}`, CAMO)).headers.get("X-Error-Code"));
    }
    expect(codes).toEqual([null, "rate-limited", null, "rate-limited"]);
  });

  test("can be switched off, and a broken limiter fails no render", async () => {
    const broken = { limit: () => Promise.reject(new Error("down")) };
    for (const variables of [{ RENDER_LIMITER: limiter(0), RATE_LIMIT: "off" }, { RENDER_LIMITER: broken }]) {
      expect((await new Service(variables).post("/render.svg", drawing("a"))).status).toBe(200);
    }
  });

  test("the binding of wrangler.toml lets 600 through", async () => {
    const service = new Service({ RENDER_LIMITER: env.RENDER_LIMITER });
    const headers = from(crypto.randomUUID());
    let passed = 0;
    // A new minute may begin on the way.
    while (passed <= 1200 && (await service.post("/render.svg", "{", headers)).status !== 429) passed++;
    expect(passed).toBeGreaterThanOrEqual(600);
    expect(passed).toBeLessThanOrEqual(1200);
  });
});

describe("responses", () => {
  test("every kind carries the security headers, open CORS and a Cache-Control", async () => {
    const service = new Service();
    const responses = await Promise.all([
      service.post("/render.svg", drawing("a")),
      service.post("/excalidraw/svg", "{"),
      service.get("/render.svg", CAMO),
      ...["/health", "/openapi.json", "/nowhere", "/health?sig=0"].map((path) => service.get(path)),
    ]);
    for (const { headers } of responses) {
      expect(headers.get("Content-Security-Policy")).toMatch(/^default-src 'none'; img-src data:; font-src data:;/);
      expect(headers.get("X-Content-Type-Options")).toBe("nosniff");
      expect(headers.get("Access-Control-Allow-Origin")).toBe("*");
      expect(headers.get("Cache-Control")).toMatch(/no-store|max-age/);
    }
  });

  test("nothing in a scene becomes script or an outside reference", async () => {
    const markup = '"><script>alert(1)</script><image href="https://evil.example/x"/>';
    const paint = "url(https://evil.example/paint)";
    const scene = sceneOf(
      [
        box(markup, { strokeColor: markup, backgroundColor: paint, link: "javascript:alert(1)" }),
        { id: "text", type: "text", x: 0, y: 0, text: markup, fontFamily: markup },
        { id: "frame", type: "frame", x: 0, y: 200, width: 900, height: 50, name: markup },
        imageElement("outside"),
      ],
      { outside: { mimeType: markup, dataURL: "https://evil.example/photo.png" } },
    );
    const service = new Service();
    const response = await service.post("/render.svg", scene);
    const tags = new TextDecoder().decode(await response.arrayBuffer()).match(/<[^>]*>/g);
    expect(tags[0]).toMatch(/^<svg/);
    expect(tags.filter((tag) => /script|evil\.example/.test(tag))).toEqual([]);
    expect(service.fetches).toEqual([]);
  });

  test("a preflight allows what it asks for", async () => {
    const headers = { "Access-Control-Request-Headers": "authorization,content-type" };
    const response = await new Service().request("/render.svg", { method: "OPTIONS", headers });
    expect(response.status).toBe(204);
    expect(response.headers.get("Access-Control-Allow-Headers")).toBe("authorization,content-type");
    expect(response.headers.get("Access-Control-Allow-Origin")).toBe("*");
  });

  test("each request writes one log line, without its path's or query's secrets", async () => {
    const service = new Service(SECRETS);
    service.sites["files.example.org/hidden"] = drawing("a");
    const encoded = deflateSync(drawing("b")).toString("base64url");
    await service.get(viaUrl("https://files.example.org/hidden?token=hidden"), BEARER);
    await service.get(`/excalidraw/svg/${encoded}`);
    await service.get("/gh/acme/app/a.svg?sig=hidden");
    expect(service.logs).toMatchObject([
      { method: "GET", status: 200, cache: "MISS", source: "files.example.org", bytes: expect.any(Number) },
      { route: "/excalidraw/:format/:data", status: 200, milliseconds: expect.any(Number) },
      { status: 403, error: "bad-signature" },
    ]);
    for (const secret of ["hidden", encoded, SECRETS.API_TOKEN])
      expect(JSON.stringify(service.logs)).not.toContain(secret);
  });
});

import { Client, StreamableHTTPClientTransport } from "@modelcontextprotocol/client";
import * as v from "valibot";
import { describe, expect, test } from "vitest";
import { signUrl } from "../../worker/app.ts";
import { DESCRIBE_RESULT, LINT_RESULT } from "../../worker/openapi/inspect.ts";
import { drawing } from "./support/scenes.ts";
import { ORIGIN, problemOf, SECRETS, Service } from "./support/service.ts";

const box = (id, x) => ({ type: "rectangle", id, x, y: 0, width: 100, height: 60, label: id });
const FAULTY = [box("A", 0), box("B", 80), box("C", 400), { type: "arrow", start: "B", end: "C" }];
const PLAN = "https://github.com/acme/app/blob/main/plan.excalidraw";

function serviceWith(content, variables) {
  const service = new Service(variables);
  service.forge.push({ "plan.excalidraw": content });
  return service;
}

describe.each([
  ["/lint", LINT_RESULT, { findings: [{ rule: "shape-overlap", elements: ["B", "A"] }] }],
  ["/describe", DESCRIBE_RESULT, { summary: "B → C. A." }],
])("%s", (path, schema, expected) => {
  test("answers an upload and a URL alike, as OpenAPI says, from one cache", async () => {
    const service = serviceWith(JSON.stringify(FAULTY));
    const [posted, fetched] = [
      await service.post(path, JSON.stringify(FAULTY)),
      await service.get(`${path}?url=${PLAN}`),
    ];
    expect([posted, fetched].map(({ headers }) => headers.get("X-Cache"))).toEqual(["MISS", "HIT"]);
    expect(v.parse(schema, await posted.json())).toMatchObject(expected);
    expect(await fetched.json()).toMatchObject(expected);
  });

  test("needs a signature for a private file", async () => {
    const service = serviceWith(drawing("classified"), SECRETS);
    service.forge.isPrivate = true;
    const url = `${ORIGIN}${path}?url=${PLAN}`;
    expect((await service.get(url)).status).toBe(404);
    expect((await service.get(await signUrl(url, SECRETS.URL_SIGNING_KEY))).status).toBe(200);
  });
});

test("the options are checked and used", async () => {
  const post = (path) => new Service().post(path, JSON.stringify(FAULTY));
  expect((await (await post("/lint?ignore=small-text,shape-overlap")).json()).findings).toEqual([]);
  expect(await problemOf(post("/lint?ignore=all"))).toMatchObject({ status: 400, code: "bad-option" });
  expect(await problemOf(post("/describe?frame=none"))).toMatchObject({ code: "unknown-frame" });
});

test("a badge says no more than its title, and an error picture is described", async () => {
  const svgOf = async (path) => (await new Service().get(path, { Accept: "image/svg+xml" })).text();
  expect(await svgOf("/badge/build-passing-green")).not.toContain("<desc>");
  expect(await svgOf("/gh/acme/app/none.svg")).toMatch(/<desc>[^<]*none/);
});

describe("/mcp, with the SDK's own client", () => {
  async function connect(service, { url = `${ORIGIN}/mcp`, ...options } = {}) {
    const client = new Client({ name: "test", version: "1" }, options);
    const fetch = (address, init) => service.request(String(address), init);
    await client.connect(new StreamableHTTPClientTransport(new URL(url), { fetch }));
    return { client, call: (name, given) => client.callTool({ name, arguments: given }) };
  }
  const failure = (words) => ({ isError: true, content: [{ text: expect.stringContaining(words) }] });

  test.each([
    ["legacy", {}],
    ["modern", { versionNegotiation: { mode: "auto" } }],
  ])("serves the four tools to a %s client", async (era, options) => {
    const { client, call } = await connect(serviceWith(JSON.stringify(FAULTY)), options);
    expect(client.getProtocolEra()).toBe(era);
    const [render] = (await client.listTools()).tools;
    expect(["url", "path", "save"].map((name) => name in render.inputSchema.properties)).toEqual([true, false, false]);
    expect((await call("render", { scene: FAULTY })).content).toMatchObject([
      { type: "image", mimeType: "image/png", data: expect.stringMatching(/^iVBOR/) },
      { text: expect.stringContaining("shape-overlap") },
    ]);
    expect((await call("lint", { url: PLAN })).structuredContent.findings).toHaveLength(1);
    expect((await call("describe", { url: PLAN })).content[0].text).toContain("B → C");
    expect((await call("diff", { oldUrl: PLAN, scene: FAULTY.slice(0, 3) })).content[1].text).toContain("1 removed");
  });

  test("no tool's schema has propertyNames, which Gemini refuses, and a scene may still be an object", async () => {
    const { client, call } = await connect(new Service());
    expect(JSON.stringify(await client.listTools())).not.toContain("propertyNames");
    const scene = { type: "excalidraw", elements: FAULTY };
    expect((await call("describe", { scene })).structuredContent).toMatchObject({ summary: "B → C. A.", warnings: [] });
  });

  const heap = (count, idOf) =>
    Array.from({ length: count }, (_, at) => ({ ...box(`box ${at}`, 70 * at), id: idOf(at) }));
  const chain = (count) => [
    ...heap(count, (at) => `n${at}`),
    ...heap(count - 1, String).map((_, at) => ({ type: "arrow", start: `n${at}`, end: `n${at + 1}` })),
  ];
  test.each([
    ["lint", "many findings", chain(300)],
    ["lint", "long ids", heap(40, (at) => `${at}`.padEnd(20_000, "x"))],
    ["render", "long ids", heap(40, (at) => `${at}`.padEnd(20_000, "x"))],
    ["describe", "many shapes", chain(600)],
    ["describe", "one long text", [{ type: "text", x: 0, y: 0, text: "long words here\n".repeat(2500) }]],
  ])("%s of %s stays small, and says what it left out", async (tool, _, scene) => {
    const { call } = await connect(new Service());
    const { content, structuredContent, isError } = await call(tool, { scene });
    expect(isError).toBeFalsy();
    for (const told of [content.at(-1).text, ...(structuredContent ? [JSON.stringify(structuredContent)] : [])]) {
      expect(told.length).toBeLessThan(32_000);
      expect(told).toContain("left out");
      expect(told).not.toContain("No findings");
    }
    expect(structuredContent?.findings?.length ?? 0).toBeLessThanOrEqual(30);
  });

  test.each([
    [undefined, "https://any.example.org", true],
    ["https://App.example.org:443/, http://localhost:6274", "https://app.example.org", true],
    ["https://app.example.org, http://localhost:6274", "http://localhost:6274", true],
    ["chrome-extension://abc", "chrome-extension://abc", true],
    ["*", "https://any.example.org", true],
    ["https://app.example.org", undefined, true],
    ["https://app.example.org", "https://app.example.org.example.net", false],
    ["https://app.example.org", "http://app.example.org", false],
    ["https://app.example.org", ORIGIN, false],
    ["chrome-extension://abc", "null", false],
  ])("with ALLOWED_ORIGINS=%s, a call and its preflight from %s pass: %s", async (ALLOWED_ORIGINS, Origin, passes) => {
    const service = new Service({ ALLOWED_ORIGINS });
    const headers = {
      "Content-Type": "application/json",
      Accept: "application/json, text/event-stream",
      ...(Origin && { Origin }),
    };
    const answers = [
      await service.post("/mcp", '{"jsonrpc":"2.0","id":1,"method":"tools/list"}', headers),
      await service.request("/mcp", { method: "OPTIONS", headers }),
      await service.request("/render.svg", { method: "OPTIONS", headers }),
    ];
    expect(answers.map(({ status }) => status)).toEqual(passes ? [200, 204, 204] : [403, 403, 204]);
  });

  test.each(["app.example.org", "https://app.example.org/page", "https://*.example.org"])(
    "%s in ALLOWED_ORIGINS is refused by name",
    async (ALLOWED_ORIGINS) => {
      expect(await problemOf(new Service({ ALLOWED_ORIGINS }).get("/health"))).toMatchObject({
        code: "misconfigured",
        detail: expect.stringContaining("ALLOWED_ORIGINS"),
      });
    },
  );

  test("keeps to the service's address rules and limits", async () => {
    const limiter = { success: true, limit: async () => ({ success: limiter.success }) };
    const service = new Service({ RENDER_LIMITER: limiter, ALLOWED_HOSTS: "files.example.org" });
    const { call } = await connect(service);
    expect(await call("lint", { url: "https://other.example.org/a.json" })).toMatchObject(failure("other.example.org"));
    expect(service.fetches).toEqual([]);
    limiter.success = false;
    expect(await call("lint", { scene: FAULTY })).toMatchObject(failure("Try again in a minute"));
    const batch = service.post("/mcp", "[{}, {}]", { "Content-Type": "application/json" });
    expect(await problemOf(batch)).toMatchObject({ status: 400, detail: expect.stringContaining("batch") });
  });

  test("reads no private file, even at a signed address", async () => {
    const service = serviceWith(drawing("classified"), SECRETS);
    service.forge.isPrivate = true;
    const { call } = await connect(service, { url: await signUrl(`${ORIGIN}/mcp`, SECRETS.URL_SIGNING_KEY) });
    const result = await call("describe", { url: PLAN });
    expect([result.isError, JSON.stringify(result).includes("classified")]).toEqual([true, false]);
  });
});

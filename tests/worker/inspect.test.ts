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

import { readdirSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { expect, onTestFinished, test, vi } from "vitest";
import { serve, startNodeServer } from "../../worker/support/dev-server.ts";
import { box, drawing, sceneOf, wordsOf } from "../../worker/support/scenes.ts";
import { workspace } from "../cli/support.ts";

const SECRETS = { API_TOKEN: "token", WEBHOOK_SECRET: "secret" };
const BEARER = { Authorization: "Bearer token" };
const PATIENTLY = { timeout: 30_000, interval: 50 };

async function started(variables, flags) {
  const server = await startNodeServer(variables, flags);
  onTestFinished(() => server.stop());
  return { ...server, post: (path, body, headers) => fetch(server.url + path, { method: "POST", body, headers }) };
}

async function standIn(answer) {
  const site = await serve(answer);
  onTestFinished(site.stop);
  return site;
}

test("it listens on loopback alone, and ends with status 0", async () => {
  const server = await started();
  expect([new URL(server.url).hostname, await server.stop()]).toEqual(["127.0.0.1", 0]);
});

test("/mcp admits the server's own origin, and no name that only resolves to it", async () => {
  // `fetch` would not send another Host.
  const statusOf = (server, host, Origin) =>
    new Promise((resolve, reject) => {
      const headers = { Host: host, "Content-Type": "application/json", ...(Origin && { Origin }) };
      headers.Accept = "application/json, text/event-stream";
      request(`${server.url}/mcp`, { method: "POST", headers }, (answer) => resolve(answer.resume().statusCode))
        .on("error", reject)
        .end('{"jsonrpc":"2.0","id":1,"method":"tools/list"}');
    });
  const server = await started();
  const { host, port } = new URL(server.url);
  for (const [asked, origin, status] of [
    [host, undefined, 200],
    [host, server.url, 200],
    [`localhost:${port}`, `http://localhost:${port}`, 200],
    [`[::1]:${port}`, `http://[::1]:${port}`, 200],
    [host, "http://127.0.0.1:1", 403],
    [host, "https://other.example.org", 403],
    [`rebound.example.org:${port}`, `http://rebound.example.org:${port}`, 403],
  ]) {
    expect([origin, await statusOf(server, asked, origin)]).toEqual([origin, status]);
  }
  const open = await started({ ALLOWED_ORIGINS: "https://other.example.org" });
  expect(await statusOf(open, host, "https://other.example.org")).toBe(200);
});

test("a stored scene and a job that was under way survive kill -9", async () => {
  const results = [];
  const site = await standIn(async (request) => {
    results.push(await request.json());
    return results.length === 1 ? new Promise(() => {}) : new Response();
  });
  const data = workspace({}).path("data");
  const start = () => started({ ...SECRETS, ALLOWED_HOSTS: new URL(site.url).host }, ["--data", data]);
  const first = await start();
  const { id } = await (await first.post("/scenes", drawing("kept"), BEARER)).json();
  await first.post("/webhooks/render", JSON.stringify({ scene: drawing("job"), callback: site.url }), BEARER);
  await vi.waitUntil(() => results.length === 1, PATIENTLY);
  await expect(start()).rejects.toThrow("Another server is using");
  await first.stop("SIGKILL");

  const second = await start();
  expect(await wordsOf(fetch(`${second.url}/s/${id}.svg`))).toBe("kept");
  await vi.waitUntil(() => readdirSync(`${data}/jobs`).length === 0, PATIENTLY);
  expect(results).toMatchObject([{ state: "rendered" }, { state: "rendered", id: results[0].id }]);
});

test("a server whose folder another has taken over ends", async () => {
  const data = workspace({}).path("data");
  const server = await started({}, ["--data", data]);
  writeFileSync(`${data}/server.pid`, "1 successor");
  await vi.waitUntil(() => server.output().includes("has taken over"), PATIENTLY);
  // Signal 0 only waits for the end.
  expect(await server.stop(0)).toBe(1);
});

test("/health answers during a heavy render, which is stopped, and its thread replaced", async () => {
  const limits = { LIMIT_PAINTED_PIXELS: 1e13, LIMIT_OUTPUT_PIXELS: 1e10 };
  const server = await started({ ...limits, RENDER_THREADS: 1, RENDER_MILLISECONDS: 5000 });
  const blot = (index) =>
    box(`${index}`, { type: "ellipse", x: index, width: 30_000, height: 30_000, backgroundColor: "#ff000080" });
  const order = [];
  const runaway = server
    .post("/render.png", sceneOf(Array.from({ length: 500 }, (_, index) => blot(index))))
    .finally(() => order.push("render"));
  for (let turn = 0; turn < 5; turn++) {
    await new Promise((resolve) => setTimeout(resolve, 200));
    order.push((await fetch(`${server.url}/health`)).status);
  }
  expect(await (await runaway).json()).toMatchObject({
    code: "limit-exceeded",
    detail: expect.stringContaining("RENDER_MILLISECONDS"),
  });
  expect(order).toEqual([200, 200, 200, 200, 200, "render"]);
  expect(await wordsOf(server.post("/render.svg", drawing("next")))).toBe("next");
});

test.each([
  [{}, [200, 429]],
  [{ TRUSTED_PROXIES: "127.0.0.0/8" }, [200, 200]],
])("with %j, two forwarded clients at a limit of one get %j", async (variables, statuses) => {
  const server = await started({ ...variables, RATE_LIMIT_PER_MINUTE: 1 });
  const statusFor = async (client) =>
    (await server.post("/render.svg", drawing(client), { "X-Forwarded-For": client, "CF-Connecting-IP": client }))
      .status;
  expect([await statusFor("192.0.2.1"), await statusFor("192.0.2.2")]).toEqual(statuses);
});

test.each([
  [{ LIMIT_ELEMENTS: "many" }, [], "LIMIT_ELEMENTS takes a whole number"],
  [{ TRUSTED_PROXIES: "nginx" }, [], "TRUSTED_PROXIES takes"],
  [{}, ["--port", "http"], "--port takes"],
])("%j %j stops the start", async (variables, flags, message) => {
  await expect(startNodeServer(variables, flags)).rejects.toThrow(message);
});

test("the doctor says how to mend what it finds", async () => {
  const examine = async (url, env) => workspace({}).run(["doctor", url], { env });
  const forge = await standIn(() => new Response("Bad credentials", { status: 401 }));
  const server = await started({
    API_TOKEN: "token",
    GITHUB_PUBLIC_TOKEN: "revoked",
    GITHUB_API_URL: forge.url,
    CACHE_MEGABYTES: 0,
  });
  const { status, stdout } = await examine(server.url, { API_TOKEN: "token" });
  expect([status, String(stdout)]).toEqual([
    1,
    expect.stringMatching(
      /failed +shared cache.*\n.*CACHE_MEGABYTES.*failed +GITHUB_PUBLIC_TOKEN: .*401.\n +Make a new token/s,
    ),
  ]);
  expect(String((await examine(server.url, { API_TOKEN: "wrong" })).stdout)).toContain(
    "Set API_TOKEN and WEBHOOK_SECRET here",
  );

  const freePlan = await standIn(({ method, url }) =>
    method === "GET" ? fetch(server.url + new URL(url).pathname) : new Response("error code: 1102", { status: 503 }),
  );
  expect(String((await examine(freePlan.url)).stdout)).toContain("paid plan");
  freePlan.stop();
  expect(String((await examine(freePlan.url)).stdout)).toMatch(/^failed +service: It could not be reached/);
});

import { createRequire } from "node:module";
import { sign, verify } from "@octokit/webhooks-methods";
import { PNG } from "pngjs";
import { remarkKroki } from "remark-kroki";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { serve, startDevServer } from "../support/dev-server.ts";
import { Forge } from "../support/forge.ts";
import { box, drawing, noisyPng, sceneOf, sceneWithImage, wordsIn, wordsOf } from "../support/scenes.ts";

const WEBHOOK_SECRET = "webhook-secret-for-tests";
const API_TOKEN = "api-token-for-tests";
const PATIENTLY = { timeout: 60_000, interval: 100 };

const forge = new Forge();
const callbacks = [];
let standIn: Awaited<ReturnType<typeof serve>>;
let worker: Awaited<ReturnType<typeof startDevServer>>;

beforeAll(async () => {
  standIn = await serve(async (request) => {
    if (request.method !== "POST") return forge.answer(request);
    callbacks.push({ signature: request.headers.get("X-Excaledge-Signature-256"), body: await request.text() });
    return new Response(null, { status: callbacks.length === 1 ? 503 : 204 });
  });
  worker = await startDevServer({
    ...{ WEBHOOK_SECRET, API_TOKEN, REVALIDATE_SECONDS: 1, ALLOWED_HOSTS: new URL(standIn.url).host },
    ...{ GITHUB_RAW_URL: `${standIn.url}/raw`, GITHUB_API_URL: `${standIn.url}/api`, GITLAB_URL: standIn.url },
  });
});

afterAll(async () => {
  await worker?.stop();
  standIn?.stop();
});

const post = (path, body, headers) => fetch(worker.url + path, { method: "POST", body, headers });

async function finished(accepted) {
  expect(accepted.status).toBe(202);
  const { url } = await accepted.json();
  await vi.waitUntil(async () => (await (await fetch(url)).json()).state === "done", PATIENTLY);
}

test("a README's picture follows a push before GitHub's own URL does, and outlives an outage", async () => {
  const view = async () => {
    const headers = { "User-Agent": "github-camo (4b1d8a2c)" };
    const response = await fetch(`${worker.url}/gh/acme/app/docs/flow.excalidraw.svg?theme=dark`, { headers });
    const [cache, warnings] = ["X-Cache", "X-Render-Warnings"].map((name) => response.headers.get(name));
    return { cache, warnings, words: await wordsOf(response) };
  };
  await post("/render.svg", drawing("warm"));
  forge.push({ "docs/flow.excalidraw": drawing("before") });
  expect(await view()).toMatchObject({ cache: "MISS", words: "before" });
  expect(await view()).toMatchObject({ cache: "HIT", words: "before" });

  forge.lags = true;
  const body = JSON.stringify(forge.push({ "docs/flow.excalidraw": drawing("after") }));
  const headers = { "X-GitHub-Event": "push", "X-Hub-Signature-256": await sign(WEBHOOK_SECRET, body) };
  await finished(await post("/webhooks/github", body, headers));
  expect(await view()).toEqual({ cache: "HIT", words: "after", warnings: null });
  expect(await wordsOf(fetch(`${standIn.url}/raw/acme/app/main/docs/flow.excalidraw`))).toBe(drawing("before"));

  forge.outage = () => new Response("Unicorn!", { status: 503 });
  await vi.waitUntil(async () => (await view()).warnings, PATIENTLY);
  expect(await view()).toEqual({ cache: "HIT", words: "after", warnings: expect.stringContaining("last known") });
  forge.outage = undefined;
});

test("the queue retries a render job whose callback failed", async () => {
  const job = JSON.stringify({ scene: drawing("job"), options: { format: "svg" }, callback: `${standIn.url}/done` });
  await finished(await post("/webhooks/render", job, { Authorization: `Bearer ${API_TOKEN}` }));
  expect(callbacks).toHaveLength(2);
  expect(await verify(WEBHOOK_SECRET, callbacks[1].body, callbacks[1].signature)).toBe(true);
  expect(wordsIn(Buffer.from(JSON.parse(callbacks[1].body).body, "base64").toString())).toBe("job");
});

describe("Kroki's clients, with only the server changed", () => {
  const require = createRequire(import.meta.url);
  const long = sceneOf([
    ...JSON.parse(drawing("long")).elements,
    box("noise", { customData: noisyPng(50).toString("hex") }),
  ]);

  function convert(scene, attributes) {
    const asciidoctor = require("@asciidoctor/core")();
    const registry = require("asciidoctor-kroki").register(asciidoctor.Extensions.create());
    return asciidoctor.convert(`[excalidraw${attributes}]\n....\n${scene}\n....`, {
      ...{ safe: "safe", extension_registry: registry },
      attributes: { "kroki-server-url": worker.url, "allow-uri-read": "" },
    });
  }

  test("asciidoctor-kroki links to a picture, with options", async () => {
    const [, source] = /<img src="([^"]+)"/.exec(convert(drawing("linked"), ",format=png,padding=0"));
    const picture = PNG.sync.read(Buffer.from(await (await fetch(source)).arrayBuffer()));
    expect([picture.width, picture.height]).toEqual([200, 80]);
  });

  test.each([
    ["short", drawing("short")],
    ["long", long],
  ])("asciidoctor-kroki fetches a %s drawing itself", (word, scene) => {
    const { KrokiClient, KrokiDiagram } = require("../../../node_modules/asciidoctor-kroki/src/kroki-client.js");
    const http = require("../../../node_modules/asciidoctor-kroki/src/http/node-http.js");
    const document = require("@asciidoctor/core")().load("", { attributes: { "kroki-server-url": worker.url } });
    const diagram = new KrokiDiagram("excalidraw", "svg", scene, {});
    expect(diagram.getDiagramUri(worker.url).length > 4000).toBe(word === "long");
    expect(wordsIn(new KrokiClient(document, http).getTextContent(diagram))).toBe(word);
  });

  test("remark-kroki embeds the picture, or our message", async () => {
    const complaints = vi.spyOn(console, "error").mockImplementation(() => {});
    const block = (value) => ({ type: "code", lang: "kroki", meta: "type=excalidraw", value });
    const tree = { type: "root", children: [block(drawing("remarked")), block("{")] };
    await remarkKroki({ server: worker.url })(tree);
    const [good, bad] = tree.children.map((node) =>
      Buffer.from(node.children[0].url.split(",")[1], "base64").toString(),
    );
    expect(wordsIn(good)).toBe("remarked");
    expect(bad).toMatch(/Error 400: .*JSON/);
    complaints.mockRestore();
  });
});

test("50 requests at a time, good and bad mixed, give no wrong picture and no 500", async () => {
  forge.lags = false;
  forge.push(Object.fromEntries([0, 1, 2, 3, 4].map((n) => [`load/${n}`, drawing(`file${n}`)])), "load");
  const photo = noisyPng(300);
  const widthOfPng = async (response) => PNG.sync.read(Buffer.from(await response.arrayBuffer())).width;
  const pdfWidth = async (response) =>
    (await response.text()).startsWith("%PDF-") && Number(response.headers.get("X-Render-Width"));
  const codeOf = async (response) => (await response.json()).code;
  const wide = (n) => sceneOf([box("a", { width: 100 + n })]);
  const kinds = [
    (n) => [post("/render.svg", drawing(`word${n}`)), wordsOf, `word${n}`],
    (n) => [
      post("/render.svg", drawing(`日本${n % 3}`)),
      async (r) => (await wordsOf(r)).replaceAll(" ", ""),
      `日本${n % 3}`,
    ],
    (n) => [post("/render.png", wide(n)), widthOfPng, 120 + n],
    (n) => [post("/render.pdf", wide(n)), pdfWidth, 120 + n],
    (n) => [post("/render.png", sceneWithImage(photo, { width: 40 + n })), widthOfPng, 60 + n],
    (n) => [fetch(`${worker.url}/gh/acme/app@load/load/${n % 5}.svg`), wordsOf, `file${n % 5}`],
    (n) => [post("/render.svg", `{"broken":${n}`), codeOf, "bad-input"],
    (n) => [post(`/render.png?frame=${n}`, wide(n)), codeOf, "unknown-frame"],
    (n) => [fetch(`${worker.url}/gh/acme/app@load/missing${n}.svg`), codeOf, "source-not-found"],
  ];
  const faults = [];
  let next = 0;
  const client = async () => {
    for (let n = next++; n < 360; n = next++) {
      const [pending, read, expected] = kinds[n % kinds.length](n);
      const response = await pending;
      const found = response.status >= 500 ? `${response.status} ${await response.text()}` : await read(response);
      if (found !== expected) faults.push({ n, expected, found });
    }
  };
  await Promise.all(Array.from({ length: 50 }, client));
  expect(faults).toEqual([]);
});

test("the log is lines of JSON", async () => {
  await fetch(`${worker.url}/healthz`);
  const line = await vi.waitUntil(() => /^\{.*healthz.*\}$/m.exec(worker.output())?.[0], PATIENTLY);
  expect(JSON.parse(line)).toEqual({ method: "GET", route: "/healthz", status: 200, milliseconds: expect.any(Number) });
});

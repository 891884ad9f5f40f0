import { createRequire } from "node:module";
import { Client, StreamableHTTPClientTransport } from "@modelcontextprotocol/client";
import { sign, verify } from "@octokit/webhooks-methods";
import { PNG } from "pngjs";
import { remarkKroki } from "remark-kroki";
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { signUrl } from "../../../worker/signing.ts";
import { workspace } from "../../node/cli/support.ts";
import { HOSTS, serve } from "../support/dev-server.ts";
import { Forge, GITHUB_PUBLIC_TOKEN, GITHUB_TOKEN, GITLAB_TOKEN } from "../support/forge.ts";
import { faultsUnderLoad } from "../support/load.ts";
import {
  box,
  drawing,
  noisyPng,
  obsidianDrawing,
  sceneOf,
  sceneWithImage,
  wordsIn,
  wordsOf,
} from "../support/scenes.ts";

const WEBHOOK_SECRET = "webhook-secret-for-tests";
const API_TOKEN = "api-token-for-tests";
const URL_SIGNING_KEY = "signing-key-for-tests";
const PATIENTLY = { timeout: 60_000, interval: 100 };

describe.each(Object.keys(HOSTS))("on %s", (host) => {
  const forge = new Forge();
  const callbacks = [];
  let standIn: Awaited<ReturnType<typeof serve>>;
  let worker: Awaited<ReturnType<typeof HOSTS.node>>;

  beforeAll(async () => {
    standIn = await serve(async (request) => {
      if (!request.url.endsWith("/done")) return forge.answer(request);
      callbacks.push({ signature: request.headers.get("X-Excaledge-Signature-256"), body: await request.text() });
      return new Response(null, { status: callbacks.length === 1 ? 503 : 204 });
    });
    worker = await HOSTS[host]({
      ...{ GITHUB_PUBLIC_TOKEN, GITHUB_TOKEN, GITLAB_TOKEN, URL_SIGNING_KEY, PULL_REQUEST_COMMENTS: "on" },
      ...{ WEBHOOK_SECRET, API_TOKEN, REVALIDATE_SECONDS: 1, ALLOWED_HOSTS: new URL(standIn.url).host },
      ...{ GITHUB_RAW_URL: `${standIn.url}/raw`, GITHUB_API_URL: `${standIn.url}/api`, GITLAB_URL: standIn.url },
    });
  });

  afterAll(async () => {
    await worker?.stop();
    standIn?.stop();
  });

  const post = (path, body, headers) => fetch(worker.url + path, { method: "POST", body, headers });

  async function sendEvent(name, payload) {
    const body = JSON.stringify(payload);
    return post("/webhooks/github", body, {
      "X-GitHub-Event": name,
      "X-Hub-Signature-256": await sign(WEBHOOK_SECRET, body),
    });
  }

  async function finished(accepted) {
    expect(accepted.status).toBe(202);
    const { url } = await accepted.json();
    await vi.waitUntil(async () => (await (await fetch(url)).json()).state === "done", PATIENTLY);
  }

  test("a README's picture follows a push before GitHub's own URL does, and outlives an outage", async () => {
    const view = async () => {
      const headers = { "User-Agent": "github-camo (4b1d8a2c)" };
      const response = await fetch(`${worker.url}/gh/acme/app/docs/flow.excalidraw.svg?theme=dark&text=font`, {
        headers,
      });
      const [cache, warnings] = ["X-Cache", "X-Render-Warnings"].map((name) => response.headers.get(name));
      return { cache, warnings, words: await wordsOf(response) };
    };
    await post("/render.svg", drawing("warm"));
    await sendEvent("ping", forge.payload({}));
    forge.push({ "docs/flow.excalidraw": drawing("before") });
    expect(await view()).toMatchObject({ cache: "MISS", words: "before" });
    expect(await view()).toMatchObject({ cache: "HIT", words: "before" });

    forge.lags = true;
    await finished(await sendEvent("push", forge.push({ "docs/flow.excalidraw": drawing("after") })));
    expect(await view()).toEqual({ cache: "HIT", words: "after", warnings: null });
    expect(await wordsOf(fetch(`${standIn.url}/raw/acme/app/main/docs/flow.excalidraw`))).toBe(drawing("before"));

    forge.outage = () => new Response("Unicorn!", { status: 503 });
    await vi.waitUntil(async () => (await view()).warnings, PATIENTLY);
    expect(await view()).toEqual({ cache: "HIT", words: "after", warnings: expect.stringContaining("last known") });
    forge.outage = undefined;
  });

  test.each([
    ["GET", "/", 200, "text/html"],
    ["GET", "/openapi.json", 200, "application/json"],
    ["GET", "/badge/build-passing-green.png", 200, "image/png"],
    ["GET", "/static/v1?label=a&message=b", 200, "image/svg+xml"],
    ["GET", "/badge/gh/acme/app@routes/a.excalidraw", 200, "image/svg+xml"],
    ["GET", "/gl/acme/app@routes/a.excalidraw.pdf", 200, "application/pdf"],
    ["HEAD", "/gh/acme/app@routes/a.excalidraw.png", 200, "image/png"],
    ["GET", "/gh/acme/app@routes/a.excalidraw.excalidraw?base=main", 200, "application/vnd.excalidraw+json"],
    ["GET", "/gh/acme/app@routes/note.md.png?scale=2", 200, "image/png"],
    ["GET", "/gh/acme/app@routes/a.excalidraw.svg?sig=0", 403, "application/problem+json"],
    ["GET", "/render.svg?url=ftp://files.invalid/a", 403, "application/problem+json"],
    ["GET", "/nowhere", 404, "application/problem+json"],
    ["PUT", "/render.svg", 405, "application/problem+json"],
    ["POST", "/scenes", 401, "application/problem+json"],
    ["OPTIONS", "/render.svg", 204, ""],
  ])("%s %s answers %i", async (method, path, status, type) => {
    const files = {
      "a.excalidraw": drawing("routes"),
      "note.md": obsidianDrawing(["[[Logo.PNG]]"]),
      "art/logo.png": noisyPng(4),
    };
    forge.lags = false;
    forge.push(files, "routes");
    const { headers, ...response } = await fetch(worker.url + path, { method }).then(({ status, headers }) => ({
      status,
      headers,
    }));
    expect([response.status, headers.get("Content-Type")?.split(";")[0] ?? ""]).toEqual([status, type]);
    expect([headers.get("Access-Control-Allow-Origin"), headers.has("X-Error-Code")]).toEqual(["*", status >= 400]);
    expect(headers.get("X-Render-Warnings") ?? "").not.toContain("left out");
  });

  test("a form is read, a large picture comes whole from the cache, and its ETag gives 304", async () => {
    const form = new FormData();
    form.set("file", new Blob([sceneWithImage(noisyPng(500))]));
    const [first, second] = [await post("/render.svg", form), await post("/render.svg", form)];
    expect([second.headers.get("X-Cache"), (await second.text()) === (await first.text())]).toEqual(["HIT", true]);
    expect((await post("/render.svg", form, { "If-None-Match": first.headers.get("ETag") })).status).toBe(304);
  });

  test("a private file needs a signed URL", async () => {
    forge.push({ "plan.excalidraw": drawing("secret") }, "private");
    forge.isPrivate = true;
    onTestFinished(() => {
      forge.isPrivate = false;
    });
    const url = `${worker.url}/gh/acme/app@private/plan.excalidraw.svg`;
    expect([await wordsOf(fetch(await signUrl(url, URL_SIGNING_KEY))), (await fetch(url)).status]).toEqual([
      "secret",
      404,
    ]);
  });

  test("a pull request gets its comment through the queue", async () => {
    const pull = forge.propose({ "new.excalidraw": drawing("proposed") });
    await finished(await sendEvent("pull_request", pull.githubEvent("opened")));
    const { headers } = await fetch(/\]\((http[^)]*)\)/.exec(pull.comments[0].body)[1]);
    expect([headers.get("Content-Type"), headers.get("X-Cache")]).toEqual(["image/png", "HIT"]);
  });

  test("the doctor finds all well, and says what it skips without a secret", async () => {
    const { run } = workspace();
    const { status, stdout } = await run(["doctor", worker.url], { env: { API_TOKEN, URL_SIGNING_KEY } });
    expect([
      status,
      ...String(stdout)
        .match(/^[^:\n]+/gm)
        .map((line) => line.replace(/^ok +/, "")),
    ]).toEqual([
      ...[
        0,
        "service",
        "fonts",
        "svg",
        "png",
        "pdf",
        "heavy render",
        "cache",
        "stored scenes",
        "shared cache",
        "storage",
        "queue",
      ],
      ...["GITHUB_TOKEN", "GITHUB_PUBLIC_TOKEN", "GITLAB_TOKEN", "queue consumer"],
    ]);
    const place = {
      "workerd with objects": "in a Durable Object",
      "workerd alone": "in the Worker, which needs",
      node: "on a thread",
    };
    expect(String(stdout)).toContain(`it ran ${place[host]}`);
    expect(String((await run(["doctor", worker.url])).stdout).match(/^skipped/gm)).toHaveLength(2);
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
    expect(await faultsUnderLoad(worker.url, forge)).toEqual([]);
  });

  // The SDK is loaded late, which a bundler can get wrong.
  test("/mcp renders for the SDK's client", async () => {
    const client = new Client({ name: "test", version: "1" });
    await client.connect(new StreamableHTTPClientTransport(new URL(`${worker.url}/mcp`)));
    const scene = [{ type: "text", x: 0, y: 0, text: "faint", strokeColor: "#eee" }];
    const { content } = await client.callTool({ name: "render", arguments: { scene } });
    await client.close();
    expect(content).toMatchObject([{ mimeType: "image/png" }, { text: expect.stringContaining("low-contrast") }]);
  });

  test("the log is lines of JSON", async () => {
    await fetch(`${worker.url}/healthz`);
    const line = await vi.waitUntil(() => /^(?:\[\w+\] )?(\{.*healthz.*\})$/m.exec(worker.output())?.[1], PATIENTLY);
    expect(JSON.parse(line)).toEqual({
      method: "GET",
      route: "/healthz",
      status: 200,
      milliseconds: expect.any(Number),
    });
  });
});

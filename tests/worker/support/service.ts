import { createExecutionContext, waitOnExecutionContext } from "cloudflare:test";
import { env } from "cloudflare:workers";
import webp from "@jsquash/webp/codec/dec/webp_dec.wasm";
import { sign } from "@octokit/webhooks-methods";
import resvg from "@resvg/resvg-wasm/index_bg.wasm";
import harfbuzz from "harfbuzzjs/dist/harfbuzz.wasm";
import fontManifest from "../../../fonts/dist/manifest.json" with { type: "json" };
import { createApp, createQueueHandler } from "../../../worker/app.ts";
import { Forge, GITHUB_TOKEN, GITLAB_TOKEN } from "./forge.ts";
import { ownKeySpace } from "./key-space.ts";

export { ownKeySpace };

export const ORIGIN = "https://draw.example.com";
export const SECRETS = {
  API_TOKEN: "api-token-for-tests",
  WEBHOOK_SECRET: "webhook-secret-for-tests",
  URL_SIGNING_KEY: "signing-key-for-tests",
  GITHUB_TOKEN,
  GITLAB_TOKEN,
};
export const BEARER = { Authorization: `Bearer ${SECRETS.API_TOKEN}` };
export const CAMO = { "User-Agent": "github-camo (4b1d8a2c)" };

const FORGE_HOSTS = /^(raw\.githubusercontent|media\.githubusercontent|api\.github|gitlab)\.com$/;

/** The app with real KV and Cache API, a clock and a queue that the test drives, and a `fetch` that goes nowhere. */
export class Service {
  forge = new Forge(() => this.time);
  /** Handlers for other URLs, by host and path. */
  sites = {};
  /** Every request that the app made. */
  fetches = [];
  logs = [];
  queue = [];
  time = Date.UTC(2027, 0, 1);

  constructor(variables = {}, options = {}) {
    const sendBatch = async (messages) => {
      this.queue.push(...messages.map(({ body }) => ({ body: structuredClone(body), attempts: 1 })));
    };
    const STORE = ownKeySpace(env.STORE, () => this.time);
    this.env = { ASSETS: env.ASSETS, STORE, JOBS: { sendBatch }, ...variables };
    this.overrides = options;
    this.moveToAnotherDataCentre();
  }

  /** A new isolate with an empty cache. KV stays. */
  moveToAnotherDataCentre() {
    this.cacheName = crypto.randomUUID();
    this.moveToAnotherIsolate();
  }

  moveToAnotherIsolate() {
    this.options = {
      fontManifest,
      wasm: { harfbuzz, resvg, webp },
      fetch: (url, init) => this.#answer(new Request(url, init)),
      openCache: () => caches.open(this.cacheName),
      now: () => this.time,
      sleep: (milliseconds) => this.#sleep(milliseconds),
      log: (entry) => this.logs.push(entry),
      ...this.overrides,
    };
    this.app = createApp(this.options);
  }

  async #answer(request) {
    this.fetches.push(request);
    const { host, pathname } = new URL(request.url);
    const site = this.sites[host + pathname];
    if (site !== undefined) return typeof site === "function" ? site(request) : new Response(site);
    if (FORGE_HOSTS.test(host)) return this.forge.answer(request);
    throw new TypeError("Network connection lost.");
  }

  /** Lets other requests run, and moves the clock on. */
  async #sleep(milliseconds) {
    const end = this.time + milliseconds;
    await scheduler.wait(20);
    this.time = Math.max(this.time, end);
  }

  wait(seconds) {
    this.time += seconds * 1000;
  }

  /** The response, and a function that waits for the work that goes on after it. */
  async begin(path, init) {
    const context = createExecutionContext();
    const response = await this.app.fetch(new Request(new URL(path, ORIGIN), init), this.env, context);
    return { response, settle: () => waitOnExecutionContext(context) };
  }

  async request(path, init) {
    const { response, settle } = await this.begin(path, init);
    await settle();
    return response;
  }

  get(path, headers = {}) {
    return this.request(path, { headers });
  }

  post(path, body, headers = {}) {
    return this.request(path, { method: "POST", body, headers });
  }

  /** Runs the queued messages once each. Those to be retried stay in the queue. */
  async runQueueOnce() {
    const messages = this.queue.splice(0).map(({ body, attempts }) => ({
      ...{ body, attempts, ack: () => {} },
      retry: ({ delaySeconds }) => this.queue.push({ body, attempts: attempts + 1, delaySeconds }),
    }));
    await createQueueHandler(this.options)({ messages }, this.env);
  }

  async runQueue() {
    while (this.queue.length > 0) await this.runQueueOnce();
  }

  async sendWebhook(payload, { event = "push", id = crypto.randomUUID() } = {}) {
    const body = JSON.stringify(payload);
    return this.post("/webhooks/github", body, {
      "Content-Type": "application/json",
      "X-GitHub-Event": event,
      "X-GitHub-Delivery": id,
      "X-Hub-Signature-256": await sign(SECRETS.WEBHOOK_SECRET, body),
    });
  }

  /** What GitHub sends when a webhook is set up. */
  ping() {
    return this.sendWebhook(this.forge.payload({ zen: "Hello" }), { event: "ping" });
  }

  /** Sends the webhook, runs its jobs and returns the delivery's status as its owner sees it. */
  async deliver(payload, options) {
    return this.statusAfter(this.sendWebhook(payload, options));
  }

  async statusAfter(accepted) {
    const { url } = await (await accepted).json();
    await this.runQueue();
    return (await this.get(url, BEARER)).json();
  }
}

export async function problemOf(pending) {
  const response = await pending;
  return { ...(await response.json()), status: response.status };
}

export function warningsOf(response) {
  return JSON.parse(response.headers.get("X-Render-Warnings") ?? "[]");
}

export function viaUrl(url, format = "svg") {
  return `/render.${format}?url=${encodeURIComponent(url)}`;
}

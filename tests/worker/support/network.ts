// A deployment across Cloudflare's network, on Node and in memory, that counts what the free plan counts.
import { sign } from "@octokit/webhooks-methods";
import { nodeHost } from "../../../node/host.ts";
import { memoryCache } from "../../../node/server/memory-bindings.ts";
import { createApp, createQueueHandler } from "../../../worker/app.ts";
import { RenderObjectBase } from "../../../worker/objects/render-object.ts";
import { Forge } from "./forge.ts";
import { ownKeySpace } from "./key-space.ts";

const ORIGIN = "https://draw.example.com";
const [harfbuzz, resvg, webp] = await Promise.all(["harfbuzz", "resvg", "webp"].map(nodeHost.loadWasm));
/** Far more than a README's picture takes. An object is billed for 128 MB, however little it uses. */
const OBJECT_REQUEST = { seconds: 2, gigabytes: 0.128 };
/** As if each render found its object's isolate new, with no font in memory. */
const FONT_READS_PER_RENDER = 3;

/** The free plan's allowance for a day. */
export const FREE_QUOTAS = {
  workerRequests: 100_000,
  objectRequests: 100_000,
  objectGigabyteSeconds: 13_000,
  kvReads: 100_000,
  kvWrites: 1000,
  kvLists: 1000,
  kvDeletes: 1000,
  queueOperations: 10_000,
};

function countingKv(used) {
  const entries = new Map();
  const getWithMetadata = async (key, type) => {
    used.kvReads++;
    const { value, metadata = null } = entries.get(key) ?? {};
    if (value === undefined) return { value: null, metadata };
    if (type === "json") return { value: JSON.parse(value), metadata };
    return { value: type === "stream" ? new Response(value).body : await new Response(value).arrayBuffer(), metadata };
  };
  return {
    getWithMetadata,
    get: async (key, type) => (await getWithMetadata(key, type)).value,
    async put(key, value, { metadata } = {}) {
      used.kvWrites++;
      entries.set(key, { value, metadata });
    },
    async delete(key) {
      used.kvDeletes++;
      entries.delete(key);
    },
    async list({ prefix }) {
      used.kvLists++;
      return {
        keys: [...entries].flatMap(([name, { metadata }]) => (name.startsWith(prefix) ? { name, metadata } : [])),
      };
    },
  };
}

export class Network {
  time = Date.UTC(2027, 0, 1);
  forge = new Forge(() => this.time);
  used = Object.fromEntries(Object.keys(FREE_QUOTAS).map((name) => [name, 0]));
  upstreamRequests = 0;
  #messages = [];
  #caches;
  #isolates = new Map();
  #env;

  constructor(variables, { dataCentres, hasObjects }) {
    this.#caches = Array.from({ length: dataCentres }, () => memoryCache(50_000_000));
    const sendBatch = async (messages) => {
      this.used.queueOperations += messages.length;
      this.#messages.push(...messages.map(({ body }) => ({ body: structuredClone(body), attempts: 1, dueAt: 0 })));
    };
    this.#env = {
      ...variables,
      ASSETS: { fetch: async (url) => new Response(await nodeHost.loadFontShard(url.split("/").at(-1))) },
      STORE: ownKeySpace(countingKv(this.used), () => this.time),
      JOBS: { sendBatch },
    };
    if (hasObjects) this.#env.RENDERERS = this.#objects();
  }

  #optionsIn(dataCentre) {
    return {
      fontManifest: nodeHost.fontManifest,
      wasm: { harfbuzz, resvg, webp },
      openCache: async () => this.#caches[dataCentre],
      now: () => this.time,
      sleep: async (milliseconds) => this.wait(milliseconds / 1000),
      log: () => {},
      fetch: (url, init) => {
        this.upstreamRequests++;
        this.forge.quotas.address = dataCentre;
        // Every repository of the owner has the stand-in's files.
        return this.forge.answer(new Request(url.replace(/\/acme\/\w+/, `/${this.forge.name}`), init));
      },
    };
  }

  #objects() {
    const cache = memoryCache(50_000_000);
    const log = ({ renderedBy }) => {
      if (renderedBy) this.used.kvReads += FONT_READS_PER_RENDER;
    };
    const object = new RenderObjectBase(this.#env, { ...this.#optionsIn(0), openCache: async () => cache, log });
    const fetch = (url, init) => {
      this.used.objectRequests++;
      this.used.objectGigabyteSeconds += OBJECT_REQUEST.seconds * OBJECT_REQUEST.gigabytes;
      return object.fetch(new Request(url, init));
    };
    return { idFromName: (name) => name, get: () => ({ fetch }) };
  }

  #isolate(dataCentre, index) {
    const key = `${dataCentre} ${index}`;
    if (!this.#isolates.has(key)) {
      const options = this.#optionsIn(dataCentre);
      this.#isolates.set(key, { app: createApp(options), consume: createQueueHandler(options) });
    }
    return this.#isolates.get(key);
  }

  replaceIsolates() {
    this.#isolates.clear();
  }

  wait(seconds) {
    this.time += seconds * 1000;
  }

  async request(path, init, dataCentre = 0, isolate = 0) {
    this.used.workerRequests++;
    const later = [];
    const context = { waitUntil: (work) => later.push(work) };
    const response = await this.#isolate(dataCentre, isolate).app.fetch(
      new Request(ORIGIN + path, init),
      this.#env,
      context,
    );
    await Promise.all(later);
    return response;
  }

  async sendWebhook(event, full_name, payload) {
    const body = JSON.stringify({ ...payload, repository: { ...payload.repository, full_name } });
    const headers = { "X-GitHub-Event": event, "X-Hub-Signature-256": await sign(this.#env.WEBHOOK_SECRET, body) };
    return this.request("/webhooks/github", { method: "POST", body, headers });
  }

  /** A message costs an operation when it is written, each time that it is read, and when it is deleted. */
  async runDueJobs() {
    const nextDue = () => this.#messages.findIndex(({ dueAt }) => dueAt <= this.time);
    for (let at = nextDue(); at >= 0; at = nextDue()) {
      const [{ body, attempts }] = this.#messages.splice(at, 1);
      this.used.workerRequests++;
      this.used.queueOperations++;
      const ack = () => this.used.queueOperations++;
      const retry = ({ delaySeconds }) =>
        this.#messages.push({ body, attempts: attempts + 1, dueAt: this.time + delaySeconds * 1000 });
      await this.#isolate(0, "consumer").consume({ messages: [{ body, attempts, ack, retry }] }, this.#env);
    }
  }
}

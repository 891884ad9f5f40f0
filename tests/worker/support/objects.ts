import { env } from "cloudflare:workers";
import { RenderObjectBase } from "../../../worker/objects/render-object.ts";
import { resources } from "../../../worker/package.ts";

/** What Cloudflare throws at a caller. */
export const FAULTS = {
  restart: () => Object.assign(new Error("Durable Object reset because its code was updated."), { retryable: true }),
  overload: () => Object.assign(new Error("Durable Object is overloaded."), { retryable: true, overloaded: true }),
  quota: () => new Error("Exceeded allowed volume of requests in Durable Objects free tier."),
};

/** A namespace of render objects in a data centre of their own. As on Cloudflare, a stub that has failed stays broken. */
export class Objects {
  /** The name that each request went to. */
  asked = [];
  logs = [];
  /** Awaited before each request. It may throw one of `FAULTS`. */
  before = (_name) => undefined;
  #instances = new Map();

  constructor(bindings = {}, options = {}) {
    const cacheName = crypto.randomUUID();
    this.env = { ASSETS: env.ASSETS, ...bindings };
    this.options = {
      ...resources,
      openCache: () => caches.open(cacheName),
      log: (entry) => this.logs.push(entry),
      ...options,
    };
  }

  get renders() {
    return this.logs.filter(({ renderedBy }) => renderedBy).length;
  }

  idFromName(name) {
    return name;
  }

  get(name) {
    let broken = null;
    const fetch = async (url, init) => {
      if (broken) throw broken;
      this.asked.push(name);
      try {
        await this.before(name);
      } catch (error) {
        broken = error;
        throw error;
      }
      if (!this.#instances.has(name)) this.#instances.set(name, new RenderObjectBase(this.env, this.options));
      return this.#instances.get(name).fetch(new Request(url, init));
    };
    return { fetch };
  }
}

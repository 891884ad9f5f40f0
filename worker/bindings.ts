/** The parts of Cloudflare's bindings that the Worker uses, so that its types need no ambient globals. */

export interface KvNamespace {
  get(key: string, type: "json"): Promise<unknown>;
  get(key: string, type: "arrayBuffer"): Promise<ArrayBuffer | null>;
  getWithMetadata(key: string, type: "stream"): Promise<{ value: ReadableStream | null; metadata: unknown }>;
  put(key: string, value: string | Uint8Array, options?: { expirationTtl?: number; metadata?: unknown }): Promise<void>;
  delete(key: string): Promise<void>;
  list(options: { prefix: string }): Promise<{ keys: { metadata?: unknown }[] }>;
}

export interface RateLimiter {
  limit(options: { key: string }): Promise<{ success: boolean }>;
}

export interface ObjectNamespace {
  idFromName(name: string): unknown;
  get(id: unknown): { fetch(url: string, init: RequestInit): Promise<Response> };
}

export interface QueueProducer {
  sendBatch(messages: { body: unknown }[]): Promise<unknown>;
}

export interface QueueMessage {
  body: unknown;
  /** Starts at 1. */
  attempts: number;
  ack(): void;
  retry(options: { delaySeconds: number }): void;
}

/** Only `ASSETS` is needed. A feature whose binding or secret is missing is off, and says so. */
export interface Bindings {
  /** Static assets, with the font shards under `/fonts/`. */
  ASSETS: { fetch(url: string): Promise<Response> };
  /** Font shards, stored scenes, and what webhooks record and render. */
  STORE?: KvNamespace;
  /** Holds the font shards in place of `STORE`. */
  FONTS?: KvNamespace;
  /** `RenderObject`s. Without them the Worker renders by itself, which takes the paid plan. */
  RENDERERS?: ObjectNamespace;
  JOBS?: QueueProducer;
  RENDER_LIMITER?: RateLimiter;
  PROXY_LIMITER?: RateLimiter;
}

// A Worker written against the released `excaledge/worker`. It must go on compiling.
import { type AppOptions, type Bindings, createApp, createQueueHandler, resources, signUrl } from "excaledge/worker";
import { Hono } from "hono";

const options: AppOptions = {
  fontManifest: resources.fontManifest,
  wasm: { harfbuzz: resources.wasm.harfbuzz, resvg: resources.wasm.resvg, webp: resources.wasm.webp },
  fetch: (url: string, init: RequestInit) => fetch(url, init),
  openCache: () => caches.open("mine"),
  now: () => Date.now(),
  log: (entry: Record<string, unknown>) => console.log(entry),
};

export const bindings: Bindings = {
  ASSETS: { fetch: async (url: string) => new Response(url) },
  FONTS: undefined,
  STORE: undefined,
  JOBS: { sendBatch: async (messages: { body: unknown }[]) => messages.length },
  RENDER_LIMITER: { limit: async ({ key }) => ({ success: key !== "" }) },
  PROXY_LIMITER: undefined,
};

const app = new Hono<{ Bindings: Bindings }>();
app.get("/sign", async (c) => c.text(await signUrl(c.req.url, "key")));
app.route("/diagrams", createApp(options));

const queue = createQueueHandler(options);
export const drain = (): Promise<void> =>
  queue({ messages: [{ body: {}, attempts: 1, ack: () => {}, retry: ({ delaySeconds }) => delaySeconds }] }, bindings);

export default { fetch: app.fetch, queue };

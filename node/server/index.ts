/** The Worker's app on one machine: Node supplies what Cloudflare would. */
import { once } from "node:events";
import type { Server as HttpServer } from "node:http";
import { type AddressInfo, isIP } from "node:net";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { createAdaptorServer } from "@hono/node-server";
import { type Bindings, createApp, createQueueHandler } from "../../worker/app.ts";
import { readConfig } from "../../worker/config.ts";
import { within } from "../../worker/deadline.ts";
import { Forges } from "../../worker/forges/index.ts";
import type { HostOptions } from "../../worker/services.ts";
import { Variables } from "../../worker/variables.ts";
import { nodeHost } from "../host.ts";
import { claimDataFolder, type LockEvents } from "./data-folder.ts";
import { prepareFolder } from "./durable-file.ts";
import { FileQueue } from "./file-queue.ts";
import { FileStore } from "./file-store.ts";
import { toPublicRequest, trustedProxies } from "./forwarding.ts";
import { guardedFetch } from "./guarded-fetch.ts";
import { memoryCache, memoryRateLimiter } from "./memory-bindings.ts";
import { RenderThreads } from "./render-threads.ts";

const SWEEP_MILLISECONDS = 60 * 60 * 1000;
const SHUTDOWN_MILLISECONDS = 5000;
/** Kroki's clients put a whole drawing into the URL. */
const MAX_HEADER_BYTES = 256 * 1024;
/** Cloudflare's limit on subrequests does not apply here. */
const DEFAULT_VARIABLES = { MAX_SUBREQUESTS: "250" };

export interface ServerOptions {
  host: string;
  port: number;
  data: string | undefined;
  environment: Record<string, string | undefined>;
}

export interface Server {
  url: string;
  /** Finishes what is under way, for a few seconds at most. */
  stop(): Promise<void>;
}

function logError(error: unknown): void {
  console.log(JSON.stringify({ error: "internal", cause: error instanceof Error ? error.stack : String(error) }));
}

const LOCK_EVENTS: LockEvents = {
  waiting: (message) => console.error(message),
  // Nothing more may be written, and the folder is safe against a sudden end.
  lost: (error) => {
    logError(error);
    process.exit(1);
  },
  report: logError,
};

/** Against DNS rebinding: any domain can be pointed at this machine, so only `localhost` and addresses count. */
function isOwnOrigin(origin: string, url: URL): boolean {
  return origin === url.origin && (url.hostname === "localhost" || isIP(url.hostname.replace(/^\[|\]$/g, "")) !== 0);
}

async function hostOptions(variables: Variables, threads: RenderThreads): Promise<HostOptions> {
  const cache = memoryCache(variables.count("CACHE_MEGABYTES", 256) * 1_000_000);
  const [harfbuzz, resvg, webp] = await Promise.all((["harfbuzz", "resvg", "webp"] as const).map(nodeHost.loadWasm));
  return {
    fontManifest: nodeHost.fontManifest,
    wasm: { harfbuzz, resvg, webp },
    openCache: async () => cache,
    send: guardedFetch(),
    runner: (task) => threads.runnerFor(task),
    admitsOrigin: isOwnOrigin,
  };
}

export async function startServer({ host, port, data, environment }: ServerOptions): Promise<Server> {
  const settings = { ...DEFAULT_VARIABLES, ...environment };
  const variables = new Variables(settings);
  // A bad setting stops the start, and not every request.
  readConfig(variables);
  new Forges(variables);
  const isTrusted = trustedProxies(variables.list("TRUSTED_PROXIES") ?? []);
  const threadCount = variables.count("RENDER_THREADS", Math.min(availableParallelism(), 4));
  const threads = new RenderThreads(threadCount, variables.count("RENDER_MILLISECONDS", 30_000));
  const options = await hostOptions(variables, threads);
  const perMinute = variables.count("RATE_LIMIT_PER_MINUTE", 600);

  const folder = await claimDataFolder(data, LOCK_EVENTS);
  await prepareFolder(join(folder.path, "store"));
  const store = new FileStore(join(folder.path, "store"), logError);
  const consume = createQueueHandler(options);
  const folders = { waiting: join(folder.path, "jobs"), dead: join(folder.path, "dead-jobs") };
  const queue = new FileQueue(folders, (message) => consume({ messages: [message] }, env), logError);
  const env: Bindings = {
    ...settings,
    ASSETS: {
      fetch: async (url) =>
        new Response((await nodeHost.loadFontShard(url.slice(url.lastIndexOf("/") + 1))) as BodyInit),
    },
    STORE: store,
    JOBS: queue,
    RENDER_LIMITER: memoryRateLimiter(perMinute),
    PROXY_LIMITER: memoryRateLimiter(5 * perMinute),
  };

  const app = createApp(options);
  const server = createAdaptorServer({
    fetch: (request, { incoming }) =>
      app.fetch(toPublicRequest(request, incoming.socket.remoteAddress ?? "::", isTrusted), env),
    serverOptions: { maxHeaderSize: MAX_HEADER_BYTES },
    overrideGlobalObjects: false,
  }) as HttpServer;
  await once(server.listen(port, host), "listening").catch((error) => {
    folder.release();
    throw error;
  });
  await queue.start();
  const sweep = (): Promise<void> => store.removeExpired().catch(logError);
  const sweeper = setInterval(sweep, SWEEP_MILLISECONDS);
  void sweep();

  const { address, family, port: boundPort } = server.address() as AddressInfo;
  return {
    url: `http://${family === "IPv6" ? `[${address}]` : address}:${boundPort}`,
    async stop() {
      clearInterval(sweeper);
      await within(SHUTDOWN_MILLISECONDS, Promise.all([once(server.close(), "close"), queue.stop()]));
      server.closeAllConnections();
      await threads.stop();
      folder.release();
    },
  };
}

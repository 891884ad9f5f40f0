import { rendererVersionOf } from "../shared-render/index.ts";
import { frontInputGate, inputGate } from "./admission/gate.ts";
import { Intake } from "./admission/intake.ts";
import { type PassRateLimit, rateLimitOf } from "./admission/rate-limit.ts";
import type { AppOptions } from "./app-options.ts";
import type { Bindings } from "./bindings.ts";
import { type Config, readConfig } from "./config.ts";
import { Forges } from "./forges/index.ts";
import { objectRunner } from "./objects/pool.ts";
import { Backoff } from "./outbound/backoff.ts";
import { Fetcher, type Send } from "./outbound/fetcher.ts";
import { Artifacts } from "./render/artifacts.ts";
import { findNeeds } from "./render/needs.ts";
import { localRunner, type Runner } from "./render/runner.ts";
import { Sources } from "./sources/index.ts";
import { EdgeCache } from "./storage/edge-cache.ts";
import { workerHost } from "./storage/fonts.ts";
import { Memory } from "./storage/memory.ts";
import { Store } from "./storage/store.ts";
import type { Task } from "./task.ts";
import { Variables } from "./variables.ts";
import { Views } from "./webhooks/views.ts";

/** What a host other than Workers may replace. It is no part of the package's interface. */
export interface HostOptions extends AppOptions {
  /** Takes the place of `fetch`. */
  send?: Send;
  /** Takes the place of rendering in this isolate. */
  runner?: (task: Task) => Runner;
  /** Whether a web origin may call `/mcp` at this URL while `ALLOWED_ORIGINS` is unset. Default: any may. */
  admitsOrigin?: (origin: string, url: URL) => boolean;
}

export interface Caller {
  /** Where the app is mounted, without a trailing slash. */
  baseUrl: string;
  /** Absent for a queued job. */
  request?: Request;
}

/** The parts of one request or job, wired together. Only routes and the queue's consumer see them all. */
export interface Services {
  readonly options: HostOptions;
  readonly env: Bindings;
  readonly baseUrl: string;
  readonly config: Config;
  readonly forges: Forges;
  readonly hasWebhooks: boolean;
  readonly task: Task;
  readonly memory: Memory;
  readonly cache: EdgeCache;
  readonly store: Store;
  readonly intake: Intake;
  readonly fetcher: Fetcher;
  readonly passRateLimit: PassRateLimit;
  readonly rendererVersion: string;
  readonly sources: Sources;
  readonly artifacts: Artifacts;
  /** Absent while webhooks are off. */
  readonly views: Views | undefined;
}

const memories = new WeakMap<AppOptions, Memory>();
const settings = new WeakMap<Bindings, { config: Config; forges: Forges }>();

function kept<Key extends object, Value>(values: WeakMap<Key, Value>, key: Key, make: () => Value): Value {
  const value = values.get(key) ?? make();
  values.set(key, value);
  return value;
}

/** Throws the `misconfigured` problem for a bad variable. */
export function createServices(
  options: HostOptions,
  env: Bindings,
  { baseUrl, request }: Caller,
  task: Task,
): Services {
  const { config, forges } = kept(settings, env, () => {
    const variables = new Variables(env);
    return { config: readConfig(variables), forges: new Forges(variables) };
  });
  const { limits, allowedHosts, revalidateSeconds, maxSubrequests } = config;
  const hasWebhooks = config.webhookSecret !== undefined && env.STORE !== undefined;

  const memory = kept(memories, options, () => new Memory());
  const cache = new EdgeCache(options, baseUrl, memory, task);
  const store = new Store(env.STORE, memory, task);
  const room = (env.RENDERERS ? frontInputGate : inputGate).ticket();
  task.atEnd(() => room.close());
  const intake = new Intake(limits, room);
  const fetcher = new Fetcher({
    ...{ backoff: new Backoff(cache, memory), intake, task, limits },
    send: options.send ?? ((url, init) => (options.fetch ?? fetch)(url, init)),
    rules: { ownUrl: baseUrl, allowedHosts, isInForeignRepository: (url) => forges.isInForeignRepository(url) },
  });
  const passRateLimit = rateLimitOf(request, env, config, task);
  const rendererVersion = rendererVersionOf(options.fontManifest);
  const local = options.runner?.(task) ?? localRunner(workerHost(options, env, task), task);
  const objects = env.RENDERERS;
  const runner = objects ? objectRunner({ objects, local, rendererVersion, baseUrl, cache, task }) : local;
  const artifacts = new Artifacts({ rendererVersion, runner, limits, cache, store, task, passRateLimit });
  const pushStore = hasWebhooks ? store : undefined;
  const sources = new Sources({
    ...{ forges, fetcher, intake, cache, memory, pushStore, task, request },
    ...{ passRateLimit, limits, revalidateSeconds, maxSubrequests },
    findNeeds: (...drawing) => findNeeds(artifacts, ...drawing),
  });
  return {
    ...{ options, env, baseUrl, config, forges, hasWebhooks, task, memory, cache, store },
    ...{ intake, fetcher, passRateLimit, rendererVersion, sources, artifacts },
    views: hasWebhooks ? new Views(store, memory, task) : undefined,
  };
}

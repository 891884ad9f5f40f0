import type { Context } from "hono";
import { createRenderer, type FontManifest, type Renderer, type WasmName } from "../shared-render/index.ts";
import { inputGate, type Ticket } from "./admission/gate.ts";
import type { Bindings } from "./bindings.ts";
import { type Config, readConfig } from "./config.ts";
import { loadFontShard } from "./fonts.ts";
import { EdgeCache } from "./storage/edge-cache.ts";
import { Memory } from "./storage/memory.ts";
import { Store } from "./storage/store.ts";

export type LogEntry = Record<string, unknown>;

export interface AppOptions {
  /** The `manifest.json` that belongs to the font shards in `ASSETS`. */
  fontManifest: FontManifest;
  /** The imported `.wasm` modules. Each is instantiated only when a drawing needs it. */
  wasm: Record<WasmName, WebAssembly.Module>;
  /** Makes every outgoing request. Default: the global `fetch`. */
  fetch?: (url: string, init: RequestInit) => Promise<Response>;
  /** Default: the Cache API's cache named `excaledge`. */
  openCache?: () => Promise<Pick<Cache, "match" | "put">>;
  /** Default: `Date.now`. */
  now?: () => number;
  /** Gets one entry per request or job. Default: a line of JSON on the console. */
  log?: (entry: LogEntry) => void;
}

export interface Caller {
  /** Where the app is mounted, without a trailing slash. */
  baseUrl: string;
  /** Absent for a queued job. */
  request?: Request;
}

export interface AppEnv {
  Bindings: Bindings;
  Variables: { services: Services };
}

export type AppContext = Context<AppEnv>;

const memories = new WeakMap<AppOptions, Memory>();
const configs = new WeakMap<Bindings, Config>();

export function describeError(error: unknown): string {
  return error instanceof Error ? (error.stack ?? error.message) : String(error);
}

/** Everything that one request or job works with. */
export class Services {
  readonly options: AppOptions;
  readonly env: Bindings;
  readonly caller: Caller;
  readonly memory: Memory;
  readonly cache: EdgeCache = new EdgeCache(this);
  readonly store: Store = new Store(this);
  /** This request's share of the memory set aside for inputs. */
  readonly inputs: Ticket = inputGate.ticket();
  /** Fields for this request's log line. Never a secret. */
  readonly notes: LogEntry = {};
  /** Whether the forge tokens may be used: the URL is signed, or a verified webhook asked. */
  mayReadPrivate = false;
  hasPassedRateLimit = false;
  readonly #deferred: Promise<unknown>[] = [];
  #renderer?: Renderer;

  constructor(options: AppOptions, env: Bindings, caller: Caller) {
    this.options = options;
    this.env = env;
    this.caller = caller;
    this.memory = memories.get(options) ?? new Memory();
    memories.set(options, this.memory);
  }

  get config(): Config {
    const config = configs.get(this.env) ?? readConfig(this.env);
    configs.set(this.env, config);
    return config;
  }

  get renderer(): Renderer {
    const { fontManifest, wasm } = this.options;
    this.#renderer ??= createRenderer(
      { fontManifest, loadFontShard: (file) => loadFontShard(this, file), loadWasm: async (name) => wasm[name] },
      this.config.limits,
    );
    return this.#renderer;
  }

  now(): number {
    return this.options.now?.() ?? Date.now();
  }

  /** Lets a task outlive the response. Its failure is its own business. */
  defer(task: Promise<unknown>): void {
    this.#deferred.push(task.catch(() => {}));
  }

  /** Runs something that the request can do without, such as a cache write. A failure is only logged. */
  async tolerate<Value>(what: string, attempt: () => Promise<Value>): Promise<Value | undefined> {
    try {
      return await attempt();
    } catch (error) {
      this.notes.tolerated = { ...(this.notes.tolerated as object), [what]: String(error) };
      return undefined;
    }
  }

  /** Waits for deferred tasks, gives back this request's memory and writes its log line. */
  async finish(): Promise<void> {
    while (this.#deferred.length > 0) await this.#deferred.shift();
    this.inputs.close();
    if (this.options.log) this.options.log(this.notes);
    else console.log(JSON.stringify(this.notes));
  }
}

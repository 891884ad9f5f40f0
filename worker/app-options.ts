import type { FontManifest, WasmName } from "../shared-render/index.ts";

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

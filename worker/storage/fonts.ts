import type { RenderHost } from "../../shared-render/index.ts";
import type { AppOptions } from "../app-options.ts";
import type { Bindings } from "../bindings.ts";
import type { Task } from "../task.ts";
import { isKeyBusy } from "./store.ts";

type FontBindings = Pick<Bindings, "FONTS" | "STORE" | "ASSETS">;

/** Reads a shard from KV. A new namespace is empty, so a miss is filled from the static assets. */
export async function loadFontShard(
  { FONTS, STORE, ASSETS }: FontBindings,
  task: Task,
  file: string,
): Promise<Uint8Array> {
  const [kv, key] = FONTS ? [FONTS, file] : [STORE, `font/${file}`];
  const stored = kv && (await task.tolerate("font read", () => kv.get(key, "arrayBuffer")));
  if (stored) return new Uint8Array(stored);

  // The assets binding ignores the host.
  const response = await ASSETS.fetch(`https://assets.invalid/fonts/${file}`);
  if (!response.ok) throw new Error(`The static assets lack fonts/${file} (status ${response.status}).`);
  const shard = new Uint8Array(await response.arrayBuffer());
  // A busy key has just been given the same bytes.
  const unlessBusy = (error: unknown): unknown => isKeyBusy(error) || Promise.reject(error);
  if (kv) task.defer(task.tolerate("font write", () => kv.put(key, shard).catch(unlessBusy)));
  return shard;
}

/** What the renderer needs from a Worker or a Durable Object. */
export function workerHost({ fontManifest, wasm }: AppOptions, env: FontBindings, task: Task): RenderHost {
  return {
    fontManifest,
    loadFontShard: (file) => loadFontShard(env, task, file),
    loadWasm: async (name) => wasm[name],
  };
}

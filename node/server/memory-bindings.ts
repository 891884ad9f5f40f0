/** What Cloudflare keeps outside the isolate, kept in this process's memory and within bounds. */
import type { RateLimiter } from "../../worker/bindings.ts";
import { Memory } from "../../worker/storage/memory.ts";

/** No entry may take more than this share of the cache. */
const MAX_ENTRY_SHARE = 0.25;
const RATE_WINDOW_MILLISECONDS = 60_000;
const RATE_COUNTER_BYTES = 20_000_000;

/** Drops what was least recently used. */
export function memoryCache(capacityBytes: number): Pick<Cache, "match" | "put"> {
  const entries = new Memory(capacityBytes, capacityBytes * MAX_ENTRY_SHARE);
  return {
    async match(url) {
      const entry = entries.get<{ body: ArrayBuffer; headers: [string, string][] }>(String(url));
      return (
        entry &&
        new Response(entry.body, { headers: [...entry.headers, ["Content-Length", String(entry.body.byteLength)]] })
      );
    },
    async put(url, response) {
      const entry = { body: await response.arrayBuffer(), headers: [...response.headers] };
      entries.set(String(url), entry, entry.body.byteLength + String(url).length + entry.headers.join().length);
    },
  };
}

export function memoryRateLimiter(perMinute: number): RateLimiter {
  const windows = new Memory(RATE_COUNTER_BYTES);
  return {
    async limit({ key }) {
      const known = windows.get<{ count: number; endsAt: number }>(key);
      const window =
        known && known.endsAt > Date.now() ? known : { count: 0, endsAt: Date.now() + RATE_WINDOW_MILLISECONDS };
      windows.set(key, window, key.length);
      return { success: ++window.count <= perMinute };
    },
  };
}

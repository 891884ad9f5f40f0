import { sha256 } from "../digest.ts";
import type { EdgeCache } from "../storage/edge-cache.ts";
import type { Memory } from "../storage/memory.ts";

/** No forge's window is longer. */
const MAX_WAIT_MILLISECONDS = 60 * 60 * 1000;
/** A server that fails this often in a row is down, and gets one try after each pause. */
const MAX_FAILURES_IN_A_ROW = 10;
const OUTAGE_PAUSE_MILLISECONDS = 30_000;

export interface Pause {
  until: number;
  /** False for an outage. */
  isLimit: boolean;
}

/** Whose requests a server counts together: all that go to one origin with the same credentials. */
export function quotaOf(url: URL, credentials: object | undefined): Promise<string> {
  return sha256(JSON.stringify([url.origin, credentials]));
}

/** Remembers, for the whole data centre, which servers are to be left alone. Going on regardless can get us banned. */
export class Backoff {
  readonly #cache: EdgeCache;
  readonly #memory: Memory;
  /** The cache is asked once a request, since each look counts as a subrequest. */
  readonly #looks = new Map<string, Promise<unknown>>();

  constructor(cache: EdgeCache, memory: Memory) {
    this.#cache = cache;
    this.#memory = memory;
  }

  async pauseOf(quota: string, now: number): Promise<Pause | undefined> {
    const key = `pause/${quota}`;
    if (!this.#looks.has(key))
      this.#looks.set(
        key,
        this.#cache.get<Pause>(key, ({ until }) => until > now),
      );
    await this.#looks.get(key);
    const pause = this.#cache.remembered<Pause>(key)?.details;
    return pause && pause.until > now ? pause : undefined;
  }

  noteLimit(quota: string, now: number, waitMilliseconds: number): Promise<void> {
    return this.#pause(quota, { until: now + Math.min(waitMilliseconds, MAX_WAIT_MILLISECONDS), isLimit: true });
  }

  async noteOutcome(quota: string, now: number, hasFailed: boolean): Promise<void> {
    const key = `failures/${quota}`;
    if (!hasFailed) return this.#memory.delete(key);
    const failures = (this.#memory.get<number>(key) ?? 0) + 1;
    this.#memory.set(key, failures, key.length);
    if (failures >= MAX_FAILURES_IN_A_ROW)
      await this.#pause(quota, { until: now + OUTAGE_PAUSE_MILLISECONDS, isLimit: false });
  }

  async #pause(quota: string, pause: Pause): Promise<void> {
    const key = `pause/${quota}`;
    if (pause.until <= (this.#cache.remembered<Pause>(key)?.details.until ?? 0)) return;
    await this.#cache.put(key, { details: pause, body: new Uint8Array() });
  }
}

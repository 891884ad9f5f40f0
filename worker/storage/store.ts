import type { KvNamespace } from "../bindings.ts";
import { featureOff, Problem } from "../problem.ts";
import type { Task } from "../task.ts";
import type { Memory } from "./memory.ts";
import { readVersioned, withFormatVersion } from "./record.ts";

/** Far below KV's own propagation delay, and enough to keep a busy page from reading KV on every view. */
const RECALL_MILLISECONDS = 5000;
const RECALLED_BYTES = 2000;
/** KV takes one write or deletion a second for a key. */
export const WRITE_INTERVAL_MILLISECONDS = 1100;
const MAX_WRITE_ATTEMPTS = 4;

/** Whether KV refused a change because the key had just had one. A spent quota has another message. */
export function isKeyBusy(error: unknown): boolean {
  return error instanceof Error && (/^KV \w+ failed: 429\b/.test(error.message) || isKeyBusy(error.cause));
}

function problemOf(cause: unknown): Problem {
  const [message, wait] = isKeyBusy(cause)
    ? ["The key-value store takes one write a second for a key, and others keep writing this one.", "2"]
    : ["The key-value store failed, or its daily quota is spent.", "30"];
  return new Problem("storage-unavailable", message, { cause, headers: { "Retry-After": wait } });
}

/** The `STORE` namespace, which every data centre sees. A failure is the `storage-unavailable` problem. */
export class Store {
  readonly #kv: KvNamespace | undefined;
  readonly #memory: Memory;
  readonly #task: Task;

  constructor(kv: KvNamespace | undefined, memory: Memory, task: Task) {
    this.#kv = kv;
    this.#memory = memory;
    this.#task = task;
  }

  async get<Value>(key: string): Promise<Value | undefined> {
    return readVersioned<Value>(await this.#use((kv) => kv.get(key, "json")));
  }

  put(key: string, record: object, keepSeconds: number): Promise<void> {
    return this.#change(key, (kv) =>
      kv.put(key, JSON.stringify(withFormatVersion(record)), { expirationTtl: keepSeconds }),
    );
  }

  /**
   * Writes what `revise` makes of the record, if anything. After waiting for a busy key it reads again, so that the
   * other writer's change is kept.
   */
  update<Value extends object>(
    key: string,
    revise: (stored: Value | undefined) => Value | undefined,
    keepSeconds: number,
  ): Promise<void> {
    return this.#change(key, async (kv) => {
      const record = revise(readVersioned<Value>(await kv.get(key, "json")));
      if (record) await kv.put(key, JSON.stringify(withFormatVersion(record)), { expirationTtl: keepSeconds });
    });
  }

  /** Bytes, left unread, with the record that was stored beside them. */
  async open(key: string): Promise<{ body: ReadableStream<Uint8Array>; metadata: unknown } | undefined> {
    const { value, metadata } = await this.#use((kv) => kv.getWithMetadata(key, "stream"));
    return value ? { body: value, metadata } : undefined;
  }

  /** `details` must fit KV's 1,024 bytes of metadata. */
  putBytes(key: string, bytes: Uint8Array, details: object, keepSeconds?: number): Promise<void> {
    return this.#change(key, (kv) =>
      kv.put(key, bytes, { metadata: withFormatVersion(details), expirationTtl: keepSeconds }),
    );
  }

  async listDetails<Details>(prefix: string): Promise<Details[]> {
    const { keys } = await this.#use((kv) => kv.list({ prefix }));
    return keys.flatMap(({ metadata }) => readVersioned<Details>(metadata) ?? []);
  }

  delete(key: string): Promise<void> {
    return this.#change(key, (kv) => kv.delete(key));
  }

  /**
   * What `read` gave for this key in the last few seconds, unless this isolate has changed the key since.
   * `read` is told what it gave before that, if anything.
   */
  async recall<Value>(key: string, read: (earlier: Value | undefined) => Promise<Value>): Promise<Value> {
    const now = this.#task.now();
    const recalled = this.#memory.get<{ value: Value; readAt: number }>(`store/${key}`);
    if (recalled && now - recalled.readAt < RECALL_MILLISECONDS) return recalled.value;
    const value = await read(recalled?.value);
    this.#memory.set(`store/${key}`, { value, readAt: now }, RECALLED_BYTES);
    return value;
  }

  async #change(key: string, change: (kv: KvNamespace) => Promise<void>): Promise<void> {
    for (let attempt = 1; ; attempt++) {
      try {
        await this.#use(change);
        return this.#memory.delete(`store/${key}`);
      } catch (error) {
        if (!isKeyBusy(error) || attempt === MAX_WRITE_ATTEMPTS) throw error;
        await this.#task.sleep(WRITE_INTERVAL_MILLISECONDS);
      }
    }
  }

  async #use<Value>(operation: (kv: KvNamespace) => Promise<Value>): Promise<Value> {
    const kv = this.#kv;
    if (!kv) throw featureOff("Storage", "the STORE binding");
    try {
      return await operation(kv);
    } catch (cause) {
      throw problemOf(cause);
    }
  }
}

import type { KvNamespace } from "../bindings.ts";
import { featureOff, Problem } from "../problem.ts";
import type { Task } from "../task.ts";
import type { Memory } from "./memory.ts";
import { stamp, unstamp } from "./record.ts";

/** Far below KV's own propagation delay, and enough to keep a busy page from reading KV on every view. */
const RECALL_MILLISECONDS = 5000;
const RECALLED_BYTES = 2000;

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
    return unstamp<Value>(await this.#use((kv) => kv.get(key, "json")));
  }

  put(key: string, record: object, keepSeconds: number): Promise<void> {
    return this.#change(key, (kv) => kv.put(key, JSON.stringify(stamp(record)), { expirationTtl: keepSeconds }));
  }

  /** Bytes, left unread, with the record that was stored beside them. */
  async open(key: string): Promise<{ body: ReadableStream<Uint8Array>; metadata: unknown } | undefined> {
    const { value, metadata } = await this.#use((kv) => kv.getWithMetadata(key, "stream"));
    return value ? { body: value, metadata } : undefined;
  }

  /** `details` must fit KV's 1,024 bytes of metadata. */
  putBytes(key: string, bytes: Uint8Array, details: object, keepSeconds?: number): Promise<void> {
    return this.#change(key, (kv) => kv.put(key, bytes, { metadata: stamp(details), expirationTtl: keepSeconds }));
  }

  async listDetails<Details>(prefix: string): Promise<Details[]> {
    const { keys } = await this.#use((kv) => kv.list({ prefix }));
    return keys.flatMap(({ metadata }) => unstamp<Details>(metadata) ?? []);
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
    await this.#use(change);
    this.#memory.delete(`store/${key}`);
  }

  async #use<Value>(operation: (kv: KvNamespace) => Promise<Value>): Promise<Value> {
    const kv = this.#kv;
    if (!kv) throw featureOff("Storage", "the STORE binding");
    try {
      return await operation(kv);
    } catch (cause) {
      throw new Problem("storage-unavailable", "The key-value store failed, or its daily quota is spent.", {
        cause,
        headers: { "Retry-After": "30" },
      });
    }
  }
}

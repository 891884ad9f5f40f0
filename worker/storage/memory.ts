const CAPACITY_BYTES = 4_000_000;
const MAX_ENTRY_BYTES = 512_000;
const BOOKKEEPING_BYTES = 500;

/** A small least-recently-used map that outlives requests, so that a popular picture costs no I/O. Values only. */
export class Memory {
  readonly #entries = new Map<string, { value: unknown; size: number }>();
  readonly #capacity: number;
  readonly #maxEntryBytes: number;
  #size = 0;

  constructor(capacityBytes: number = CAPACITY_BYTES, largestEntryBytes: number = MAX_ENTRY_BYTES) {
    this.#capacity = capacityBytes;
    this.#maxEntryBytes = largestEntryBytes;
  }

  get<Value>(key: string): Value | undefined {
    const entry = this.#entries.get(key);
    if (!entry) return undefined;
    this.#entries.delete(key);
    this.#entries.set(key, entry);
    return entry.value as Value;
  }

  /** Returns whether the value was small enough to keep. */
  set(key: string, value: unknown, bytes: number): boolean {
    this.delete(key);
    if (bytes > this.#maxEntryBytes) return false;
    const size = bytes + BOOKKEEPING_BYTES;
    this.#entries.set(key, { value, size });
    this.#size += size;
    for (const oldest of this.#entries.keys()) {
      if (this.#size <= this.#capacity) break;
      this.delete(oldest);
    }
    return true;
  }

  delete(key: string): void {
    this.#size -= this.#entries.get(key)?.size ?? 0;
    this.#entries.delete(key);
  }
}

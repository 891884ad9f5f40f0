import type { AppOptions } from "../app-options.ts";
import { asciiJson } from "../header-values.ts";
import type { Task } from "../task.ts";
import type { Memory } from "./memory.ts";
import { readVersioned, withFormatVersion } from "./record.ts";

const KEEP_SECONDS = 30 * 24 * 60 * 60;
const RECORD_HEADER = "X-Record";

export interface Entry<Details> {
  details: Details;
  body: Uint8Array;
}

/** This data centre's cache, behind the isolate's memory. It may lose anything, and it never throws. */
export class EdgeCache {
  readonly #openCache: () => Promise<Pick<Cache, "match" | "put">>;
  readonly #baseUrl: string;
  readonly #memory: Memory;
  readonly #task: Task;

  constructor({ openCache }: Pick<AppOptions, "openCache">, baseUrl: string, memory: Memory, task: Task) {
    // A named cache, because the default one also answers the zone's own URLs.
    this.#openCache = openCache ?? (() => caches.open("excaledge"));
    this.#baseUrl = baseUrl;
    this.#memory = memory;
    this.#task = task;
  }

  /** The entry, if this isolate has it at hand. */
  remembered<Details>(key: string): Entry<Details> | undefined {
    return this.#memory.get(key);
  }

  /** `isCurrent` rejects a remembered entry that another isolate may have replaced. */
  async get<Details>(key: string, isCurrent?: (details: Details) => boolean): Promise<Entry<Details> | undefined> {
    const remembered = this.remembered<Details>(key);
    if (remembered && (isCurrent?.(remembered.details) ?? true)) return remembered;
    const entry = await this.#task.tolerate("cache read", async () => {
      const found = await this.open<Details>(key);
      return found && { details: found.details, body: new Uint8Array(await found.response.arrayBuffer()) };
    });
    // This isolate may have put a newer entry while the cache was being read.
    const latest = this.remembered<Details>(key);
    if (!entry || (latest && latest !== remembered)) return latest;
    this.remember(key, entry);
    return entry;
  }

  /** An entry whose body may be large, left unread. */
  open<Details>(key: string): Promise<{ details: Details; response: Response } | undefined> {
    return this.#task.tolerate("cache read", async () => {
      this.#task.subrequests++;
      const response = await (await this.#openCache()).match(this.#urlOf(key));
      const details = readVersioned<Details>(JSON.parse(response?.headers.get(RECORD_HEADER) ?? "null"));
      return response && details && { details, response };
    });
  }

  /** Resolves once the next request would find the entry. */
  async put<Details extends object>(key: string, entry: Entry<Details>): Promise<void> {
    const written = this.write(key, entry);
    if (this.remember(key, entry)) this.#task.defer(written);
    else await written;
  }

  /** Puts an entry into the data centre's cache alone. */
  write<Details extends object>(key: string, entry: Entry<Details>): Promise<void> {
    return this.#task.tolerate("cache write", async () => {
      this.#task.subrequests++;
      const headers = {
        "Cache-Control": `max-age=${KEEP_SECONDS}`,
        [RECORD_HEADER]: asciiJson(withFormatVersion(entry.details)),
      };
      await (await this.#openCache()).put(this.#urlOf(key), new Response(entry.body as BodyInit, { headers }));
    });
  }

  /** Keeps an entry in this isolate alone, and says whether it was small enough. */
  remember(key: string, entry: Entry<unknown>): boolean {
    // A view keeps its whole buffer alive.
    const bytes = entry.body.buffer.byteLength + JSON.stringify(entry.details).length;
    return this.#memory.set(key, entry, bytes);
  }

  #urlOf(key: string): string {
    return `${this.#baseUrl}/.cache/${key}`;
  }
}

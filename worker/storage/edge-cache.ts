import type { Services } from "../services.ts";
import { asciiJson, stamp, unstamp } from "./record.ts";

const KEEP_SECONDS = 30 * 24 * 60 * 60;
const RECORD_HEADER = "X-Record";

export interface Entry<Details> {
  details: Details;
  body: Uint8Array;
}

/** This data centre's cache, behind the isolate's memory. It may lose anything, and it never throws. */
export class EdgeCache {
  readonly #services: Services;

  constructor(services: Services) {
    this.#services = services;
  }

  /** `isCurrent` rejects a remembered entry that another isolate may have replaced. */
  async get<Details>(key: string, isCurrent?: (details: Details) => boolean): Promise<Entry<Details> | undefined> {
    const remembered = this.#services.memory.get<Entry<Details>>(key);
    if (remembered && (isCurrent?.(remembered.details) ?? true)) return remembered;
    const entry = await this.#services.tolerate("cache read", async () => {
      const found = await this.open<Details>(key);
      return found && { details: found.details, body: new Uint8Array(await found.response.arrayBuffer()) };
    });
    if (entry) this.#remember(key, entry);
    return entry ?? remembered;
  }

  /** An entry whose body may be large, left unread. */
  open<Details>(key: string): Promise<{ details: Details; response: Response } | undefined> {
    return this.#services.tolerate("cache read", async () => {
      const response = await (await this.#cache()).match(this.#urlOf(key));
      const details = unstamp<Details>(JSON.parse(response?.headers.get(RECORD_HEADER) ?? "null"));
      return response && details && { details, response };
    });
  }

  /** Resolves once the next request would find the entry. */
  async put<Details extends object>(key: string, entry: Entry<Details>): Promise<void> {
    const written = this.#services.tolerate("cache write", async () => {
      const headers = { "Cache-Control": `max-age=${KEEP_SECONDS}`, [RECORD_HEADER]: asciiJson(stamp(entry.details)) };
      await (await this.#cache()).put(this.#urlOf(key), new Response(entry.body as BodyInit, { headers }));
    });
    if (this.#remember(key, entry)) this.#services.defer(written);
    else await written;
  }

  #remember(key: string, entry: Entry<unknown>): boolean {
    // A view keeps its whole buffer alive.
    const bytes = entry.body.buffer.byteLength + JSON.stringify(entry.details).length;
    return this.#services.memory.set(key, entry, bytes);
  }

  /** A named cache, because the default one also answers the zone's own URLs. */
  #cache(): Promise<Pick<Cache, "match" | "put">> {
    return this.#services.options.openCache?.() ?? caches.open("excaledge");
  }

  #urlOf(key: string): string {
    return `${this.#services.caller.baseUrl}/.cache/${key}`;
  }
}

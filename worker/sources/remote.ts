import type { Intake } from "../admission/intake.ts";
import type { PassRateLimit } from "../admission/rate-limit.ts";
import { LATE, within } from "../deadline.ts";
import { sha256 } from "../digest.ts";
import { type Fetched, UNCHANGED } from "../outbound/fetcher.ts";
import { toProblem } from "../problem.ts";
import type { EdgeCache } from "../storage/edge-cache.ts";
import type { Task } from "../task.ts";
import type { Source } from "./source.ts";

/** With a good picture at hand, a slow origin is not waited for. */
const REVALIDATION_MILLISECONDS = 2000;

export interface Download extends Fetched {
  isPrivate?: boolean;
  warnings?: string[];
  isBundle?: boolean;
  /** Where images were added: the hash of the drawing without them. */
  drawingHash?: string;
  /** An image was left out because its server is down. */
  isIncomplete?: boolean;
}

/** A place that a drawing is downloaded from. */
export interface Origin {
  /** Names the place, and who may see it. Only its hash is stored. */
  identity: unknown;
  /** The place always holds the same content, as a commit does. */
  isFixed: boolean;
  download(etag?: string): Promise<Download | typeof UNCHANGED>;
}

/** What an origin held when it was last asked. */
export interface Snapshot {
  hash: string;
  isBundle?: boolean;
  drawingHash?: string;
  etag?: string;
  isPrivate: boolean;
  warnings: string[];
  checkedAt: number;
  /** `stale`: the origin was down. `gone`: it refused, so this content must not be shown again. */
  state: "fixed" | "moving" | "stale" | "gone";
}

export interface RemoteTools {
  cache: EdgeCache;
  intake: Intake;
  task: Task;
  passRateLimit: PassRateLimit;
  revalidateSeconds: number;
}

/** Keeps the snapshots of one origin. */
export class Remote<Known extends Snapshot = Snapshot> {
  readonly #tools: RemoteTools;
  readonly #origin: Origin;
  #downloaded?: { hash: string; bytes: Uint8Array };

  constructor(tools: RemoteTools, origin: Origin) {
    this.#tools = tools;
    this.#origin = origin;
  }

  async key(): Promise<string> {
    return `snapshot/${await sha256(JSON.stringify(this.#origin.identity))}`;
  }

  isFresh({ state, checkedAt }: Snapshot): boolean {
    if (state === "gone" || state === "fixed") return state === "fixed";
    return this.#tools.task.now() - checkedAt < this.#tools.revalidateSeconds * 1000;
  }

  /** Asks the origin, conditionally where `known` allows, and keeps the bytes. */
  async ask(known?: Snapshot): Promise<Snapshot> {
    const usable = known?.state === "gone" ? undefined : known;
    const download = await this.#origin.download(usable?.etag);
    const checkedAt = this.#tools.task.now();
    if (download === UNCHANGED) return { ...(usable as Snapshot), state: "moving", checkedAt };
    const { bytes, etag, isBundle, drawingHash, isIncomplete, isPrivate = false, warnings = [] } = download;
    if (isIncomplete && usable && usable.drawingHash === drawingHash) return { ...usable, state: "moving", checkedAt };

    const hash = await sha256(bytes);
    this.#downloaded = { hash, bytes };
    await this.#tools.cache.put(`input/${hash}`, { details: {}, body: bytes });
    const state = this.#origin.isFixed && !isIncomplete ? "fixed" : "moving";
    return { hash, isBundle, drawingHash, etag, isPrivate, warnings, checkedAt, state };
  }

  /** The fresh snapshot, else what `refresh` finds, else the last good one if the origin is merely down. */
  async current(
    refresh: (known?: Known) => Promise<Known> = (known) => this.ask(known) as Promise<Known>,
    isFresh: (known: Known) => boolean = (known) => this.isFresh(known),
  ): Promise<Known> {
    const known = (await this.#tools.cache.get<Known>(await this.key(), isFresh))?.details;
    if (known && isFresh(known)) return known;
    if (!known || known.state === "gone") {
      await this.#tools.passRateLimit();
      return this.#save(await refresh(known));
    }
    const revalidation = this.#revalidate(known, refresh);
    this.#tools.task.defer(revalidation);
    const outcome = await within(REVALIDATION_MILLISECONDS, revalidation);
    return outcome === LATE ? { ...known, state: "stale" } : outcome;
  }

  /** The snapshot as a source. If its bytes are lost they are downloaded again, and may turn out to be newer. */
  source(first: Snapshot, traits: Partial<Pick<Source, "isMoving" | "mayBePublished">> = {}): Source {
    let snapshot = first;
    const outage = "The source could not be checked, so this is its last known version.";
    return {
      get hash() {
        return snapshot.hash;
      },
      get isBundle() {
        return snapshot.isBundle === true;
      },
      get isPrivate() {
        return snapshot.isPrivate;
      },
      get isMoving() {
        return traits.isMoving === true || snapshot.state !== "fixed";
      },
      get warnings() {
        return snapshot.state === "stale" ? [outage, ...snapshot.warnings] : snapshot.warnings;
      },
      mayBePublished: traits.mayBePublished ?? false,
      read: async () => {
        const kept = await this.#keptBytes(snapshot.hash);
        if (kept) return kept;
        snapshot = await this.#save((await this.ask()) as Known);
        return (await this.#keptBytes(snapshot.hash)) as Uint8Array;
      },
    };
  }

  /** The bytes with this hash, if they are still at hand. */
  async #keptBytes(hash: string): Promise<Uint8Array | undefined> {
    const downloaded = this.#downloaded;
    // Handed over, so that they are not held all through the render.
    this.#downloaded = undefined;
    if (downloaded?.hash === hash) return downloaded.bytes;
    const remembered = this.#tools.cache.remembered(`input/${hash}`);
    if (remembered) return remembered.body;
    const cached = await this.#tools.cache.open(`input/${hash}`);
    return cached && this.#tools.task.tolerate("cache read", () => this.#tools.intake.read(cached.response));
  }

  async #revalidate(known: Known, refresh: (known: Known) => Promise<Known>): Promise<Known> {
    try {
      return await this.#save(await refresh(known));
    } catch (error) {
      const { isPassing, code } = toProblem(error);
      const after: Known = { ...known, checkedAt: this.#tools.task.now(), state: isPassing ? "stale" : "gone" };
      // One caller's rate limit says nothing of the origin, and must not hold others to an old picture.
      if (code !== "rate-limited" && code !== "busy") await this.#save(after);
      if (!isPassing) throw error;
      this.#tools.task.notes.stale = code;
      return after;
    }
  }

  async #save(snapshot: Known): Promise<Known> {
    await this.#tools.cache.put(await this.key(), { details: snapshot, body: new Uint8Array() });
    return snapshot;
  }
}

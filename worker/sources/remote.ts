import { type Limits, lacksFrontMatter } from "../../shared-render/index.ts";
import type { Intake } from "../admission/intake.ts";
import type { PassRateLimit } from "../admission/rate-limit.ts";
import { LATE, sleep, within } from "../deadline.ts";
import { sha256 } from "../digest.ts";
import { UNCHANGED } from "../outbound/fetcher.ts";
import { Problem, type ProblemCode, toProblem } from "../problem.ts";
import type { EdgeCache } from "../storage/edge-cache.ts";
import type { Memory } from "../storage/memory.ts";
import type { Task } from "../task.ts";
import type { Origin, Snapshot } from "./snapshot.ts";
import type { Source } from "./source.ts";

/** With a good picture at hand, a slow origin is not waited for. */
const REVALIDATION_MILLISECONDS = 2000;
/** With none at hand, a request waits this long for another that is already asking. That one may have been killed. */
const MAX_FOLLOWING_MILLISECONDS = 2000;
const POLL_MILLISECONDS = 20;
/** How long a failure is cached for its origin, unless `revalidateSeconds` is less. */
const FAILURE_SECONDS = { transient: 10, permanent: 60 };
/** These concern one caller or this service, not the origin, so they are not cached for other requests. */
const LOCAL_PROBLEM_CODES: readonly ProblemCode[] = ["rate-limited", "busy", "internal"];

export interface RemoteTools {
  cache: EdgeCache;
  memory: Memory;
  intake: Intake;
  task: Task;
  passRateLimit: PassRateLimit;
  limits: Limits;
  revalidateSeconds: number;
  /** Absent for a queued job. */
  request: Request | undefined;
}

export interface Refreshing<Known> {
  /** Default: `ask`. */
  refresh?(known?: Known): Promise<Known>;
  /** Whether something has happened, such as a push, that the snapshot knows nothing of. */
  isOvertaken?(known: Known): boolean;
}

function isShowable<Known extends Snapshot>(known: Known | undefined): known is Known & { failure?: undefined } {
  return known !== undefined && known.state !== "gone";
}

/** Keeps the snapshots of one origin, and asks it as seldom as it can. */
export class Remote<Known extends Snapshot = Snapshot> {
  readonly #tools: RemoteTools;
  readonly #origin: Origin;
  #key?: Promise<string>;
  #downloaded?: { hash: string; bytes: Uint8Array };

  constructor(tools: RemoteTools, origin: Origin) {
    this.#tools = tools;
    this.#origin = origin;
  }

  key(): Promise<string> {
    this.#key ??= sha256(JSON.stringify(this.#origin.identity)).then((hash) => `snapshot/${hash}`);
    return this.#key;
  }

  /** Whether this data centre has a drawing from the origin, however old. */
  async wasShown(): Promise<boolean> {
    return isShowable((await this.#tools.cache.get<Known>(await this.key()))?.details);
  }

  /** Asks the origin, conditionally where `known` allows, and keeps the bytes. */
  async ask(known?: Snapshot): Promise<Snapshot> {
    const usable = isShowable(known) ? known : undefined;
    const answer = await this.#origin.download(usable);
    const checkedAt = this.#tools.task.now();
    const same = { ...(usable as Snapshot), state: "moving", checkedAt } as const;
    if (answer === UNCHANGED) return same;
    if (!("bytes" in answer)) return { ...same, ...answer };
    const { bytes, isIncomplete, isPrivate = false, warnings = [], ...facts } = answer;
    // An image whose server is down is better shown as it was than as a placeholder.
    if (isIncomplete && usable?.linked && usable.drawingHash === facts.drawingHash) return same;

    const hash = await sha256(bytes);
    this.#downloaded = { hash, bytes };
    await this.#tools.cache.put(`input/${hash}`, { details: {}, body: bytes });
    const state = this.#origin.isFixed && !isIncomplete ? "fixed" : "moving";
    return {
      ...facts,
      hash,
      isPlain: !facts.isBundle && lacksFrontMatter(bytes),
      isPrivate,
      warnings,
      checkedAt,
      state,
    };
  }

  /** The fresh snapshot, else what `refresh` finds, else the last good one if the origin is merely down. */
  async current({
    refresh = (known) => this.ask(known) as Promise<Known>,
    isOvertaken,
  }: Refreshing<Known> = {}): Promise<Known> {
    const { cache, task, passRateLimit } = this.#tools;
    const key = await this.key();
    const isCurrent = (known: Known): boolean => this.#isFresh(known) && !isOvertaken?.(known);
    let known = (await cache.get<Known>(key, isCurrent))?.details;
    if (!isShowable(known) && !(known && isCurrent(known))) await passRateLimit();
    // Another request may have been answered meanwhile.
    known = cache.remembered<Known>(key)?.details ?? known;

    for (let waited = 0; !(known && isCurrent(known)); waited += POLL_MILLISECONDS) {
      if (!this.#isBeingAsked(key) || waited >= MAX_FOLLOWING_MILLISECONDS) {
        const asking = this.#refresh(key, known, refresh);
        if (!isShowable(known)) return asking;
        task.defer(asking);
        const outcome = await within(REVALIDATION_MILLISECONDS, asking);
        return outcome === LATE ? { ...known, state: "stale" } : outcome;
      }
      if (isShowable(known) && !isOvertaken?.(known)) return known;
      await sleep(POLL_MILLISECONDS);
      known = cache.remembered<Known>(key)?.details ?? known;
    }
    if (known.failure) throw new Problem(known.failure.code, known.failure.message);
    return known;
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
      get isPlain() {
        return snapshot.isPlain === true;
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
    return (
      cached &&
      this.#tools.task.tolerate("cache read", () => this.#tools.intake.read(cached.response, undefined, Infinity))
    );
  }

  #isFresh({ state, checkedAt, failure }: Snapshot): boolean {
    const { task, revalidateSeconds, request } = this.#tools;
    if (state === "fixed") return true;
    const age = (task.now() - checkedAt) / 1000;
    if (state !== "gone") return age < revalidateSeconds;
    // A job has a schedule of its own for trying again.
    if (!failure || !request) return false;
    return (
      age <
      Math.min(
        revalidateSeconds,
        FAILURE_SECONDS[new Problem(failure.code, "").isTransient ? "transient" : "permanent"],
      )
    );
  }

  /** Requests share this as a time and not as a promise, which would hang if its request were killed. */
  #isBeingAsked(key: string): boolean {
    const { memory, task, limits } = this.#tools;
    const since = memory.get<number>(`asking/${key}`);
    return since !== undefined && task.now() - since < limits.fetchMilliseconds;
  }

  async #refresh(key: string, known: Known | undefined, refresh: (known?: Known) => Promise<Known>): Promise<Known> {
    const { memory, task } = this.#tools;
    memory.set(`asking/${key}`, task.now(), key.length);
    try {
      return await this.#save(await refresh(known));
    } catch (error) {
      const { isTransient, code, message } = toProblem(error);
      const checkedAt = task.now();
      const outlasts = isTransient && isShowable(known);
      const gone = { hash: "", isPrivate: false, warnings: [], state: "gone", failure: { code, message } };
      const after = { ...(outlasts ? { ...known, state: "stale" } : gone), checkedAt } as Known;
      if (!LOCAL_PROBLEM_CODES.includes(code)) await this.#save(after);
      if (!outlasts) throw error;
      task.notes.stale = code;
      return after;
    } finally {
      memory.delete(`asking/${key}`);
    }
  }

  async #save(snapshot: Known): Promise<Known> {
    await this.#tools.cache.put(await this.key(), { details: snapshot, body: new Uint8Array() });
    return snapshot;
  }
}

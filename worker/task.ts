import type { AppOptions, LogEntry } from "./app-options.ts";
import { sleep } from "./deadline.ts";
import type { Problem } from "./problem.ts";

/** Whoever replaces the clock may replace waiting too. */
type TaskOptions = Pick<AppOptions, "now" | "log"> & { sleep?: typeof sleep };

/** One request or queued job: its clock, its log line, and the work that outlives its answer. */
export class Task {
  /** Fields for the log line. Never a secret. */
  readonly notes: LogEntry = {};
  /** Fetches and calls to the Cache API so far. The free plan allows 50 of the two together. */
  subrequests = 0;
  readonly #options: TaskOptions;
  readonly #deferred: Promise<unknown>[] = [];
  readonly #cleanUps: (() => void)[] = [];

  constructor(options: TaskOptions) {
    this.#options = options;
  }

  now(): number {
    return this.#options.now?.() ?? Date.now();
  }

  sleep(milliseconds: number): Promise<void> {
    return (this.#options.sleep ?? sleep)(milliseconds);
  }

  noteProblem({ code, cause }: Problem): void {
    this.notes.error = code;
    if (cause !== undefined) this.notes.cause = cause instanceof Error ? (cause.stack ?? cause.message) : String(cause);
  }

  /** By host: the count of requests, the last status, and the quota left where the server tells. */
  noteUpstream(host: string, status: number, remaining: number | undefined): void {
    const upstream = (this.notes.upstream ?? {}) as Record<string, { requests: number }>;
    const requests = (Object.hasOwn(upstream, host) ? upstream[host].requests : 0) + 1;
    this.notes.upstream = { ...upstream, [host]: { requests, status, remaining } };
  }

  /** Lets work outlive the response. The work must handle its own failure. */
  defer(work: Promise<unknown>): void {
    this.#deferred.push(work.catch(() => {}));
  }

  /** Runs after all deferred work. */
  atEnd(cleanUp: () => void): void {
    this.#cleanUps.push(cleanUp);
  }

  /** Runs something that the request can do without, such as a cache write. A failure is only logged. */
  async tolerate<Value>(what: string, attempt: () => Promise<Value>): Promise<Value | undefined> {
    try {
      return await attempt();
    } catch (error) {
      this.notes.tolerated = { ...(this.notes.tolerated as object), [what]: String(error) };
      return undefined;
    }
  }

  /** Waits for deferred work, and writes the log line. */
  async finish(): Promise<void> {
    while (this.#deferred.length > 0) await this.#deferred.shift();
    for (const cleanUp of this.#cleanUps) cleanUp();
    if (this.#options.log) this.#options.log(this.notes);
    else console.log(JSON.stringify(this.notes));
  }
}

/** A queue in a folder, with a file for each job. Like the Worker's, it runs one job at a time, and each at least once. */
import { readFile, rename, rm } from "node:fs/promises";
import { join } from "node:path";
import type { QueueMessage, QueueProducer } from "../../worker/bindings.ts";
import { finishedFiles, prepareFolder, writeDurably } from "./durable-file.ts";

/** One more than `max_retries` in wrangler.toml. */
const MAX_ATTEMPTS = 7;
const DELAY_AFTER_CRASH_SECONDS = 30;

interface StoredJob {
  body: unknown;
  attempts: number;
  dueAt: number;
}

export interface QueueFolders {
  waiting: string;
  /** Jobs that used up their attempts are kept here, for the operator to look at. */
  dead: string;
}

export class FileQueue implements QueueProducer {
  readonly #folders: QueueFolders;
  readonly #consume: (message: QueueMessage) => Promise<void>;
  readonly #report: (error: unknown) => void;
  readonly #timers = new Set<NodeJS.Timeout>();
  #running: Promise<void> = Promise.resolve();
  #count = 0;
  #isStopped = false;

  constructor(
    folders: QueueFolders,
    consume: (message: QueueMessage) => Promise<void>,
    report: (error: unknown) => void,
  ) {
    this.#folders = folders;
    this.#consume = consume;
    this.#report = report;
  }

  /** Takes up the jobs that an earlier process left. */
  async start(): Promise<void> {
    await Promise.all(Object.values(this.#folders).map(prepareFolder));
    for (const name of await finishedFiles(this.#folders.waiting)) this.#schedule(name, 0);
  }

  async stop(): Promise<void> {
    this.#isStopped = true;
    for (const timer of this.#timers) clearTimeout(timer);
    await this.#running;
  }

  async sendBatch(messages: { body: unknown }[]): Promise<void> {
    for (const { body } of messages) {
      const name = `${Date.now()}-${String(this.#count++).padStart(9, "0")}.json`;
      await this.#save(name, { body, attempts: 0, dueAt: 0 });
      this.#schedule(name, 0);
    }
  }

  #save(name: string, job: StoredJob): Promise<void> {
    return writeDurably(join(this.#folders.waiting, name), [JSON.stringify(job)]);
  }

  #schedule(name: string, milliseconds: number): void {
    if (this.#isStopped) return;
    const timer = setTimeout(() => {
      this.#timers.delete(timer);
      this.#running = this.#running.then(() => (this.#isStopped ? undefined : this.#run(name))).catch(this.#report);
    }, milliseconds);
    this.#timers.add(timer);
  }

  async #run(name: string): Promise<void> {
    const path = join(this.#folders.waiting, name);
    const job: StoredJob = JSON.parse(await readFile(path, "utf8"));
    if (job.dueAt > Date.now()) return this.#schedule(name, job.dueAt - Date.now());
    if (job.attempts >= MAX_ATTEMPTS) return rename(path, join(this.#folders.dead, name));
    // Counted beforehand, so that a job that brings the process down does not do so for ever.
    job.attempts++;
    await this.#save(name, job);

    let delaySeconds: number | undefined = DELAY_AFTER_CRASH_SECONDS;
    const ack = (): void => {
      delaySeconds = undefined;
    };
    const retry = (options: { delaySeconds: number }): void => {
      delaySeconds = options.delaySeconds;
    };
    await this.#consume({ body: job.body, attempts: job.attempts, ack, retry }).catch(this.#report);
    if (delaySeconds === undefined) return rm(path);
    await this.#save(name, { ...job, dueAt: Date.now() + delaySeconds * 1000 });
    this.#schedule(name, delaySeconds * 1000);
  }
}

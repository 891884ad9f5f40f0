/** A queue in a folder, with a file for each job. Like the Worker's, it runs one job at a time, and each at least once. */
import { readFile, rename, rm } from "node:fs/promises";
import { join } from "node:path";
import * as v from "valibot";
import type { QueueMessage, QueueProducer } from "../../worker/bindings.ts";
import { finishedFiles, prepareFolder, unlessAbsent, writeDurably } from "./durable-file.ts";

/** One more than `max_retries` in wrangler.toml. */
const MAX_ATTEMPTS = 7;
const DELAY_AFTER_CRASH_SECONDS = 30;
const DELAY_AFTER_DISK_ERROR_SECONDS = 30;
/** A timer that is set for longer fires at once. */
const MAX_TIMER_MILLISECONDS = 2 ** 31 - 1;

const STORED_JOB = v.pipe(
  v.string(),
  v.parseJson(),
  v.object({ body: v.unknown(), attempts: v.pipe(v.number(), v.minValue(0)), dueAt: v.number() }),
);

type Step = () => Promise<void>;

export interface QueueFolders {
  waiting: string;
  /** Jobs that are damaged or used up their attempts are kept here, for the operator to look at. */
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
      // A write can fail after the file is in place.
      await this.#save(name, { body, attempts: 0, dueAt: 0 }).finally(() => this.#schedule(name, 0));
    }
  }

  #save(name: string, job: v.InferOutput<typeof STORED_JOB>): Promise<void> {
    return writeDurably(join(this.#folders.waiting, name), [JSON.stringify(job)]);
  }

  #schedule(name: string, milliseconds: number): void {
    this.#later(() => this.#run(name), Math.min(milliseconds, MAX_TIMER_MILLISECONDS));
  }

  #later(step: Step, milliseconds: number): void {
    if (this.#isStopped) return;
    const timer = setTimeout(() => {
      this.#timers.delete(timer);
      this.#running = this.#running.then(() => (this.#isStopped ? undefined : this.#keepTrying(step)));
    }, milliseconds);
    this.#timers.add(timer);
  }

  /** A step fails only where the disk does. Nothing else would take its job up again before the next start. */
  #keepTrying(step: Step): Promise<void> {
    return step().catch((error: unknown) => {
      this.#report(error);
      this.#later(step, DELAY_AFTER_DISK_ERROR_SECONDS * 1000);
    });
  }

  async #moveToDead(name: string): Promise<void> {
    const { waiting, dead } = this.#folders;
    await prepareFolder(dead);
    await rename(join(waiting, name), join(dead, name));
  }

  async #run(name: string): Promise<void> {
    const path = join(this.#folders.waiting, name);
    const text = await unlessAbsent(readFile(path, "utf8"));
    if (text === undefined) return;
    const { success, output: job } = v.safeParse(STORED_JOB, text);
    if (!success) {
      this.#report(new Error(`The job ${path} is damaged, and goes to ${this.#folders.dead}.`));
      return this.#moveToDead(name);
    }
    if (job.dueAt > Date.now()) return this.#schedule(name, job.dueAt - Date.now());
    if (job.attempts >= MAX_ATTEMPTS) return this.#moveToDead(name);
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
    if (delaySeconds === undefined) return this.#keepTrying(() => rm(path, { force: true }));
    await this.#save(name, { ...job, dueAt: Date.now() + delaySeconds * 1000 }).catch(this.#report);
    this.#schedule(name, delaySeconds * 1000);
  }
}

import type { AppOptions } from "./app-options.ts";
import type { Bindings, QueueMessage } from "./bindings.ts";
import { Problem, toProblem } from "./problem.ts";
import { createServices, type Services } from "./services.ts";
import { readVersioned } from "./storage/record.ts";
import type { Store } from "./storage/store.ts";
import { Task } from "./task.ts";
import { runCallbackJob } from "./webhooks/callback-job.ts";
import { saveOutcome, savePlan } from "./webhooks/deliveries.ts";
import { runFileJob } from "./webhooks/file-job.ts";
import type { Job, JobMessage } from "./webhooks/jobs.ts";
import { runPullRequestJob } from "./webhooks/pull-request-job.ts";
import { runPushJob } from "./webhooks/push-job.ts";

/** Seconds before each retry. The queue's `max_retries` must be higher, to leave a turn for reporting a killed job. */
const RETRY_DELAYS = [2, 10, 60, 300];
const MAX_ATTEMPTS = RETRY_DELAYS.length + 1;
const MAX_DELAY_SECONDS = 60 * 60;
/** A forge can announce a commit a moment before it serves it. */
const MAX_ATTEMPTS_AT_MISSING_FILE = 2;

export type QueueHandler = (batch: { messages: readonly QueueMessage[] }, env: Bindings) => Promise<void>;

function run(services: Services, job: Job, attempts: number): Promise<void> {
  if (attempts > MAX_ATTEMPTS) {
    throw new Problem("limit-exceeded", "The job was stopped every time, most likely by the CPU or memory limit.");
  }
  switch (job.kind) {
    case "push":
      return runPushJob(services, job);
    case "file":
      return runFileJob(services, job);
    case "callback":
      return runCallbackJob(services, job, attempts === MAX_ATTEMPTS);
    case "pull-request":
      return runPullRequestJob(services, job, (problem) => shouldRetry(problem, attempts));
    case "probe":
      return savePlan(services.store, job, { notes: ["The queue works."], files: [] });
  }
}

function shouldRetry(problem: Problem, attempts: number): boolean {
  if (problem.code === "source-not-found") return attempts < MAX_ATTEMPTS_AT_MISSING_FILE;
  return attempts < MAX_ATTEMPTS && (problem.isTransient || problem.code === "callback-failed");
}

/** A forge that is rate-limiting us has said how long to wait. */
function delayAfter({ code, headers }: Problem, attempts: number): number {
  const asked = code === "source-unavailable" ? Number(headers["Retry-After"] ?? 0) : 0;
  return Math.max(RETRY_DELAYS[attempts - 1], Math.min(asked, MAX_DELAY_SECONDS));
}

async function report(store: Store, job: Job, problem: Problem, willRetry: boolean): Promise<void> {
  const error = { code: problem.code, detail: problem.message };
  const state = willRetry ? "retrying" : "failed";
  if (job.kind === "file") await saveOutcome(store, job, job.index, { path: job.file.path, state, error });
  else if (job.kind === "callback") await saveOutcome(store, job, 0, { state, error });
  else if (!willRetry) await savePlan(store, job, { notes: [], files: [], error });
}

async function consume(options: AppOptions, env: Bindings, message: QueueMessage): Promise<void> {
  const { attempts } = message;
  const { baseUrl = "", job } = readVersioned<JobMessage>(message.body) ?? {};
  const task = new Task(options);
  Object.assign(task.notes, { job: job?.kind ?? "unknown format", attempts });
  try {
    // During a gradual deployment, the release that wrote the message may get it next time.
    if (!job) return message.retry({ delaySeconds: 60 });
    const services = createServices(options, env, { baseUrl }, task);
    try {
      await run(services, job, attempts);
      message.ack();
    } catch (error) {
      const problem = toProblem(error);
      const willRetry = shouldRetry(problem, attempts);
      task.noteProblem(problem);
      await task.tolerate("status write", () => report(services.store, job, problem, willRetry));
      if (willRetry) message.retry({ delaySeconds: delayAfter(problem, attempts) });
      else message.ack();
    }
  } finally {
    await task.finish();
  }
}

/**
 * The Worker's `queue` handler, which does the webhooks' work. Each message succeeds, fails or is retried alone.
 *
 * @example export default { fetch: createApp(options).fetch, queue: createQueueHandler(options) };
 */
export function createQueueHandler(options: AppOptions): QueueHandler {
  return async (batch, env) => {
    for (const message of batch.messages) await consume(options, env, message);
  };
}

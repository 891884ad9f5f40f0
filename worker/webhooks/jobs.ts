import type { ResolvedOptions } from "../../shared-render/index.ts";
import type { QueueProducer } from "../bindings.ts";
import type { FileChange, PullRequestId, Revision } from "../forges/pull-request.ts";
import type { Push } from "../forges/push.ts";
import type { RepositoryFile } from "../forges/repository-file.ts";
import { featureOff, Problem } from "../problem.ts";
import { withFormatVersion } from "../storage/record.ts";
import type { Run } from "./deliveries.ts";

/** Records a push, and queues a file job for each of its drawings. */
export interface PushJob extends Run {
  kind: "push";
  push: Push;
}

/** Renders one file at one commit, for every data centre. */
export interface FileJob extends Run {
  kind: "file";
  /** Its place in the delivery's plan. */
  index: number;
  file: RepositoryFile;
  isPrivate: boolean;
  variants: ResolvedOptions[];
  /** The push does not name it. It was viewed once, perhaps on another branch or before it was deleted. */
  mayBeAbsent?: boolean;
}

/** Renders one drawing and posts the result. Without a URL, the scene waits in KV. */
export interface CallbackJob extends Run {
  kind: "callback";
  url?: string;
  options: ResolvedOptions;
  callback: string;
}

/** A changed drawing of a pull request, with what came of drawing it. */
export interface ReviewedFile extends FileChange {
  result?: { url: string; counts: string; warnings: string[] } | { error: { code: string; detail: string } };
}

/** One step towards a pull request's comment. Each queues the next, which keeps them in order and each within limits. */
export interface PullRequestJob extends Run {
  kind: "pull-request";
  pullRequest: PullRequestId;
  isPrivate: boolean;
  /** Absent in the first step. */
  review?: { revision: Revision; files: ReviewedFile[]; notes: string[] };
  /** How often it has started over, because the pull request moved meanwhile. */
  restarts?: number;
}

/** Only shows that the queue works. */
export interface ProbeJob extends Run {
  kind: "probe";
}

export type Job = PushJob | FileJob | CallbackJob | PullRequestJob | ProbeJob;

/** A queue's consumer has no request, so a message says where the app lives. */
export interface JobMessage {
  baseUrl: string;
  job: Job;
}

/** A batch may hold 256 KB. */
const JOBS_PER_BATCH = 15;

export async function enqueue(queue: QueueProducer | undefined, baseUrl: string, jobs: Job[]): Promise<void> {
  if (!queue) throw featureOff("The job queue", "the JOBS binding");
  const messages = jobs.map((job) => ({ body: withFormatVersion<JobMessage>({ baseUrl, job }) }));
  try {
    while (messages.length > 0) await queue.sendBatch(messages.splice(0, JOBS_PER_BATCH));
  } catch (cause) {
    throw new Problem("storage-unavailable", "The job queue failed, or its daily quota is spent.", {
      cause,
      headers: { "Retry-After": "30" },
    });
  }
}

import { Buffer } from "node:buffer";
import { reviveOptions } from "../../shared-render/index.ts";
import type { Intake } from "../admission/intake.ts";
import type { Config } from "../config.ts";
import { withTimeout } from "../deadline.ts";
import { hmac } from "../digest.ts";
import type { Forges } from "../forges/index.ts";
import type { Fetcher } from "../outbound/fetcher.ts";
import { featureOff, Problem, toProblem } from "../problem.ts";
import { type Artifacts, bytesOf } from "../render/artifacts.ts";
import type { Sources } from "../sources/index.ts";
import { parseLink } from "../sources/links.ts";
import { inlineSource, type Source } from "../sources/source.ts";
import type { Store } from "../storage/store.ts";
import type { Task } from "../task.ts";
import { saveOutcome } from "./deliveries.ts";
import type { CallbackJob } from "./jobs.ts";

const SCENE_KEEP_SECONDS = 24 * 60 * 60;

interface CallbackTools {
  sources: Sources;
  forges: Forges;
  artifacts: Artifacts;
  store: Store;
  intake: Intake;
  fetcher: Fetcher;
  config: Pick<Config, "webhookSecret" | "limits">;
  task: Task;
}

/** A queue message is too small for a scene. */
export function saveJobScene(store: Store, id: string, bytes: Uint8Array): Promise<void> {
  return store.putBytes(`job/${id}`, bytes, {}, SCENE_KEEP_SECONDS);
}

async function sourceOf({ sources, forges, store, intake }: CallbackTools, { id, url }: CallbackJob): Promise<Source> {
  if (url !== undefined) return sources.ofLink(parseLink(url, forges), "public");
  const stored = await store.open(`job/${id}`);
  if (!stored) throw new Problem("storage-unavailable", "The scene has not reached this data centre yet.");
  return inlineSource(await intake.read(stored));
}

/** The id and the time are inside the signed body, so that a callback cannot be replayed for another job. */
async function postResult(
  { config, fetcher, task }: CallbackTools,
  { id, callback }: CallbackJob,
  result: object,
): Promise<void> {
  const { webhookSecret, limits } = config;
  if (!webhookSecret) throw featureOff("Signing callbacks", "WEBHOOK_SECRET");
  const url = new URL(callback);
  fetcher.guard(url);
  const body = JSON.stringify({ id, sentAt: new Date(task.now()).toISOString(), ...result });
  const headers = {
    "Content-Type": "application/json",
    "X-Excaledge-Delivery": id,
    "X-Excaledge-Signature-256": `sha256=${await hmac(webhookSecret, body)}`,
  };
  const unreachable = (): Problem => new Problem("callback-failed", `The callback on ${url.host} did not answer.`);
  const response = await withTimeout(limits.fetchMilliseconds, unreachable, (signal) =>
    fetcher.send(url, { method: "POST", headers, body, signal }),
  ).catch(() => Promise.reject(unreachable()));
  await response.body?.cancel();
  if (!response.ok) throw new Problem("callback-failed", `The callback answered with status ${response.status}.`);
}

export async function runCallbackJob(tools: CallbackTools, job: CallbackJob, isLastAttempt: boolean): Promise<void> {
  let rendered: { warnings: string[]; body: string };
  try {
    const source = await sourceOf(tools, job);
    const output = await tools.artifacts.obtain({
      sources: [source],
      work: { kind: "render", options: reviveOptions(job.options) },
    });
    const body = Buffer.from(await bytesOf(output)).toString("base64");
    rendered = { ...output.details, warnings: [...source.warnings, ...output.details.warnings], body };
  } catch (thrown) {
    const problem = toProblem(thrown);
    if (problem.isTransient && !isLastAttempt) throw problem;
    const error = { code: problem.code, detail: problem.message };
    await postResult(tools, job, { state: "failed", error });
    return saveOutcome(tools.store, job, 0, { state: "failed", error });
  }
  await postResult(tools, job, { state: "rendered", ...rendered });
  // The caller has its result, and a retry would post it again.
  const outcome = { state: "rendered", warnings: rendered.warnings } as const;
  await tools.task.tolerate("status write", () => saveOutcome(tools.store, job, 0, outcome));
}

import { Buffer } from "node:buffer";
import { readBody } from "../admission/read-body.ts";
import { withTimeout } from "../deadline.ts";
import { hmac } from "../digest.ts";
import { featureOff, Problem, toProblem } from "../problem.ts";
import { bytesOf, obtain, renderRecipe } from "../render/artifact.ts";
import type { Services } from "../services.ts";
import { guardAddress } from "../sources/address-guard.ts";
import { USER_AGENT } from "../sources/fetch.ts";
import { parseLink } from "../sources/links.ts";
import { inlineSource, type Source } from "../sources/source.ts";
import { linkSource } from "../sources/web.ts";
import { saveOutcome } from "./deliveries.ts";
import type { CallbackJob } from "./jobs.ts";

const SCENE_KEEP_SECONDS = 24 * 60 * 60;

/** A queue message is too small for a scene. */
export function saveJobScene({ store }: Services, id: string, bytes: Uint8Array): Promise<void> {
  return store.putBytes(`job/${id}`, bytes, {}, SCENE_KEEP_SECONDS);
}

async function sourceOf(services: Services, { id, url }: CallbackJob): Promise<Source> {
  if (url !== undefined) return linkSource(services, parseLink(url, services.config));
  const stored = await services.store.open(`job/${id}`);
  if (!stored) throw new Problem("storage-unavailable", "The scene has not reached this data centre yet.");
  return inlineSource(await readBody(services, stored));
}

/** The id and the time are inside the signed body, so that a callback cannot be replayed for another job. */
async function postResult(services: Services, { id, callback }: CallbackJob, result: object): Promise<void> {
  const { webhookSecret, limits } = services.config;
  if (!webhookSecret) throw featureOff("Signing callbacks", "WEBHOOK_SECRET");
  const url = new URL(callback);
  guardAddress(services, url);
  const body = JSON.stringify({ id, sentAt: new Date(services.now()).toISOString(), ...result });
  const headers = {
    "Content-Type": "application/json",
    "User-Agent": USER_AGENT,
    "X-Excaledge-Delivery": id,
    "X-Excaledge-Signature-256": `sha256=${await hmac(webhookSecret, body)}`,
  };
  const unreachable = (): Problem => new Problem("callback-failed", `The callback on ${url.host} did not answer.`);
  const send = services.options.fetch ?? fetch;
  const response = await withTimeout(limits.fetchMilliseconds, unreachable, (signal) =>
    send(url.href, { method: "POST", headers, body, signal, redirect: "manual" }),
  ).catch(() => Promise.reject(unreachable()));
  await response.body?.cancel();
  if (!response.ok) throw new Problem("callback-failed", `The callback answered with status ${response.status}.`);
}

export async function runCallbackJob(services: Services, job: CallbackJob, isLastAttempt: boolean): Promise<void> {
  let rendered: { warnings: string[]; body: string };
  try {
    const source = await sourceOf(services, job);
    const output = await obtain(services, renderRecipe(services, source, job.options));
    const body = Buffer.from(await bytesOf(output)).toString("base64");
    rendered = { ...output.details, warnings: [...source.warnings, ...output.details.warnings], body };
  } catch (thrown) {
    const problem = toProblem(thrown);
    if (problem.isPassing && !isLastAttempt) throw problem;
    const error = { code: problem.code, detail: problem.message };
    await postResult(services, job, { state: "failed", error });
    return saveOutcome(services, job, 0, { state: "failed", error });
  }
  await postResult(services, job, { state: "rendered", ...rendered });
  // The caller has its result, and a retry would post it again.
  const outcome = { state: "rendered", warnings: rendered.warnings } as const;
  await services.tolerate("status write", () => saveOutcome(services, job, 0, outcome));
}

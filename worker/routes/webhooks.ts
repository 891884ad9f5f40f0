import { Hono } from "hono";
import * as v from "valibot";
import { isObject, resolveOptions } from "../../shared-render/index.ts";
import { hmac, matchesSecret, sha256 } from "../digest.ts";
import { requireApiToken } from "../middleware/access.ts";
import { hasApiToken } from "../middleware/client.ts";
import { featureOff, Problem } from "../problem.ts";
import type { AppContext, AppEnv } from "../services.ts";
import { guardAddress } from "../sources/address-guard.ts";
import { parseLink } from "../sources/links.ts";
import { parseJson, readRequest } from "../sources/upload.ts";
import { validate } from "../validate.ts";
import { saveJobScene } from "../webhooks/callback-job.ts";
import { type Delivery, readDelivery, redact, saveDelivery } from "../webhooks/deliveries.ts";
import { enqueue, type Job } from "../webhooks/jobs.ts";
import { type Push, parseGithubPush, parseGitlabPush } from "../webhooks/push.ts";

const LONGEST_URL = 8000;
const url = v.pipe(v.string(), v.maxLength(LONGEST_URL), v.url());

export const RENDER_JOB = v.object({
  scene: v.optional(v.pipe(v.union([v.string(), v.looseObject({})]), v.description("The drawing, or its file's text"))),
  url: v.optional(v.pipe(url, v.description("Where the drawing is, in place of scene"))),
  options: v.optional(v.pipe(v.looseObject({}), v.description("Render options, with format")), {}),
  callback: v.pipe(url, v.description("Where the result is posted")),
});

export const ACCEPTED = v.object({ id: v.string(), url: v.string() });

function secretOf(c: AppContext): string {
  const { config, env } = c.var.services;
  if (!config.webhookSecret) throw featureOff("This webhook", "WEBHOOK_SECRET");
  if (!env.STORE || !env.JOBS) throw featureOff("This webhook", `the ${env.STORE ? "JOBS" : "STORE"} binding`);
  return config.webhookSecret;
}

function accepted(c: AppContext, id: string): Response {
  const statusUrl = `${c.var.services.caller.baseUrl}/webhooks/deliveries/${id}`;
  return c.json({ id, url: statusUrl } satisfies v.InferOutput<typeof ACCEPTED>, 202, { Location: statusUrl });
}

async function start(c: AppContext, facts: Omit<Delivery, "receivedAt">, job?: Job): Promise<Response> {
  const { services } = c.var;
  const delivery = { ...facts, receivedAt: new Date(services.now()).toISOString() };
  // The work matters more than its status.
  await services.tolerate("status write", () => saveDelivery(services, delivery));
  if (job) await enqueue(services, [job]);
  return accepted(c, facts.id);
}

/** The id is keyed, so that a redelivery gets the same one and a stranger cannot work it out. */
async function receive(c: AppContext, event: string, forgeId: string, push?: Push): Promise<Response> {
  const { services } = c.var;
  const id = (await hmac(secretOf(c), `delivery id ${forgeId}`)).slice(0, 32);
  const run = crypto.randomUUID();
  if (!push) {
    const notes = [event === "ping" ? "The webhook is set up." : "Only pushes are acted on."];
    return start(c, { id, run, event, isPrivate: false, plan: { notes, files: [] } });
  }
  const earlier = await services.tolerate("store read", () => readDelivery(services, id));
  if (earlier?.status.state === "done") return accepted(c, id);
  const facts = { id, run, event, repository: push.repository.name, ref: push.ref, isPrivate: push.isPrivate };
  return start(c, facts, { kind: "push", id, run, push });
}

/** GitHub's default is a form with the JSON in `payload`. Tools send JSON under that type too. */
function githubPayload(body: Uint8Array): unknown {
  const text = new TextDecoder().decode(body);
  return parseJson(/^\s*\{/.test(text) ? text : (new URLSearchParams(text).get("payload") ?? ""), "The payload");
}

async function receiveGithub(c: AppContext): Promise<Response> {
  const secret = secretOf(c);
  const signature = c.req.header("X-Hub-Signature-256");
  if (!signature) throw new Problem("unauthorized", "X-Hub-Signature-256 is missing. Give the webhook a secret.");
  const body = await readRequest(c);
  if (!(await matchesSecret(signature, `sha256=${await hmac(secret, body)}`))) {
    throw new Problem("unauthorized", "X-Hub-Signature-256 does not match the body and WEBHOOK_SECRET.");
  }
  const event = c.req.header("X-GitHub-Event")?.slice(0, 100);
  if (!event) throw new Problem("bad-request", "The header X-GitHub-Event is missing.");
  const push = event === "push" ? parseGithubPush(githubPayload(body)) : undefined;
  return receive(c, event, `github ${event} ${c.req.header("X-GitHub-Delivery")} ${await sha256(body)}`, push);
}

async function receiveGitlab(c: AppContext): Promise<Response> {
  if (!(await matchesSecret(c.req.header("X-Gitlab-Token") ?? "", secretOf(c)))) {
    throw new Problem("unauthorized", "X-Gitlab-Token is missing or does not match WEBHOOK_SECRET.");
  }
  const body = await readRequest(c);
  const payload = parseJson(body, "The payload");
  const event = String((isObject(payload) && payload.object_kind) || "unknown").slice(0, 100);
  const push = event === "push" || event === "tag_push" ? parseGitlabPush(payload) : undefined;
  return receive(c, event, `gitlab ${c.req.header("Idempotency-Key")} ${await sha256(body)}`, push);
}

async function receiveRenderJob(c: AppContext): Promise<Response> {
  const { services } = c.var;
  secretOf(c);
  const { scene, url, callback, ...job } = validate(RENDER_JOB, parseJson(await readRequest(c), "The job"), "The job");
  if ((scene === undefined) === (url === undefined)) {
    throw new Problem("bad-request", 'The job takes either "scene" or "url".');
  }
  const options = resolveOptions(job.options);
  guardAddress(services, new URL(callback));
  const link = url === undefined ? undefined : parseLink(url, services.config);
  if (link?.kind === "web") guardAddress(services, link.url);

  const [id, run] = [crypto.randomUUID().replaceAll("-", ""), "1"];
  if (scene !== undefined) {
    await saveJobScene(
      services,
      id,
      new TextEncoder().encode(typeof scene === "string" ? scene : JSON.stringify(scene)),
    );
  }
  return start(
    c,
    { id, run, event: "render", isPrivate: true, plan: { notes: [], files: [{ state: "queued" }] } },
    { kind: "callback", id, run, url, options, callback },
  );
}

export const webhookRoutes = new Hono<AppEnv>()
  .post("/webhooks/github", receiveGithub)
  .post("/webhooks/gitlab", receiveGitlab)
  .post("/webhooks/render", requireApiToken("A render job"), receiveRenderJob)
  .get("/webhooks/deliveries/:id", async (c) => {
    const { services } = c.var;
    const delivery = await readDelivery(services, c.req.param("id"));
    if (!delivery) throw new Problem("not-found", "No delivery has this id. Deliveries are kept for a week.");
    const maySeeAll = !delivery.isPrivate || services.mayReadPrivate || (await hasApiToken(services));
    return c.json(maySeeAll ? delivery.status : redact(delivery.status));
  });

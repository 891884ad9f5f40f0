import { Hono } from "hono";
import * as v from "valibot";
import { resolveOptions } from "../../shared-render/index.ts";
import { hasApiToken } from "../client.ts";
import { hmac } from "../digest.ts";
import type { Forge, WebhookEvent } from "../forges/forge.ts";
import { FORGES } from "../forges/index.ts";
import type { AppContext, AppEnv } from "../http/context.ts";
import { readRequest } from "../http/upload.ts";
import { requireApiToken } from "../middleware/access.ts";
import { featureOff, Problem } from "../problem.ts";
import { parseLink } from "../sources/links.ts";
import { parseJson, validate } from "../validate.ts";
import { saveJobScene } from "../webhooks/callback-job.ts";
import { type Delivery, type Run, readDelivery, redact, saveDelivery } from "../webhooks/deliveries.ts";
import { enqueue, type Job } from "../webhooks/jobs.ts";

/** GitHub sends none larger. */
const MAX_DELIVERY_BYTES = 25 * 1024 * 1024;
const MAX_URL_LENGTH = 8000;
const url = v.pipe(v.string(), v.maxLength(MAX_URL_LENGTH), v.url());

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
  const statusUrl = `${c.var.baseUrl}/webhooks/deliveries/${id}`;
  return c.json({ id, url: statusUrl } satisfies v.InferOutput<typeof ACCEPTED>, 202, { Location: statusUrl });
}

async function start(c: AppContext, facts: Omit<Delivery, "receivedAt">, job?: Job): Promise<Response> {
  const { store, task, env, baseUrl } = c.var.services;
  const delivery = { ...facts, receivedAt: new Date(task.now()).toISOString() };
  // The work matters more than its status.
  await task.tolerate("status write", () => saveDelivery(store, delivery));
  if (job) await enqueue(env.JOBS, baseUrl, [job]);
  return accepted(c, facts.id);
}

function jobFor({ push, pullRequest }: WebhookEvent, run: Run, commentsOnPullRequests: boolean): Job | undefined {
  if (push) return { kind: "push", ...run, push };
  if (!pullRequest || !commentsOnPullRequests) return undefined;
  const { isPrivate, ...id } = pullRequest;
  return { kind: "pull-request", ...run, pullRequest: id, isPrivate };
}

function ignoredBecause({ name, pullRequest }: WebhookEvent): string {
  if (name === "ping") return "The webhook is set up.";
  if (pullRequest) return "Commenting is off, because PULL_REQUEST_COMMENTS is not on.";
  return "Only pushes, and changes to a pull request's code, are acted on.";
}

async function receive(c: AppContext, forge: Forge): Promise<Response> {
  const { store, task, forges, views, config } = c.var.services;
  const secret = secretOf(c);
  const event = await forge.webhook.receive(
    { headers: c.req.raw.headers, readBody: () => readRequest(c, MAX_DELIVERY_BYTES) },
    secret,
  );
  const { name, repository, push, pullRequest } = event;
  if (repository) forges.refuseForeign(repository);
  // The id is keyed, so that a redelivery gets the same one and a stranger cannot work it out.
  const id = (await hmac(secret, `delivery id ${forge.id} ${event.identity}`)).slice(0, 32);
  const run = { id, run: crypto.randomUUID() };
  const job = jobFor(event, run, config.commentsOnPullRequests);
  if (!job) {
    if (repository && name === "ping") await task.tolerate("view write", async () => views?.noteWebhook(repository));
    return start(c, { ...run, event: name, isPrivate: false, plan: { notes: [ignoredBecause(event)], files: [] } });
  }
  const earlier = await task.tolerate("store read", () => readDelivery(store, id));
  if (earlier?.status.state === "done") return accepted(c, id);
  const isPrivate = (push ?? pullRequest)?.isPrivate ?? true;
  return start(c, { ...run, event: name, repository: repository?.name, ref: push?.ref, isPrivate }, job);
}

async function receiveRenderJob(c: AppContext): Promise<Response> {
  const { store, fetcher, forges } = c.var.services;
  secretOf(c);
  const { scene, url, callback, ...job } = validate(RENDER_JOB, parseJson(await readRequest(c), "The job"), "The job");
  if ((scene === undefined) === (url === undefined)) {
    throw new Problem("bad-request", 'The job takes either "scene" or "url".');
  }
  const options = resolveOptions(job.options);
  fetcher.guard(new URL(callback));
  const link = url === undefined ? undefined : parseLink(url, forges);
  if (link?.kind === "web") fetcher.guard(link.url);
  if (link?.kind === "repository") forges.refuseForeign(link.file);

  const [id, run] = [crypto.randomUUID().replaceAll("-", ""), "1"];
  if (scene !== undefined) {
    await saveJobScene(store, id, new TextEncoder().encode(typeof scene === "string" ? scene : JSON.stringify(scene)));
  }
  return start(
    c,
    { id, run, event: "render", isPrivate: true, plan: { notes: [], files: [{ state: "queued" }] } },
    { kind: "callback", id, run, url, options, callback },
  );
}

export const webhookRoutes = new Hono<AppEnv>()
  .post("/webhooks/render", requireApiToken("A render job"), receiveRenderJob)
  .get("/webhooks/deliveries/:id", async (c) => {
    const { store, config, passRateLimit } = c.var.services;
    await passRateLimit();
    const delivery = await readDelivery(store, c.req.param("id"));
    if (!delivery) throw new Problem("not-found", "No delivery has this id. Deliveries are kept for a week.");
    const maySeeAll =
      !delivery.isPrivate || c.var.access === "private" || (await hasApiToken(c.req.raw, config.apiToken));
    return c.json(maySeeAll ? delivery.status : redact(delivery.status));
  });
for (const forge of FORGES) webhookRoutes.post(`/webhooks/${forge.id}`, (c) => receive(c, forge));

/** What `excaledge doctor` cannot see from outside. It spends writes and quota, so it is only for a holder of a secret. */
import { Hono } from "hono";
import * as v from "valibot";
import { hasApiToken } from "../client.ts";
import type { AppContext, AppEnv } from "../http/context.ts";
import { Problem, toProblem } from "../problem.ts";
import type { Services } from "../services.ts";
import { saveDelivery } from "../webhooks/deliveries.ts";
import { enqueue } from "../webhooks/jobs.ts";

/** KV's shortest life. */
const PROBE_KEEP_SECONDS = 60;

export const CHECKS = v.object({
  checks: v.array(v.object({ name: v.string(), isWell: v.boolean(), detail: v.string() })),
  queueProbe: v.optional(
    v.pipe(v.string(), v.description("A delivery's status, which is done once the queue has run")),
  ),
});

type Check = v.InferOutput<typeof CHECKS>["checks"][number];

async function check(name: string, run: () => Promise<string>): Promise<Check> {
  try {
    return { name, isWell: true, detail: await run() };
  } catch (error) {
    return { name, isWell: false, detail: toProblem(error).message };
  }
}

async function checkCache({ cache }: Services): Promise<string> {
  const key = `probe/${crypto.randomUUID()}`;
  await cache.write(key, { details: {}, body: new Uint8Array(1) });
  const found = await cache.open(key);
  if (!found) throw new Problem("storage-unavailable", "What was put into the cache is not there.");
  await found.response.body?.cancel();
  return "it keeps what is put into it";
}

async function checkStore({ store }: Services): Promise<string> {
  const key = `probe/${crypto.randomUUID()}`;
  await store.put(key, {}, PROBE_KEEP_SECONDS);
  if (!(await store.get(key))) throw new Problem("storage-unavailable", "What was written cannot be read back.");
  return "a record was written and read back";
}

async function queueProbe({ store, env, baseUrl, task }: Services, id: string): Promise<string> {
  await saveDelivery(store, {
    id,
    run: "1",
    event: "probe",
    isPrivate: false,
    receivedAt: new Date(task.now()).toISOString(),
  });
  await enqueue(env.JOBS, baseUrl, [{ kind: "probe", id, run: "1" }]);
  return "it takes jobs";
}

async function holdsSecret(c: AppContext): Promise<boolean> {
  const { apiToken, webhookSecret } = c.var.services.config;
  return (
    c.var.access === "private" || (await hasApiToken(c.req.raw, apiToken)) || hasApiToken(c.req.raw, webhookSecret)
  );
}

export const checkRoutes = new Hono<AppEnv>().post("/health/checks", async (c) => {
  if (!(await holdsSecret(c))) {
    throw new Problem(
      "unauthorized",
      "The checks need a signed URL, or API_TOKEN or WEBHOOK_SECRET as a bearer token.",
    );
  }
  const { services } = c.var;
  const { env, forges, fetcher, hasWebhooks, baseUrl, config } = services;
  const id = crypto.randomUUID().replaceAll("-", "");
  const checks = await Promise.all([
    check("shared cache", () => checkCache(services)),
    ...(env.STORE ? [check("storage", () => checkStore(services))] : []),
    ...(hasWebhooks ? [check("queue", () => queueProbe(services, id))] : []),
    ...forges.tokenChecks.map(({ variable, run }) =>
      check(variable, () => run(fetcher, config.commentsOnPullRequests)),
    ),
  ]);
  const isQueued = checks.some(({ name, isWell }) => name === "queue" && isWell);
  return c.json({
    checks,
    queueProbe: isQueued ? `${baseUrl}/webhooks/deliveries/${id}` : undefined,
  } satisfies v.InferOutput<typeof CHECKS>);
});

import { Hono } from "hono";
import * as v from "valibot";
import type { AppEnv } from "../http/context.ts";

export const HEALTH = v.object({
  status: v.literal("pass"),
  version: v.object({ renderer: v.string() }),
  features: v.record(v.string(), v.boolean()),
});

/** The two further paths are Kroki's. */
export const healthRoutes = new Hono<AppEnv>().on("GET", ["/health", "/healthz", "/v1/health"], (c) => {
  const { services } = c.var;
  const { config, env, forges, hasWebhooks } = services;
  const webhooks = hasWebhooks && env.JOBS !== undefined;
  const features = {
    storedScenes: config.apiToken !== undefined && env.STORE !== undefined,
    webhooks,
    renderJobs: webhooks && config.apiToken !== undefined,
    privateRepositories: config.signingKey !== undefined && forges.hasToken,
    pullRequestComments: webhooks && config.commentsOnPullRequests && forges.hasToken,
    renderObjects: env.RENDERERS !== undefined,
    rateLimit: config.isRateLimited && env.RENDER_LIMITER !== undefined,
  };
  const health: v.InferOutput<typeof HEALTH> = {
    status: "pass",
    version: { renderer: services.rendererVersion },
    features,
  };
  return c.json(health);
});

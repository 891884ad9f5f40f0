import { type Limits, WORKER_LIMITS } from "../shared-render/index.ts";
import type { Variables } from "./variables.ts";

/** The settings that belong to no forge. Each forge reads its own. */
export interface Config {
  apiToken?: string;
  webhookSecret?: string;
  signingKey?: string;
  /** Still verifies, so that a key can be changed without breaking links at once. */
  previousSigningKey?: string;
  allowedHosts?: string[];
  /** Web origins that may call `/mcp`. */
  allowedOrigins?: string[];
  /** How long a moving source is trusted without asking its origin. */
  revalidateSeconds: number;
  isRateLimited: boolean;
  /** Fetches and cache calls that one request may make. */
  maxSubrequests: number;
  commentsOnPullRequests: boolean;
  limits: Limits;
}

/** @example limitVariable("inputBytes") // "LIMIT_INPUT_BYTES" */
export function limitVariable(name: string): string {
  return `LIMIT_${name.replace(/[A-Z]/g, "_$&").toUpperCase()}`;
}

export function readConfig(variables: Variables): Config {
  const limits = Object.entries(WORKER_LIMITS).map(([name, value]) => [
    name,
    variables.count(limitVariable(name), value),
  ]);
  return {
    apiToken: variables.text("API_TOKEN"),
    webhookSecret: variables.text("WEBHOOK_SECRET"),
    signingKey: variables.text("URL_SIGNING_KEY"),
    previousSigningKey: variables.text("URL_SIGNING_KEY_PREVIOUS"),
    allowedHosts: variables.list("ALLOWED_HOSTS"),
    allowedOrigins: variables.origins("ALLOWED_ORIGINS"),
    revalidateSeconds: variables.count("REVALIDATE_SECONDS", 60),
    isRateLimited: variables.text("RATE_LIMIT") !== "off",
    maxSubrequests: variables.count("MAX_SUBREQUESTS", 50),
    commentsOnPullRequests: variables.text("PULL_REQUEST_COMMENTS") === "on",
    limits: Object.fromEntries(limits),
  };
}

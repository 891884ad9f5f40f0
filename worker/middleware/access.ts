import type { MiddlewareHandler } from "hono";
import { hasApiToken } from "../client.ts";
import { matchesSecret } from "../digest.ts";
import type { Access } from "../forges/forge.ts";
import type { AppEnv } from "../http/context.ts";
import { featureOff, Problem } from "../problem.ts";
import { signatureOf } from "../signing.ts";

async function accessOf(url: URL, key: string | undefined, now: number): Promise<Access> {
  const given = url.searchParams.get("sig");
  if (given === null) return "public";
  if (!key) throw featureOff("Signing URLs", "URL_SIGNING_KEY");
  if (!(await matchesSecret(given, await signatureOf(url, key)))) {
    throw new Problem("bad-signature", "The signature does not match this URL. Sign it again after any change.");
  }
  const expiry = url.searchParams.get("exp");
  if (expiry !== null && !(Number(expiry) * 1000 > now))
    throw new Problem("bad-signature", "This signed URL has expired.");
  return "private";
}

/** Lets a URL with a good `sig` read private repositories, and refuses one with a bad `sig`. */
export const verifySignedUrl: MiddlewareHandler<AppEnv> = async (c, next) => {
  c.set("access", await accessOf(new URL(c.req.url), c.var.services.config.signingKey, c.var.task.now()));
  return next();
};

export function requireApiToken(feature: string): MiddlewareHandler<AppEnv> {
  return async (c, next) => {
    const { apiToken } = c.var.services.config;
    if (!apiToken) throw featureOff(feature, "API_TOKEN");
    if (await hasApiToken(c.req.raw, apiToken)) return next();
    throw new Problem("unauthorized", `${feature} needs the header "Authorization: Bearer <API_TOKEN>".`, {
      headers: { "WWW-Authenticate": "Bearer" },
    });
  };
}

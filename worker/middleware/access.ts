import type { MiddlewareHandler } from "hono";
import { matchesSecret } from "../digest.ts";
import { featureOff, Problem } from "../problem.ts";
import type { AppEnv } from "../services.ts";
import { signatureOf } from "../signing.ts";
import { hasApiToken } from "./client.ts";

/** Lets a URL with a good `sig` read private repositories, and refuses one with a bad `sig`. */
export const verifySignedUrl: MiddlewareHandler<AppEnv> = async (c, next) => {
  const given = c.req.query("sig");
  if (given === undefined) return next();
  const { services } = c.var;
  const key = services.config.signingKey;
  if (!key) throw featureOff("Signing URLs", "URL_SIGNING_KEY");
  const url = new URL(c.req.url);
  if (!(await matchesSecret(given, await signatureOf(url, key)))) {
    throw new Problem("bad-signature", "The signature does not match this URL. Sign it again after any change.");
  }
  const expiry = url.searchParams.get("exp");
  if (expiry !== null && !(Number(expiry) * 1000 > services.now())) {
    throw new Problem("bad-signature", "This signed URL has expired.");
  }
  services.mayReadPrivate = true;
  return next();
};

export function requireApiToken(feature: string): MiddlewareHandler<AppEnv> {
  return async (c, next) => {
    if (!c.var.services.config.apiToken) throw featureOff(feature, "API_TOKEN");
    if (await hasApiToken(c.var.services)) return next();
    throw new Problem("unauthorized", `${feature} needs the header "Authorization: Bearer <API_TOKEN>".`, {
      headers: { "WWW-Authenticate": "Bearer" },
    });
  };
}

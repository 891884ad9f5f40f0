import type { MiddlewareHandler } from "hono";
import { hasApiToken } from "../client.ts";
import type { Config } from "../config.ts";
import { matchesSecret } from "../digest.ts";
import type { Access } from "../forges/forge.ts";
import type { AppContext, AppEnv } from "../http/context.ts";
import { featureOff, Problem } from "../problem.ts";
import { signatureOf } from "../signing.ts";

async function accessOf(url: URL, { signingKey, previousSigningKey }: Config, now: number): Promise<Access> {
  const given = url.searchParams.get("sig");
  if (given === null) return "public";
  if (!signingKey) throw featureOff("Signing URLs", "URL_SIGNING_KEY");
  const isSignedWith = async (key?: string): Promise<boolean> =>
    key !== undefined && matchesSecret(given, await signatureOf(url, key));
  if (!(await isSignedWith(signingKey)) && !(await isSignedWith(previousSigningKey))) {
    throw new Problem("bad-signature", "The signature does not match this URL. Sign it again after any change.");
  }
  const expiry = url.searchParams.get("exp");
  if (expiry !== null && !(Number(expiry) * 1000 > now))
    throw new Problem("bad-signature", "This signed URL has expired.");
  return "private";
}

/** Lets a URL with a good `sig` read private repositories, and refuses one with a bad `sig`. */
export const verifySignedUrl: MiddlewareHandler<AppEnv> = async (c, next) => {
  c.set("access", await accessOf(new URL(c.req.url), c.var.services.config, c.var.task.now()));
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

/** For an answer that `frame` cannot narrow, which would give a link signed for one frame the whole drawing. */
export function refuseSignedFrame(c: AppContext, answer: string): void {
  if (c.var.access !== "private" || !c.req.query("frame")) return;
  throw new Problem("bad-option", `${answer} covers the whole drawing, so a signed link to it cannot name a frame.`);
}

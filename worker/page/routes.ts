import { Hono } from "hono";
import { quote } from "../../shared-render/index.ts";
import type { AppContext, AppEnv } from "../http/context.ts";
import { Problem } from "../problem.ts";
import { URL_QUERY } from "../routes/render.ts";
import { parseLink } from "../sources/links.ts";
import { loadFontShard } from "../storage/fonts.ts";
import { validate } from "../validate.ts";
import { assetsVersion, findAsset } from "./assets.ts";
import { pageMarkup } from "./markup.ts";
import { shortLinkFor } from "./short-link.ts";

/** Pictures are fetched, for their headers, and shown from `blob:` URLs. */
const PAGE_POLICY = [
  "default-src 'none'",
  ...["script", "style", "font", "connect"].map((kind) => `${kind}-src 'self'`),
  "img-src 'self' blob:",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
  "require-trusted-types-for 'script'",
].join("; ");

async function sendPage(c: AppContext): Promise<Response> {
  const { services } = c.var;
  const markup = pageMarkup({
    base: new URL(`${services.baseUrl}/`).pathname,
    version: await assetsVersion(services.options.fontManifest),
    canStore: services.config.apiToken !== undefined && services.env.STORE !== undefined,
  });
  return c.html(markup, 200, { "Content-Security-Policy": PAGE_POLICY, "Cache-Control": "no-cache" });
}

async function sendAsset(c: AppContext): Promise<Response> {
  const { services } = c.var;
  const { version, name } = c.req.param() as Record<string, string>;
  const asset = await findAsset(name, services.options.fontManifest, (file) =>
    loadFontShard({ ASSETS: services.env.ASSETS }, services.task, file),
  );
  if (!asset) throw new Problem("not-found", `The page has no file ${quote(name)}.`);
  // During a deploy, one release's page can ask the other for its files. That answer must not be kept.
  const isCurrent = version === (await assetsVersion(services.options.fontManifest));
  const cacheControl = isCurrent ? "public, max-age=31536000, immutable" : "no-store";
  return new Response(asset.body as BodyInit, {
    headers: { "Content-Type": asset.contentType, "Cache-Control": cacheControl },
  });
}

async function sendShortLink(c: AppContext): Promise<Response> {
  const { forges, sources } = c.var.services;
  const link = parseLink(validate(URL_QUERY, c.req.query(), "The query").url, forges);
  return c.json(shortLinkFor(link.kind === "repository" ? await sources.exactReadingOf(link.file) : undefined));
}

export const pageRoutes = new Hono<AppEnv>()
  .get("/", sendPage)
  .get("/page/short-link", sendShortLink)
  .get("/page/:version/:name", sendAsset);

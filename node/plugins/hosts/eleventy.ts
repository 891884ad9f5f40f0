import { join } from "node:path";
import type { MarkdownOptions } from "../core/settings.ts";

/** What is read of a page's data, which Eleventy gives to markdown-it. */
export interface EleventyEnv {
  page?: { inputPath?: unknown; url?: unknown };
  eleventy?: { directories?: { input?: string; output?: string } };
  collections?: { all?: { template?: { config?: { pathPrefix?: string } } }[] };
}

const FOLDER = "excaledge";

/**
 * A URL from `/` also works where a page's content is shown in another page. But under a `pathPrefix` it would need a
 * plugin that the site may not have, so the URL is then relative.
 */
function siteUrl({ page, collections }: EleventyEnv): string | undefined {
  if (collections?.all?.[0]?.template?.config?.pathPrefix === "/") return "/";
  return typeof page?.url === "string" ? "../".repeat(Math.max(0, page.url.split("/").length - 2)) : undefined;
}

export function eleventySettings(env: EleventyEnv, options: MarkdownOptions): MarkdownOptions {
  const { input, output } = env.eleventy?.directories ?? {};
  const url = output && siteUrl(env);
  const published = output && url !== undefined ? { dir: join(output, FOLDER), url: url + FOLDER } : undefined;
  return { root: input, output: published, ...options };
}

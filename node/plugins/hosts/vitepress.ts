import { type Host, linkFromPage } from "../core/images.ts";
import type { MarkdownOptions } from "../core/settings.ts";

interface VitePressConfig {
  srcDir: string;
  markdown?: { cache?: boolean };
}

export interface VitePressEnv {
  path?: unknown;
  /** The page's file. It differs from `path` when the route is rewritten. */
  realPath?: unknown;
  /** The files whose changes rebuild the page. */
  includes?: unknown;
}

/** Nothing outside VitePress. */
export function vitePressConfig(): VitePressConfig | undefined {
  return (globalThis as { VITEPRESS_CONFIG?: VitePressConfig }).VITEPRESS_CONFIG;
}

/** A light page has no class, so it would be taken for one that follows the system. */
export function vitePressSettings({ srcDir }: VitePressConfig, options: MarkdownOptions): MarkdownOptions {
  return { root: srcDir, darkSelector: ".dark", ...options };
}

export function vitePressHost({ markdown }: VitePressConfig, page: string, env: VitePressEnv): Host {
  const { includes } = env;
  // Text that is rendered for a search index or a feed does not go through Vite, which publishes files.
  if (!Array.isArray(includes)) return { dependOn: () => {} };
  return {
    dependOn(sources) {
      includes.push(...sources);
      // The dev server would look for a rewritten page in its cache under the wrong name, and so never drop it.
      if (markdown && env.path !== env.realPath) markdown.cache = false;
    },
    publish: ({ file }) => linkFromPage(page, file),
  };
}

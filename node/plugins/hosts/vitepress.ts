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

const SCRIPT = /^<script\b[^>]*>/;

/**
 * Vite publishes what an image shows, but not what a link leads to. So the page imports those files, and each link is
 * bound to its import. Gives the script to add, unless the page has one that can take the imports.
 */
export function importLinkedFiles(
  links: { attrs: [string, string][] | null }[],
  htmlBlocks: { content: string }[],
): string | undefined {
  const hrefs = links
    .flatMap(({ attrs }) => attrs ?? [])
    .filter(([name, url]) => name === "href" && url.startsWith("./"));
  if (hrefs.length === 0) return undefined;
  let imports = "";
  for (const [index, href] of hrefs.entries()) {
    // Without a fragment, a small SVG would become a data URL, which browsers do not open.
    imports += `\nimport excaledge${index} from ${JSON.stringify(`${decodeURIComponent(href[1])}#full`)};`;
    href.splice(0, 2, ":href", `excaledge${index}`);
  }
  const tagOf = ({ content }: { content: string }): string => SCRIPT.exec(content)?.[0] ?? "";
  const setup = htmlBlocks.find((block) => /\ssetup\b/.test(tagOf(block)));
  // A component's scripts must be in one language.
  const language = / lang=["']?\w+["']?/.exec(htmlBlocks.map(tagOf).join())?.[0] ?? "";
  if (!setup) return `<script setup${language}>${imports}\n</script>\n`;
  setup.content = setup.content.replace(SCRIPT, (tag) => tag + imports);
  return undefined;
}

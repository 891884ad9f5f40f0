/** Decides whether an image or an embed of a Markdown page is a drawing, and what to render for it. */
import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { findDrawing, mergeOptions, parseEmbed, parseImageLink, splitSize } from "./link.ts";
import { type RenderRequest, renderDrawing } from "./render.ts";
import { type Mention, printWarnings } from "./report.ts";
import { cacheFolder, type MarkdownOptions } from "./settings.ts";
import { themeVariants } from "./theme.ts";

/** An image or an embed as the page has it. An embed's `url` is all that stands between its brackets. */
export interface WrittenImage {
  mention: Mention;
  isEmbed?: boolean;
  alt?: string;
  isInLink?: boolean;
}

/** An image that is a drawing. It is plain data, so that a bundler can carry it. */
export interface DrawingImage {
  mention: Mention;
  request: RenderRequest;
  output: MarkdownOptions["output"];
  /** What the author wrote, without a size. */
  alt: string;
}

/** Where generators keep the files that they serve from `/`. */
const SITE_FOLDERS = ["", "public", "static", "src"];
/** `@site/` is how Docusaurus says so. */
const FROM_ROOT = /^(?:@site)?\//;
const FROM_PAGE = /^\.\.?\//;
const NOT_FETCHED = "It is on the web, and nothing is fetched. Save it beside the page, or link to a picture of it.";

/** An embed stays within the vault. An image's path is taken as written, and looked up in the vault if that fails. */
function locate(path: string, page: string, root: string, isEmbed: boolean): Pick<RenderRequest, "drawing" | "link"> {
  const drawing = findDrawing(
    FROM_ROOT.test(path)
      ? SITE_FOLDERS.map((folder) => resolve(root, folder, path.replace(FROM_ROOT, "")))
      : [resolve(dirname(page), path)],
  );
  const isExact = !isEmbed && (FROM_PAGE.test(path) || FROM_ROOT.test(path) || existsSync(drawing));
  return isExact ? { drawing } : { drawing, link: { target: path, page } };
}

/** From the first `|` on. In an embed, spaces around a `|` mean nothing. */
function aliasesOf(embed: string): string {
  const [, ...aliases] = embed.split("|");
  return aliases.map((alias) => `|${alias.trim()}`).join("");
}

/** Gives nothing for an image that is to stay as it is. */
export function findDrawingImage(written: WrittenImage, settings: MarkdownOptions): DrawingImage | undefined {
  const { mention, isEmbed = false, isInLink } = written;
  const link = isEmbed ? parseEmbed(mention.url) : parseImageLink(mention.url);
  if (link?.isRemote) printWarnings(mention, [NOT_FETCHED]);
  if (!link || link.isRemote) return undefined;

  const { root: givenRoot = ".", cacheDir, output, darkSelector: _, zoom = true, ...siteOptions } = settings;
  const root = resolve(givenRoot);
  const request: RenderRequest = {
    ...locate(link.path, mention.page ?? join(root, "page.md"), root, isEmbed),
    // Any other working folder could be a whole disk.
    root: settings.root !== undefined || existsSync("package.json") ? root : undefined,
    section: link.section,
    variants: [],
    zoom: zoom && !isInLink,
    cacheDir: cacheFolder(cacheDir),
  };
  if (link.mayBeNote && !renderDrawing(request).isDrawing) return undefined;

  printWarnings(mention, link.warnings);
  const { alt, size } = splitSize(isEmbed ? aliasesOf(mention.url) : (written.alt ?? ""));
  const variants = themeVariants(mergeOptions(siteOptions, { ...size, ...link.options }));
  return { mention, output, alt: isEmbed ? alt.replace(/^\|/, "") : alt, request: { ...request, variants } };
}

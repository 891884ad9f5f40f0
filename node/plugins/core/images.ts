/** Turns one image of a Markdown page into the `<img>` elements that show its drawing. */
import { readFileSync } from "node:fs";
import { basename, dirname, relative, resolve, sep } from "node:path";
import { findDrawing, mergeOptions, parseLink } from "./link.ts";
import { type RenderedPicture, type RenderRequest, renderDrawing } from "./render.ts";
import { describeProblem, type Mention, printWarnings } from "./report.ts";
import { cacheFolder, type MarkdownOptions } from "./settings.ts";
import { PICTURE_CLASS, THEME_CLASSES, themeVariants } from "./theme.ts";

/** What differs between the tools that build a site. */
export interface Host {
  /** Told of the files that the page now depends on. */
  dependOn(sources: readonly string[]): void;
  /** The URL of a picture, if the tool can publish its file. */
  publish?(picture: RenderedPicture): string | undefined;
}

/** An image that is a drawing. It is plain data, so that a bundler can carry it. */
export interface DrawingImage {
  mention: Mention;
  request: RenderRequest;
  output: MarkdownOptions["output"];
}

export interface ImageAttributes {
  src: string;
  /** For when the author wrote none. */
  alt: string;
  className: string;
  width: number;
  height: number;
  loading?: "lazy";
}

/** Where generators keep the files that they serve from `/`. */
const SITE_FOLDERS = ["", "public", "static", "src"];
/** `@site/` is how Docusaurus says so. */
const FROM_ROOT = /^(?:@site)?\//;
const NOT_FETCHED = "It is on the web, and nothing is fetched. Save it beside the page, or link to a picture of it.";

/** Gives nothing for an image that is to stay as it is. */
export function findDrawingImage(mention: Mention, settings: MarkdownOptions): DrawingImage | undefined {
  const link = parseLink(mention.url);
  if (!link) return undefined;
  printWarnings(mention, link.isRemote ? [NOT_FETCHED] : link.warnings);
  if (link.isRemote) return undefined;

  const { root = ".", cacheDir, output, darkSelector: _, ...siteOptions } = settings;
  const candidates = FROM_ROOT.test(link.path)
    ? SITE_FOLDERS.map((folder) => resolve(root, folder, link.path.replace(FROM_ROOT, "")))
    : [resolve(mention.page ? dirname(mention.page) : root, link.path)];
  const variants = themeVariants(mergeOptions(siteOptions, link.options));
  return { mention, output, request: { drawing: findDrawing(candidates), variants, cacheDir: cacheFolder(cacheDir) } };
}

/** For tools that publish the files which a page links to. */
export function linkFromPage(page: string, file: string): string {
  return `./${relative(dirname(page), file).split(sep).map(encodeURIComponent).join("/")}`;
}

function urlOf(picture: RenderedPicture, { output }: DrawingImage, host: Host): string {
  const { file, mediaType } = picture;
  if (!output) return host.publish?.(picture) ?? `data:${mediaType};base64,${readFileSync(file, "base64")}`;
  return output.url.replace(/\/?$/, `/${basename(file)}`);
}

export function renderImages(image: DrawingImage, host: Host): { images: ImageAttributes[]; warnings: string[] } {
  const { mention, request, output } = image;
  if (request.variants[0].format === "pdf") {
    throw new Error(describeProblem(mention, "A PDF cannot be an image. Use format=svg or format=png."));
  }
  const { sources, pictures, failure } = renderDrawing({ ...request, outputDir: output && resolve(output.dir) });
  host.dependOn(sources);
  if (failure !== undefined) throw new Error(describeProblem(mention, failure));
  const images = pictures.map((picture, index): ImageAttributes => {
    const src = urlOf(picture, image, host);
    return {
      src,
      alt: picture.description,
      className: pictures.length > 1 ? THEME_CLASSES[index] : PICTURE_CLASS,
      width: picture.width,
      height: picture.height,
      // Browsers do not fetch a lazy image while it is hidden.
      ...(src.startsWith("data:") ? {} : { loading: "lazy" }),
    };
  });
  return { images, warnings: pictures.flatMap(({ warnings }) => warnings) };
}

/** Turns one drawing of a Markdown page into the elements that show it. */
import { readFileSync } from "node:fs";
import { basename, dirname, relative, resolve, sep } from "node:path";
import type { DrawingImage } from "./find.ts";
import { type RenderedPicture, renderDrawing } from "./render.ts";
import { describeProblem, printWarnings } from "./report.ts";
import { PICTURE_CLASS, THEME_CLASSES, WRAPPER_CLASSES } from "./theme.ts";

type Publisher = (picture: RenderedPicture) => string | undefined;

/** What differs between the tools that build a site. */
export interface Host {
  /** Told of the files that the page now depends on. */
  dependOn(sources: readonly string[]): void;
  /** The URL of a picture, if the tool can publish its file. */
  publish?: Publisher;
  /** Takes the place of `publish` for a picture that is only linked to. */
  publishLinked?: Publisher;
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

/** An `<img>`, and what is around it: an `<a>` if that has an `href`, or else a `<span>`. */
export interface Figure {
  image: ImageAttributes;
  wrapper?: { href?: string; className?: string; hidden?: true };
}

/** For one page. */
const MAX_INLINE_BYTES = 200_000;

/** For tools that publish the files which a page links to. */
export function linkFromPage(page: string, file: string): string {
  return `./${relative(dirname(page), file).split(sep).map(encodeURIComponent).join("/")}`;
}

export function renderFigures(drawing: DrawingImage, host: Host): { figures: Figure[]; warnings: string[] } {
  const { mention, request, output } = drawing;
  if (request.variants[0].format === "pdf") {
    throw new Error(describeProblem(mention, "A PDF cannot be an image. Use format=svg or format=png."));
  }
  // Browsers do not follow a link to a data URL.
  const zoom = request.zoom && Boolean(output ?? host.publish);
  const { sources, pictures, failure } = renderDrawing({ ...request, zoom, outputDir: output && resolve(output.dir) });
  host.dependOn(sources);
  if (failure !== undefined) throw new Error(describeProblem(mention, failure));

  const urlOf = (picture: RenderedPicture, publish: Publisher | undefined): string | undefined =>
    output ? output.url.replace(/\/?$/, `/${basename(picture.file)}`) : publish?.(picture);
  const isPair = pictures.length > 1;
  const figures = pictures.map((picture, index): Figure => {
    const { file, mediaType, description: alt, width, height, fullSize } = picture;
    const url = urlOf(picture, host.publish);
    const href = fullSize && urlOf(fullSize, host.publishLinked ?? host.publish);
    const image: ImageAttributes = {
      src: url ?? `data:${mediaType};base64,${readFileSync(file, "base64")}`,
      alt,
      className: isPair ? THEME_CLASSES[index] : PICTURE_CLASS,
      width,
      height,
      // Browsers do not fetch a lazy image while it is hidden.
      ...(url && { loading: "lazy" }),
    };
    // On the image itself, `hidden` would lose to a site's `img { display: block }`.
    const isHidden = index > 0;
    if (!href && !isHidden) return { image };
    const wrapper = { ...(href && { href }), ...(isPair && { className: WRAPPER_CLASSES[index] }) };
    return { image, wrapper: isHidden ? { ...wrapper, hidden: true } : wrapper };
  });
  return { figures, warnings: pictures.flatMap(({ warnings }) => warnings) };
}

export function inlineSizeWarnings(bytesBefore: number, bytes: number): string[] {
  if (bytesBefore > MAX_INLINE_BYTES || bytes <= MAX_INLINE_BYTES) return [];
  const size = `${Math.round(bytes / 1000)} kB`;
  return [`The page now holds ${size} of pictures as data URLs. Set "output" to publish them as files.`];
}

export function inlineBytesOf(figures: readonly Figure[]): number {
  return figures.reduce((sum, { image: { src } }) => sum + (src.startsWith("data:") ? src.length : 0), 0);
}

/** Renders the drawings of one page, and prints their warnings. */
export class PageRenderer {
  #inlineBytes = 0;

  render(drawing: DrawingImage, host: Host): Figure[] {
    const { figures, warnings } = renderFigures(drawing, host);
    const before = this.#inlineBytes;
    this.#inlineBytes += inlineBytesOf(figures);
    printWarnings(drawing.mention, [...warnings, ...inlineSizeWarnings(before, this.#inlineBytes)]);
    return figures;
  }
}

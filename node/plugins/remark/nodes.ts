/** Our elements as nodes of kinds that every other plugin knows. A site may have raw HTML switched off. */
import type { Image, PhrasingContent, RootContent } from "mdast";
import type { Figure } from "../core/images.ts";

/** What the author and other plugins gave an image. */
export type GivenImage = Pick<Image, "alt" | "title" | "position" | "data">;

interface GivenAttributes {
  width?: number | string;
  height?: number | string;
  className?: string | string[];
}

/** Attributes that other plugins gave the image are kept, and a size of theirs replaces ours. */
function imageNode({ alt, title, position, data }: GivenImage, { image }: Figure): Image {
  const { src, alt: description, className, width, height, ...others } = image;
  const given = (data as { hProperties?: GivenAttributes } | undefined)?.hProperties ?? {};
  const hProperties = {
    ...(given.width || given.height ? {} : { width, height }),
    ...others,
    ...given,
    className: [className, given.className ?? []].flat(),
  };
  return { type: "image", url: src, alt: alt || description, title, position, data: { ...data, hProperties } };
}

export function figureNode(given: GivenImage, figure: Figure): PhrasingContent {
  const image = imageNode(given, figure);
  if (!figure.wrapper) return image;
  const { href, className, hidden } = figure.wrapper;
  const hProperties = { ...(className && { className: [className] }), ...(hidden && { hidden }) };
  return href
    ? { type: "link", url: href, children: [image], data: { hProperties } }
    : { type: "emphasis", children: [image], data: { hName: "span", hProperties } };
}

export function styleNode(css: string): RootContent {
  const data = { hName: "style", hChildren: [{ type: "text" as const, value: css }] };
  return { type: "paragraph", children: [], data };
}

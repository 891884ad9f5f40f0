/** What a link says: whether it names a drawing, and with which options. */
import { existsSync } from "node:fs";
import { drawingKindOf, isFullName, OPTION_SPECS, percentDecode, quote } from "../../../shared-render/index.ts";

/** By name. Values are typed, or text from a query. */
export type GivenOptions = Record<string, unknown>;

export interface DrawingLink {
  /** Percent-decoded. */
  path: string;
  isRemote: boolean;
  options: GivenOptions;
  /** The only part to show, such as `^group=ID`. */
  section?: string;
  /** Its name does not say that it is a drawing, so only its content can. */
  mayBeNote?: boolean;
  warnings: string[];
}

/** The query runs to the end, so that it can hold `background=#ffec99`. */
const PARTS = /^([^?#]*)(?:#([^?]*))?(?:\?(.*))?$/s;
const REMOTE = /^(?:[a-z][a-z\d+.-]+:|\/\/)/i;
const OBSIDIAN_FRAME = /^\^(?:clipped)?frame=(?!.*,padding=\d)(.+)$/;
const OBSIDIAN_PART = /^\^(?:group|area|frame|clippedframe)=./;
const SIZE = /^(?=.)([1-9]\d*)?(?:x([1-9]\d*))?$/;
/** In a query, this says that a file of any name is a drawing. */
const MARKER = "excaledge";

export function isOptionName(name: string): boolean {
  return Object.hasOwn(OPTION_SPECS, name);
}

interface UrlParts extends Pick<DrawingLink, "path" | "isRemote" | "options"> {
  fragment: string;
  marker: string | undefined;
}

function splitUrl(url: string): UrlParts {
  const [, path = "", fragment = "", query = ""] = PARTS.exec(url) ?? [];
  const { [MARKER]: marker, ...options } = Object.fromEntries(new URLSearchParams(query));
  return { path: percentDecode(path), fragment: percentDecode(fragment), isRemote: REMOTE.test(path), marker, options };
}

function linkTo(path: string, fragment: string, options: GivenOptions, isRemote: boolean = false): DrawingLink {
  const link = { path, isRemote, options, warnings: [] };
  const frame = OBSIDIAN_FRAME.exec(fragment)?.[1];
  if (frame) return { ...link, options: { frame, ...options } };
  if (OBSIDIAN_PART.test(fragment)) return { ...link, section: fragment };
  return fragment ? { ...link, warnings: [`${quote(`#${fragment}`)} is ignored. Options go after a "?".`] } : link;
}

/** Gives nothing for a link that the site can show as it is, such as an exported picture without options. */
export function parseLink(url: string): DrawingLink | undefined {
  const { path, fragment, isRemote, marker, options } = splitUrl(url);
  const kind = drawingKindOf(path);
  const asksToRender = marker !== undefined || (kind === "picture" && Object.keys(options).some(isOptionName));
  if (kind !== "scene" && kind !== "library" && (isRemote || !asksToRender)) return undefined;
  return linkTo(path, fragment, options, isRemote);
}

/** An image's link. One to a Markdown file may be a drawing, whatever its name. */
export function parseImageLink(url: string): DrawingLink | undefined {
  const { path, fragment, isRemote, options } = splitUrl(url);
  const mayBeNote = !isRemote && /\.md$|^[^./][^.]*$/i.test(path);
  return parseLink(url) ?? (mayBeNote ? { ...linkTo(path, fragment, options), mayBeNote } : undefined);
}

/** What stands between the brackets of Obsidian's `![[Drawing#^part|alias]]`. Gives nothing for other kinds of file. */
export function parseEmbed(embed: string): DrawingLink | undefined {
  const [, target = "", fragment = ""] = /^([^#|]*)(?:#([^|]*))?/.exec(embed) ?? [];
  const path = target.trim();
  const kind = drawingKindOf(path);
  const mayBeNote = kind !== "scene" && kind !== "library";
  if (mayBeNote && (path === "" || /\.pdf$/i.test(path) || (isFullName(path) && !/\.md$/i.test(path))))
    return undefined;
  const link = linkTo(path, fragment.trim(), {});
  // An embed can also name an element, by its id or its heading.
  return { ...link, mayBeNote, ...(link.warnings.length > 0 ? { section: fragment.trim(), warnings: [] } : {}) };
}

/** Takes Obsidian's `|500` or `|500x300` out of an image's alt text. With spaces, as in `Plan | 2024`, it is text. */
export function splitSize(text: string): { alt: string; size: GivenOptions } {
  const [first, ...others] = text.split("|");
  const index = others.findIndex((part) => SIZE.test(part));
  if (index < 0) return { alt: text, size: {} };
  const [, width, height] = SIZE.exec(others[index]) ?? [];
  const alt = [first, ...others.toSpliced(index, 1)].filter((part) => part !== "").join("|");
  return { alt: alt.trim(), size: { ...(width && { width }), ...(height && { height }) } };
}

/** The link's options over the site's. `dark` and `theme` are one choice, so either replaces both. */
export function mergeOptions(site: object, link: GivenOptions): GivenOptions {
  const { theme, dark, ...others }: GivenOptions = { ...site };
  return { ...others, ...("theme" in link || "dark" in link ? {} : { theme, dark }), ...link };
}

/** The first of these files that exists, or else the first. Obsidian leaves `.md` out of its links. */
export function findDrawing(candidates: readonly string[]): string {
  return candidates.flatMap((path) => [path, `${path}.md`]).find(existsSync) ?? candidates[0];
}

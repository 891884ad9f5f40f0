/** What a link says: whether it names a drawing, and with which options. */
import { existsSync } from "node:fs";
import { drawingKindOf, OPTION_SPECS, percentDecode, quote } from "../../../shared-render/index.ts";

/** By name. Values are typed, or text from a query. */
export type GivenOptions = Record<string, unknown>;

export interface DrawingLink {
  /** Percent-decoded. */
  path: string;
  isRemote: boolean;
  options: GivenOptions;
  warnings: string[];
}

/** The query runs to the end, so that it can hold `background=#ffec99`. */
const PARTS = /^([^?#]*)(?:#([^?]*))?(?:\?(.*))?$/s;
const REMOTE = /^(?:[a-z][a-z\d+.-]+:|\/\/)/i;
const OBSIDIAN_FRAME = /^\^(?:clipped)?frame=(.+)$/;
/** In a query, this says that a file of any name is a drawing. */
const MARKER = "excaledge";

export function isOptionName(name: string): boolean {
  return Object.hasOwn(OPTION_SPECS, name);
}

/** Gives nothing for a link that the site can show as it is, such as an exported picture without options. */
export function parseLink(url: string): DrawingLink | undefined {
  const [, encodedPath = "", fragment = "", query = ""] = PARTS.exec(url) ?? [];
  const path = percentDecode(encodedPath);
  const { [MARKER]: marker, ...options } = Object.fromEntries(new URLSearchParams(query));
  const isRemote = REMOTE.test(encodedPath);
  const kind = drawingKindOf(path);
  const asksToRender = marker !== undefined || (kind === "picture" && Object.keys(options).some(isOptionName));
  if (kind !== "scene" && kind !== "library" && (isRemote || !asksToRender)) return undefined;

  const frame = OBSIDIAN_FRAME.exec(percentDecode(fragment))?.[1];
  if (frame) options.frame ??= frame;
  const warnings = fragment && !frame ? [`${quote(`#${fragment}`)} is ignored. Options go after a "?".`] : [];
  return { path, isRemote, options, warnings };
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

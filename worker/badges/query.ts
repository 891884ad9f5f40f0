/** Shields' query parameters. As there, a badge outlives a bad colour or style; here it also says so. */
import * as v from "valibot";
import { type Color, quote, type ResolvedOptions, resolveOptions } from "../../shared-render/index.ts";
import type { Badge } from "./badge.ts";
import { parseBadgeColor } from "./colors.ts";
import { STYLE_NAMES, type StyleName } from "./styles.ts";
import { fitText } from "./text.ts";

function parameter(description: string): v.OptionalSchema<v.GenericSchema<string>, undefined> {
  return v.optional(v.pipe(v.string(), v.description(description)));
}

export const BADGE_QUERY = v.object({
  label: parameter("The left text; empty for none"),
  color: parameter("The right colour: a Shields name, a CSS colour or bare hex"),
  labelColor: parameter("The left colour"),
  style: parameter(STYLE_NAMES.join(", ")),
  cacheSeconds: parameter("Lets clients keep the badge for longer than the default"),
  colorA: parameter("The older name of labelColor"),
  colorB: parameter("The older name of color"),
  maxAge: parameter("The older name of cacheSeconds"),
});

export type BadgeQuery = v.InferOutput<typeof BADGE_QUERY> & Record<string, string | undefined>;

/** A badge but for its message. */
export type Look = Omit<Badge, "message">;

const UNSUPPORTED = ["logo", "logoColor", "logoSize", "logoWidth", "link"];

export function readColor(text: string | undefined, warnings: string[]): Color | undefined {
  const color = text ? parseBadgeColor(text) : undefined;
  if (text && !color) warnings.push(`${quote(text)} is not a colour, and is ignored.`);
  return color;
}

export function readStyle({ style }: BadgeQuery, warnings: string[]): StyleName {
  const known = STYLE_NAMES.find((name) => name === style);
  if (style && !known) warnings.push(`The style ${quote(style)} is none of ${STYLE_NAMES.join(", ")}; flat is used.`);
  return known ?? "flat";
}

export function readLook(query: BadgeQuery, defaults: Pick<Badge, "label" | "color">, warnings: string[]): Look {
  for (const name of UNSUPPORTED) {
    if (query[name]) warnings.push(`Shields' parameter "${name}" is not supported, and is ignored.`);
  }
  return {
    label: fitText(query.label ?? defaults.label, "label", warnings),
    color: readColor(query.color || query.colorB, warnings) ?? defaults.color,
    labelColor: readColor(query.labelColor || query.colorA, warnings),
    style: readStyle(query, warnings),
  };
}

export function readCacheSeconds(query: BadgeQuery, warnings: string[]): number {
  const given = query.cacheSeconds || query.maxAge || "0";
  if (/^\d+$/.test(given)) return Number(given);
  warnings.push(`"cacheSeconds" takes a whole number, not ${quote(given)}, and is ignored.`);
  return 0;
}

/** The render options, with a badge's defaults: an SVG with nothing around it. */
export function readOptions(query: BadgeQuery, extension: string | undefined, warnings: string[]): ResolvedOptions {
  const defaults = { format: "svg", padding: 0, text: "outlines", transparent: query.background === undefined };
  const options = resolveOptions({ ...defaults, ...query, ...(extension && { format: extension }) });
  if (options.text !== "outlines") warnings.push("A badge's text is always outlines.");
  return { ...options, text: options.format === "svg" ? "outlines" : "font" };
}

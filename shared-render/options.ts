import * as v from "valibot";
import { parseColor, toHexWithAlpha } from "./color.ts";
import { quote, RenderError } from "./errors.ts";

export const FORMATS = ["svg", "png", "pdf"] as const;
export type Format = (typeof FORMATS)[number];

/** A diff can also be a file for the editor. */
export const DIFF_FORMATS = [...FORMATS, "excalidraw"] as const;

export const CONTENT_TYPES: Record<Format, string> = {
  svg: "image/svg+xml; charset=utf-8",
  png: "image/png",
  pdf: "application/pdf",
};

/** The long and the short side, in points. */
export const PAPERS = {
  a3: [1191, 842],
  a4: [842, 595],
  a5: [595, 420],
  letter: [792, 612],
  legal: [1008, 612],
  "16:9": [960, 540],
} as const;

/**
 * Checked options. Equal ones give equal output. Defaults are filled in, except where the drawing may have a setting
 * of its own: that applies only if the option is absent.
 */
export interface ResolvedOptions {
  /** Default `png`. */
  format: Format;
  /** Multiplies the size. Default: the front matter's, else 1. */
  scale?: number;
  /** Fit inside this many pixels, keeping proportions. */
  width?: number;
  /** Fit inside this many pixels, keeping proportions. */
  height?: number;
  /** Pixels around the drawing. Default: the front matter's, else 10. */
  padding?: number;
  /**
   * `auto` makes one SVG that follows the viewer; `saved` is the theme that the file was saved in.
   * Default: the front matter's, else `light`.
   */
  theme?: "light" | "dark" | "auto" | "saved";
  /** A CSS colour. Default: the file's. */
  background?: string;
  /** Paint no background. Default: the front matter's, else `false`. */
  transparent?: boolean;
  /** Render only the frame with this name or id. */
  frame?: string;
  /** How an SVG holds text. Default `font`. */
  text: "font" | "outlines";
  /** What the dark theme does to bitmaps. Default `invert`, or as in the editor if the file chose the theme. */
  images?: "invert" | "keep";
  /** `frames` gives a PDF a page per frame. Default `one`. */
  pages: "one" | "frames";
  /** The PNG or SVG carries the scene and reopens in Excalidraw. */
  embed: boolean;
  /** Each PDF page is fitted and centred on this, turned to suit. Default `auto`: the drawing's size. */
  paper: "auto" | keyof typeof PAPERS;
}

/** The options of one render, once the drawing's own settings are known. */
export interface SettledOptions extends ResolvedOptions {
  scale: number;
  padding: number;
  transparent: boolean;
  theme: "light" | "dark" | "auto";
}

export interface RenderOptions extends Partial<ResolvedOptions> {
  /** Short for `theme: "dark"`. */
  dark?: boolean;
}

/** Options as a caller gave them: typed, as text, or wrong. */
export type GivenOptions = { readonly [name in keyof RenderOptions]?: unknown };

export interface OptionSpec {
  /** How a query or command line spells a value. */
  kind: "number" | "text" | "flag";
  schema: v.GenericSchema<unknown, string | number | boolean>;
  /** Completes the sentence "It takes ...". */
  takes: string;
  description: string;
  default?: string | number | boolean;
  short?: string;
}

type ValueSpec = Pick<OptionSpec, "kind" | "schema" | "takes" | "default">;

function numberFrom(least: number, most: number): ValueSpec {
  const schema = v.pipe(v.number(), v.minValue(least), v.maxValue(most));
  return { kind: "number", schema, takes: `a number from ${least} to ${most}` };
}

function oneOf(choices: readonly string[], fallback: string = choices[0]): ValueSpec {
  const takes = `${choices.slice(0, -1).join(", ")} or ${choices.at(-1)}`;
  return { kind: "text", schema: v.picklist(choices), takes, default: fallback };
}

const FLAG: ValueSpec = { kind: "flag", schema: v.boolean(), takes: "true or false", default: false };
const MAX_SIDE = 100_000;

/** The one definition of the options: query parsing, command line flags, cache keys and OpenAPI come from it. */
export const OPTION_SPECS: Record<keyof RenderOptions, OptionSpec> = {
  format: { ...oneOf(FORMATS, "png"), description: "Output format" },
  scale: { ...numberFrom(0.01, 100), default: 1, short: "s", description: "Multiplies the size" },
  width: { ...numberFrom(1, MAX_SIDE), description: "Fit inside this width in pixels, keeping proportions" },
  height: { ...numberFrom(1, MAX_SIDE), description: "Fit inside this height in pixels, keeping proportions" },
  padding: { ...numberFrom(0, 10_000), default: 10, description: "Pixels around the drawing" },
  theme: {
    ...oneOf(["light", "dark", "auto", "saved"]),
    description: "Colour theme; auto makes one SVG that follows the viewer, and saved is the file's own",
  },
  dark: { ...FLAG, short: "d", description: "Short for the dark theme" },
  background: {
    kind: "text",
    schema: v.string(),
    takes: "a CSS colour, such as white, #ffec99 or ffec99",
    short: "b",
    description: "Background colour, in place of the file's",
  },
  transparent: { ...FLAG, description: "Paint no background" },
  frame: {
    kind: "text",
    schema: v.pipe(v.string(), v.minLength(1)),
    takes: "a frame's name or id",
    short: "f",
    description: "Render only this frame, by name or id",
  },
  text: { ...oneOf(["font", "outlines"]), description: "SVG text as embedded fonts or as paths" },
  images: { ...oneOf(["invert", "keep"]), description: "What the dark theme does to bitmaps" },
  pages: { ...oneOf(["one", "frames"]), description: "One PDF page, or a page per frame" },
  embed: { ...FLAG, description: "The PNG or SVG carries the scene and reopens in Excalidraw" },
  paper: { ...oneOf(["auto", ...Object.keys(PAPERS)]), description: "Fit each PDF page on this paper" },
};

const FILE_SETTINGS: (keyof RenderOptions)[] = ["scale", "padding", "theme", "transparent", "images"];

/** How a query or command line may spell a flag, in lower case. */
export const FLAG_WORDS: ReadonlyMap<string, boolean> = new Map([
  ...["", "1", "true", "yes", "on"].map((word) => [word, true] as const),
  ...["0", "false", "no", "off"].map((word) => [word, false] as const),
]);

function fromText(kind: OptionSpec["kind"], text: string): unknown {
  if (kind === "flag") return FLAG_WORDS.get(text.toLowerCase());
  if (kind === "number") return text.trim() === "" ? undefined : Number(text);
  return text;
}

function badOption(name: keyof RenderOptions, given: unknown): RenderError {
  return new RenderError("bad-option", `The option "${name}" takes ${OPTION_SPECS[name].takes}, not ${quote(given)}.`);
}

/** Reads one option from a typed value or from its text in a query or command line. */
export function parseOption(name: keyof RenderOptions, given: unknown): string | number | boolean | undefined {
  const spec = OPTION_SPECS[name];
  if (given === undefined || given === null) return FILE_SETTINGS.includes(name) ? undefined : spec.default;
  const result = v.safeParse(spec.schema, typeof given === "string" ? fromText(spec.kind, given) : given);
  if (!result.success) throw badOption(name, given);
  return result.output;
}

function canonicalBackground(text: string): string {
  const color = parseColor(text);
  if (!color) throw badOption("background", text);
  return toHexWithAlpha(color);
}

/**
 * Validates options and fills in defaults. Values may be typed or text; unknown names are ignored.
 * The result is canonical, so its `JSON.stringify` serves as a cache key.
 *
 * @example resolveOptions({ format: "svg", scale: "2", dark: "" }).theme // "dark"
 */
export function resolveOptions(given: GivenOptions): ResolvedOptions {
  const names = Object.keys(OPTION_SPECS) as (keyof RenderOptions)[];
  const parsed = Object.fromEntries(names.map((name) => [name, parseOption(name, given[name])]));
  const { dark, ...options } = parsed as unknown as ResolvedOptions & RenderOptions;
  if (dark && given.theme != null && options.theme !== "dark") {
    throw new RenderError("bad-option", `The option "dark" contradicts theme=${options.theme}. Give only one of them.`);
  }
  if (dark) options.theme = "dark";
  else if (given.dark != null) options.theme ??= "light";
  if (options.background !== undefined) options.background = canonicalBackground(options.background);
  return options;
}

/** The same request for a drawing that has no export settings, without the options that only repeat a default. */
export function withoutDefaults(options: GivenOptions): ResolvedOptions {
  const isDefault = (name: string, value: unknown): boolean =>
    value === OPTION_SPECS[name as keyof RenderOptions]?.default && !(name === "images" && options.theme === "saved");
  return resolveOptions(Object.fromEntries(Object.entries(options).filter((entry) => !isDefault(...entry))));
}

/**
 * Resolves options that were stored as JSON. Records from before `paper` have every default filled in, where the
 * request that they stand for gave none.
 */
export function reviveOptions(stored: GivenOptions): ResolvedOptions {
  return stored.paper === undefined ? withoutDefaults(stored) : resolveOptions(stored);
}

import {
  type Limits as AllLimits,
  type ImageLoader,
  LOCAL_LIMITS,
  openDocument,
  quote,
  RenderError,
  type SceneDocument,
} from "../shared-render/index.ts";

/** A file's bytes, its text, or its parsed JSON. The container is recognised by content. */
export type Input = Uint8Array | ArrayBuffer | string | object;

/** How much work one drawing may ask for. */
export type Limits = Omit<AllLimits, "fetchMilliseconds" | "redirects">;

export interface ReadOptions {
  /** Replaces some of `DEFAULT_LIMITS`. */
  limits?: Partial<Limits>;
  /** Without it, a linked image is a placeholder. An error that it throws becomes a warning. */
  loadImage?: ImageLoader;
  /** TTF, OTF, WOFF or WOFF2 files by family id or name, such as `{ 4: bytes }` for an Obsidian vault's own font. */
  fonts?: Readonly<Record<string | number, Uint8Array | ArrayBuffer>>;
}

const { fetchMilliseconds: _, redirects: __, ...workLimits } = LOCAL_LIMITS;

/**
 * The limits that apply unless `limits` replaces them. They suit files that you trust.
 *
 * @example await render(upload, { limits: { elements: DEFAULT_LIMITS.elements / 10 } });
 */
export const DEFAULT_LIMITS: Readonly<Limits> = Object.freeze(workLimits);

export function resolveLimits(given?: Readonly<Record<string, unknown>> | null): AllLimits {
  const limits = { ...LOCAL_LIMITS };
  for (const [name, value] of Object.entries(given ?? {})) {
    if (!Object.hasOwn(DEFAULT_LIMITS, name)) {
      const names = Object.keys(DEFAULT_LIMITS).join(", ");
      throw new RenderError("bad-option", `There is no limit ${quote(name)}. The limits are ${names}.`);
    }
    if (value === undefined || value === null) continue;
    if (typeof value !== "number" || !(value >= 1)) {
      throw new RenderError("bad-option", `The limit "${name}" takes a number of 1 or more, not ${quote(value)}.`);
    }
    limits[name as keyof Limits] = value;
  }
  return limits;
}

function badFonts(found: string): RenderError {
  return new RenderError(
    "bad-option",
    `The option "fonts" takes the bytes of font files by family id or name, ${found}.`,
  );
}

function resolveFonts(given: unknown): Record<string, Uint8Array> {
  if (given === undefined || given === null) return {};
  if (typeof given !== "object" || Symbol.iterator in given || given instanceof ArrayBuffer) {
    throw badFonts("in a plain object");
  }
  const entries = Object.entries(given).filter(([, file]) => file !== undefined && file !== null);
  return Object.fromEntries(
    entries.map(([family, file]) => {
      if (!(file instanceof Uint8Array || file instanceof ArrayBuffer))
        throw badFonts(`but ${quote(family)} is ${quote(file)}`);
      return [family, file instanceof Uint8Array ? file : new Uint8Array(file)];
    }),
  );
}

/** The drawing, with its linked files and the caller's fonts. */
export async function openInput(input: Input, limits: AllLimits, options?: ReadOptions | null): Promise<SceneDocument> {
  const fonts = resolveFonts(options?.fonts);
  const document = await openDocument(input, limits, options?.loadImage);
  return { ...document, fonts: { ...document.fonts, ...fonts } };
}

import {
  type Limits as AllLimits,
  type ImageLoader,
  LOCAL_LIMITS,
  quote,
  RenderError,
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

import {
  type Limits as AllLimits,
  inputTooLarge,
  LOCAL_LIMITS,
  mediaTypeOf,
  quote,
  RenderError,
  readDocument,
  type SceneDocument,
  sniffBitmap,
  toDataUrl,
} from "../shared-render/index.ts";

/** A file's bytes, its text, or its parsed JSON. The container is recognised by content. */
export type Input = Uint8Array | ArrayBuffer | string | object;

/** How much work one drawing may ask for. */
export type Limits = Omit<AllLimits, "fetchMilliseconds" | "redirects">;

/** Gives the bytes of an image that an Obsidian drawing names, such as `logo.png`, or nothing if there is none. */
export type ImageLoader = (target: string) => Uint8Array | undefined | Promise<Uint8Array | undefined>;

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

export function resolveLimits(given: Readonly<Record<string, unknown>> = {}): AllLimits {
  const limits = { ...LOCAL_LIMITS };
  for (const [name, value] of Object.entries(given)) {
    if (!Object.hasOwn(DEFAULT_LIMITS, name)) {
      const names = Object.keys(DEFAULT_LIMITS).join(", ");
      throw new RenderError("bad-option", `There is no limit ${quote(name)}. The limits are ${names}.`);
    }
    if (value === undefined) continue;
    if (typeof value !== "number" || !(value >= 1)) {
      throw new RenderError("bad-option", `The limit "${name}" takes a number of 1 or more, not ${quote(value)}.`);
    }
    limits[name as keyof Limits] = value;
  }
  return limits;
}

/** Takes a drawing out of its container and adds the images that it links to. */
export async function openDocument(input: Input, limits: AllLimits, loadImage?: ImageLoader): Promise<SceneDocument> {
  const document = readDocument(input, limits);
  if (!loadImage || document.linkedFiles.length === 0) return document;
  const images: [string, unknown][] = [];
  let size = 0;
  for (const { fileId, target } of document.linkedFiles) {
    try {
      const bytes = await loadImage(target);
      if (!bytes) throw new Error("It was not found.");
      size += bytes.length;
      if (size > limits.inputBytes) break;
      images.push([fileId, { id: fileId, ...toImageFile(bytes) }]);
    } catch (error) {
      const cause = error instanceof Error ? error.message : String(error);
      document.warnings.push(`The image ${quote(target)} was left out. ${cause}`);
    }
  }
  if (size > limits.inputBytes) throw inputTooLarge(limits);
  return { ...document, files: { ...document.files, ...Object.fromEntries(images) } };
}

/** The renderer goes by content, but the editor needs a true type when it opens an embedded scene or a diff. */
function toImageFile(bytes: Uint8Array): { mimeType: string; dataURL: string } {
  const mimeType = mediaTypeOf({ format: sniffBitmap(bytes) ?? "svg" });
  return { mimeType, dataURL: toDataUrl(mimeType, bytes) };
}

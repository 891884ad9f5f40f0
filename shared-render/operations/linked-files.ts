/** Adds the images that a drawing names but does not hold. The host says how to get at their bytes. */
import { mediaTypeOf, toDataUrl } from "../codecs/data-url.ts";
import type { ImageFormat } from "../codecs/image.ts";
import { sniffBitmap } from "../codecs/sniff.ts";
import type { JsonObject, LinkedFile, SceneDocument, SceneInput } from "../containers/document.ts";
import { decodeText } from "../containers/encoding.ts";
import { readDocument } from "../containers/index.ts";
import { rootElementOf } from "../containers/strangers.ts";
import { quote, RenderError } from "../errors.ts";
import { inputTooLarge, type Limits } from "../limits.ts";

/** Gives the bytes of an image that an Obsidian drawing names, such as `logo.png`, or nothing if there is none. */
export type ImageLoader = (target: string) => Uint8Array | undefined | Promise<Uint8Array | undefined>;

export interface LoadedFiles {
  /** By file id, as a document holds them. */
  files: JsonObject;
  warnings: string[];
}

export function notAnImage(): RenderError {
  return new RenderError("bad-input", "It is no PNG, JPEG, GIF, WebP, BMP or SVG file.");
}

function isSvg(bytes: Uint8Array): boolean {
  try {
    return rootElementOf(decodeText(bytes)) === "svg";
  } catch {
    return false;
  }
}

/** Anything else must stay out of the document, or `embed` and diffs would publish whatever file a drawing names. */
function imageFormatOf(bytes: Uint8Array): ImageFormat {
  const format = sniffBitmap(bytes) ?? (isSvg(bytes) ? "svg" : undefined);
  if (!format) throw notAnImage();
  return format;
}

/** An image that cannot be had costs a warning. More than `maxBytes` in all is refused. */
export async function loadLinkedFiles(
  links: readonly LinkedFile[],
  load: ImageLoader,
  limits: Limits,
  maxBytes: number = limits.inputBytes,
): Promise<LoadedFiles> {
  const files: [string, JsonObject][] = [];
  const warnings: string[] = [];
  let size = 0;
  for (const { fileId, target } of links) {
    try {
      const bytes = await load(target);
      if (!bytes) throw new Error("It was not found.");
      size += bytes.length;
      if (size > maxBytes) break;
      // The renderer goes by content, but the editor needs a true type when it opens an embedded scene or a diff.
      const mimeType = mediaTypeOf({ format: imageFormatOf(bytes) });
      files.push([fileId, { id: fileId, mimeType, dataURL: toDataUrl(mimeType, bytes) }]);
    } catch (error) {
      warnings.push(`The image ${quote(target)} was left out. ${error instanceof Error ? error.message : error}`);
    }
  }
  if (size > maxBytes) throw inputTooLarge(limits);
  return { files: Object.fromEntries(files), warnings };
}

export function withFiles(document: SceneDocument, { files, warnings }: LoadedFiles): SceneDocument {
  return { ...document, files: { ...document.files, ...files }, warnings: [...document.warnings, ...warnings] };
}

/** Takes a drawing out of its container and adds the images that it links to. */
export async function openDocument(input: SceneInput, limits: Limits, load?: ImageLoader): Promise<SceneDocument> {
  const document = readDocument(input, limits);
  if (!load || document.linkedFiles.length === 0) return document;
  return withFiles(document, await loadLinkedFiles(document.linkedFiles, load, limits));
}

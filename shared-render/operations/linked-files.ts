/** Adds the images that a drawing names but does not hold. The host says how to get at their bytes. */
import { mediaTypeOf, toDataUrl } from "../codecs/data-url.ts";
import type { ImageFormat } from "../codecs/image.ts";
import { sniffBitmap } from "../codecs/sniff.ts";
import type { JsonObject, LinkedFile, SceneDocument, SceneInput } from "../containers/document.ts";
import { decodeText } from "../containers/encoding.ts";
import { readDocument } from "../containers/index.ts";
import { rootElementOf } from "../containers/strangers.ts";
import { quote } from "../errors.ts";
import { inputTooLarge, type Limits } from "../limits.ts";
import { notAnImage, type Vault, vaultImages } from "./vault.ts";

/** Gives the bytes of an image that an Obsidian drawing names, such as `logo.png`, or nothing if there is none. */
export type ImageLoader = (target: string) => Uint8Array | undefined | Promise<Uint8Array | undefined>;

/** Where a drawing lies. Every file that it needs is got through these, so a host can record them and play them back. */
export interface Place {
  vault: Vault;
  /** The drawing's own path in the vault. */
  path: string;
  /** Gets what a link with a scheme names, such as `https:`. It throws an error that says why it will not. */
  readUrl(url: string): Promise<Uint8Array | undefined>;
}

interface LoadedFiles {
  /** By file id, as a document holds them. */
  files: JsonObject;
  warnings: string[];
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

/** An image that cannot be had costs a warning. */
async function loadLinkedFiles(links: readonly LinkedFile[], load: ImageLoader, limits: Limits): Promise<LoadedFiles> {
  const files: [string, JsonObject][] = [];
  const warnings: string[] = [];
  let size = 0;
  for (const { fileId, target } of links) {
    try {
      const bytes = await load(target);
      if (!bytes) throw new Error("It was not found.");
      size += bytes.length;
      if (size > limits.inputBytes) break;
      // The renderer goes by content, but the editor needs a true type when it opens an embedded scene or a diff.
      const mimeType = mediaTypeOf({ format: imageFormatOf(bytes) });
      files.push([fileId, { id: fileId, mimeType, dataURL: toDataUrl(mimeType, bytes) }]);
    } catch (error) {
      warnings.push(`The image ${quote(target)} was left out. ${error instanceof Error ? error.message : error}`);
    }
  }
  if (size > limits.inputBytes) throw inputTooLarge(limits);
  return { files: Object.fromEntries(files), warnings };
}

function loaderOf(links: Place | ImageLoader): ImageLoader {
  if (typeof links === "function") return links;
  const fromVault = vaultImages(links.vault, links.path);
  return (target) => (/^(?:https?|file):/i.test(target) ? links.readUrl(target) : fromVault(target));
}

/** Takes a drawing out of its container and adds the files that it links to. */
export async function openDocument(
  input: SceneInput,
  limits: Limits,
  links?: Place | ImageLoader,
): Promise<SceneDocument> {
  const document = readDocument(input, limits);
  if (!links || document.linkedFiles.length === 0) return document;
  const { files, warnings } = await loadLinkedFiles(document.linkedFiles, loaderOf(links), limits);
  return { ...document, files: { ...document.files, ...files }, warnings: [...document.warnings, ...warnings] };
}

/** Asks `place` for all that `openDocument` would. No parsed scene is held meanwhile, so it suits a slow network. */
export async function visitLinkedFiles(input: SceneInput, limits: Limits, place: Place): Promise<void> {
  await loadLinkedFiles(readDocument(input, limits).linkedFiles, loaderOf(place), limits);
}

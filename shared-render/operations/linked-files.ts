/** Adds the files that a drawing names but does not hold. The host says how to get at their bytes. */
import { mediaTypeOf, toDataUrl } from "../codecs/data-url.ts";
import { sniffBitmap } from "../codecs/sniff.ts";
import type { JsonObject, LinkedFile, SceneDocument, SceneInput } from "../containers/document.ts";
import { decodeText } from "../containers/encoding.ts";
import { readDocument } from "../containers/index.ts";
import { fileHolding } from "../containers/inset.ts";
import { readNote } from "../containers/note.ts";
import { applyPreamble } from "../containers/preamble.ts";
import { Quotations } from "../containers/transclusion.ts";
import { quote } from "../errors.ts";
import type { Limits } from "../limits.ts";
import { messageOf } from "../warnings.ts";
import { recolorSvg } from "./color-map.ts";
import { type FileSource, type Found, gatherFiles, type Links, type NeedsFinder, needsOf } from "./gather-files.ts";
import { isFullName, namesFor, type Vault, type VaultFile, VaultFinder } from "./vault.ts";
import { findPreamble, findVaultFont, USUAL_PREAMBLE, VAULT_FONT_ID } from "./vault-settings.ts";

/**
 * Gives the bytes of a file that an Obsidian drawing names, such as `logo.png`, or nothing if there is none.
 * For a note or a drawing it is then asked again, with `.md` added.
 */
export type ImageLoader = (target: string) => Uint8Array | undefined | Promise<Uint8Array | undefined>;

/** Where a drawing lies. Every file that it needs is got through these, so a host can record them and play them back. */
export interface Place {
  vault: Vault;
  /** The drawing's own path in the vault. */
  path: string;
  /** Gets what a link with a scheme names, such as `https:`. It throws an error that says why it will not. */
  readUrl(url: string): Promise<Uint8Array | undefined>;
}

export const URL_SCHEME = /^(?:https?|file):/i;

/** What a URL names has no path, so it can only be an image. */
function fromUrl(bytes: Uint8Array | undefined): VaultFile | undefined {
  return bytes && { path: "", bytes };
}

function placeSource({ vault, path, readUrl }: Place): FileSource {
  const finder = new VaultFinder(vault);
  return {
    path,
    find: async (target, from) =>
      URL_SCHEME.test(target) ? fromUrl(await readUrl(target)) : finder.find(namesFor(target), from),
    findFont: () => findVaultFont(finder, path),
    findPreamble: () => findPreamble(finder, path),
  };
}

function loaderSource(load: ImageLoader): FileSource {
  const find = async (target: string): Promise<VaultFile | undefined> => {
    if (URL_SCHEME.test(target)) return fromUrl(await load(target));
    let failure: unknown;
    for (const path of isFullName(target) ? [target] : [target, `${target}.md`]) {
      try {
        const bytes = await load(path);
        if (bytes) return { path, bytes };
      } catch (error) {
        failure ??= error;
      }
    }
    if (failure) throw failure;
    return undefined;
  };
  // Most vaults have no preamble. For what it lacks, a loader may throw, or give a stand-in image.
  const loadPreamble = async (): Promise<Uint8Array | undefined> => {
    const bytes = await load(USUAL_PREAMBLE);
    return bytes && !sniffBitmap(bytes) && bytes[0] !== "<".charCodeAt(0) ? bytes : undefined;
  };
  return { path: "", find, findFont: async () => undefined, findPreamble: () => loadPreamble().catch(() => undefined) };
}

function noteIn(found: Found): string {
  if (found.kind === "note") return found.text;
  throw new Error(found.kind === "failure" ? found.cause : "It is no note.");
}

/** Fills documents with what was gathered for them. A file that cannot be had costs a warning. */
class Assembler {
  readonly #limits: Limits;
  readonly #documents = new Map<Found, SceneDocument>();
  readonly #preamble: string | undefined;

  constructor(limits: Limits, preamble: string | undefined) {
    this.#preamble = preamble;
    this.#limits = limits;
  }

  #fileOf(link: LinkedFile, found: Found): JsonObject {
    const { fileId, target, section, colors } = link;
    switch (found.kind) {
      case "failure":
        throw new Error(found.cause);
      case "note":
        return fileHolding(readNote(found.text, link));
      case "image": {
        const isMapped = colors && found.format === "svg";
        const bytes = isMapped ? new TextEncoder().encode(recolorSvg(decodeText(found.bytes), colors)) : found.bytes;
        // The renderer goes by content, but the editor needs a true type when it opens an embedded scene or a diff.
        const mimeType = mediaTypeOf(found);
        return { id: fileId, mimeType, dataURL: toDataUrl(mimeType, bytes) };
      }
      case "drawing": {
        const known = this.#documents.get(found);
        const document = known ?? readDocument(found.text, this.#limits);
        this.#documents.set(found, document);
        if (!known) this.fill(document, found.links);
        return fileHolding({ kind: "drawing", name: target, document, section, colors });
      }
    }
  }

  /** Changes `document`, which was just parsed and has no other owner. */
  fill(document: SceneDocument, links: Links): void {
    const { files, linkedFiles, warnings } = document;
    const quotations = new Quotations();
    for (const [link, found] of links) {
      if (link.isQuoted) {
        quotations.add(link, () => noteIn(found));
        continue;
      }
      try {
        files[link.fileId] = this.#fileOf(link, found);
      } catch (error) {
        warnings.push(`The image ${quote(link.target)} was left out. ${messageOf(error)}`);
      }
    }
    for (const link of linkedFiles) if (!files[link.fileId]) link.isLeftOut = true;
    quotations.applyTo(document);
    if (this.#preamble) applyPreamble(document, this.#preamble);
  }
}

/** Takes a drawing out of its container and adds the files that it links to. */
export async function openDocument(
  input: SceneInput,
  limits: Limits,
  place?: Place | ImageLoader,
): Promise<SceneDocument> {
  const document = readDocument(input, limits);
  if (!place) return document;
  const source = typeof place === "function" ? loaderSource(place) : placeSource(place);
  const { links, font, preamble, warnings } = await gatherFiles(needsOf(document), source, limits);
  new Assembler(limits, preamble).fill(document, links);
  document.warnings.push(...warnings);
  return font ? { ...document, fonts: { [VAULT_FONT_ID]: font } } : document;
}

/** Asks `place` for all that `openDocument` would. No parsed scene is held meanwhile, so it suits a slow network. */
export async function visitLinkedFiles(
  drawing: Uint8Array,
  limits: Limits,
  place: Place,
  finder: NeedsFinder,
): Promise<void> {
  await gatherFiles(await finder(drawing, limits), placeSource(place), limits, finder);
}

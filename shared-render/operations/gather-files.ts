/** Fetches all that a drawing links to, and all that linked drawings do. It keeps only bytes, and draws nothing. */
import type { ImageFormat } from "../codecs/image.ts";
import { sniffBitmap } from "../codecs/sniff.ts";
import { isLive, type LinkedFile, type SceneDocument } from "../containers/document.ts";
import { decodeText } from "../containers/encoding.ts";
import { readDocument } from "../containers/index.ts";
import { MAX_NESTING } from "../containers/inset.ts";
import { holdsObsidianDrawing } from "../containers/markdown.ts";
import { rootElementOf } from "../containers/not-a-drawing.ts";
import { compactPreamble, hasFormulas } from "../containers/preamble.ts";
import { quotedLinks } from "../containers/transclusion.ts";
import type { Limits } from "../limits.ts";
import { messageOf } from "../warnings.ts";
import { notLinkable, type VaultFile } from "./vault.ts";
import { usesVaultFont } from "./vault-settings.ts";

/** How a host gets at files. Its functions give nothing for what is not there, and throw for what they refuse. */
export interface FileSource {
  /** The drawing's own. */
  path: string;
  find(target: string, from: string): Promise<VaultFile | undefined>;
  findFont(): Promise<Uint8Array | undefined>;
  findPreamble(): Promise<Uint8Array | undefined>;
}

/** What a drawing needs from outside. */
export interface Needs {
  links: LinkedFile[];
  needsFont: boolean;
  needsPreamble: boolean;
  /** Ids of images that its elements name and it does not hold. A share link keeps those apart. */
  absentImages: string[];
  /** The length of its JSON, if the file held that compressed. */
  unpackedLength: number | undefined;
}

/** `findNeeds`, or a host's way to run it elsewhere. */
export type NeedsFinder = (drawing: Uint8Array, limits: Limits) => Needs | Promise<Needs>;

export type Found =
  | { kind: "image"; format: ImageFormat; bytes: Uint8Array }
  | { kind: "note"; text: string }
  | { kind: "drawing"; text: string; links: Links }
  | { kind: "failure"; cause: string };

export type Links = [LinkedFile, Found][];

export interface Gathered {
  links: Links;
  font?: Uint8Array;
  preamble?: string;
  /** Why the font or the preamble is left out. */
  warnings: string[];
}

/** A damaged drawing does not tell how much was unpacked before it failed, so it is charged this share of the limit. */
const DAMAGED_SHARE = 0.2;
/** A note is read anew for each link to it, and far more slowly than an image. */
const NOTE_SURCHARGE = 7;

export function needsOf(document: SceneDocument): Needs {
  const { container, elements, files, linkedFiles, unpackedLength } = document;
  const ids = new Set(elements.filter(isLive).map(({ fileId }) => fileId));
  return {
    links: [...linkedFiles, ...quotedLinks(document)],
    needsFont: container === "obsidian" && usesVaultFont(document),
    needsPreamble: container === "obsidian" && hasFormulas(document),
    absentImages: [...ids].filter((id): id is string => typeof id === "string" && !Object.hasOwn(files, id)),
    unpackedLength,
  };
}

export function findNeeds(drawing: Uint8Array, limits: Limits): Needs {
  return needsOf(readDocument(drawing, limits));
}

function textOf(bytes: Uint8Array): string {
  try {
    return decodeText(bytes);
  } catch {
    throw notLinkable();
  }
}

/** A drawing whose links are still to be followed. */
interface Pending extends Needs {
  path: string;
  depth: number;
  found: Links;
}

function mayHaveFormulas({ needsPreamble, found }: Pending): boolean {
  return (
    needsPreamble || found.some(([link, file]) => !link.isQuoted && file.kind === "note" && file.text.includes("$"))
  );
}

class Gatherer {
  readonly #source: FileSource;
  readonly #limits: Limits;
  readonly #findNeeds: NeedsFinder;
  readonly #pending: Pending[] = [];
  /** By path. Each is read once, so links that lead in a circle come to an end. */
  readonly #drawings = new Map<string, Found>();
  #bytesLeft: number;
  #unpackingLeft: number;

  constructor(source: FileSource, limits: Limits, finder: NeedsFinder) {
    this.#source = source;
    this.#findNeeds = finder;
    this.#limits = limits;
    this.#bytesLeft = this.#unpackingLeft = limits.inputBytes;
  }

  #spend(bytes: number): void {
    this.#bytesLeft -= bytes;
    if (this.#bytesLeft >= 0 && this.#unpackingLeft > 0) return;
    throw new Error(`The linked files need more than ${this.#limits.inputBytes} bytes, the "inputBytes" limit.`);
  }

  async #readDrawing({ path, bytes }: VaultFile, text: string, depth: number): Promise<Found> {
    try {
      const needs = await this.#findNeeds(bytes, { ...this.#limits, inputBytes: this.#unpackingLeft });
      this.#unpackingLeft -= needs.unpackedLength ?? text.length;
      const links: Links = [];
      this.#pending.push({ ...needs, path, depth, found: links });
      return { kind: "drawing", text, links };
    } catch (error) {
      this.#unpackingLeft -= DAMAGED_SHARE * this.#limits.inputBytes;
      return { kind: "failure", cause: messageOf(error) };
    }
  }

  /** Any other kind of file must stay out, or a drawing could publish whatever it names. */
  async #follow({ target, isQuoted }: LinkedFile, from: Pending): Promise<Found> {
    // Once the limit is passed, nothing more is fetched.
    this.#spend(0);
    const file = await this.#source.find(target, from.path);
    if (!file) throw new Error("It was not found.");
    const { path, bytes } = file;
    const known = this.#drawings.get(path);
    if (known && !isQuoted) return known;
    this.#spend(bytes.length);
    const format = sniffBitmap(bytes);
    if (format) return { kind: "image", format, bytes };
    const text = textOf(bytes);
    if (rootElementOf(text) === "svg") return { kind: "image", format: "svg", bytes };
    if (!/\.excalidraw$/i.test(path) && (isQuoted || !holdsObsidianDrawing(text))) {
      if (!/\.md$/i.test(path)) throw notLinkable();
      this.#spend(NOTE_SURCHARGE * bytes.length);
      return { kind: "note", text };
    }
    if (isQuoted) throw new Error("It is no note.");
    if (from.depth >= MAX_NESTING) throw new Error(`It lies more than ${MAX_NESTING} drawings deep.`);
    const drawing = await this.#readDrawing(file, text, from.depth + 1);
    this.#drawings.set(path, drawing);
    return drawing;
  }

  /** The outer drawing comes first, then those in it, since requests may run out. */
  async gather(needs: Needs): Promise<Gathered> {
    const gathered: Gathered = { links: [], warnings: [] };
    this.#pending.push({ ...needs, path: this.#source.path, depth: 0, found: gathered.links });
    let hasSoughtFont = false;
    for (const drawing of this.#pending) {
      if (drawing.needsFont && !hasSoughtFont) {
        hasSoughtFont = true;
        try {
          gathered.font = await this.#source.findFont();
          this.#bytesLeft -= gathered.font?.length ?? 0;
        } catch (error) {
          gathered.warnings.push(`The vault's font was left out. ${messageOf(error)}`);
        }
      }
      for (const link of drawing.links) {
        const failed = (error: unknown): Found => ({ kind: "failure", cause: messageOf(error) });
        drawing.found.push([link, await this.#follow(link, drawing).catch(failed)]);
      }
    }
    try {
      const preamble = this.#pending.some(mayHaveFormulas) && (await this.#source.findPreamble());
      if (preamble) this.#spend(preamble.length);
      if (preamble) gathered.preamble = compactPreamble(decodeText(preamble));
    } catch (error) {
      gathered.warnings.push(`The vault's preamble was left out. ${messageOf(error)}`);
    }
    return gathered;
  }
}

export function gatherFiles(
  needs: Needs,
  source: FileSource,
  limits: Limits,
  finder: NeedsFinder = findNeeds,
): Promise<Gathered> {
  return new Gatherer(source, limits, finder).gather(needs);
}

/** Finds the file that a link in an Obsidian drawing means. */
import { RenderError } from "../errors.ts";

/** A folder or a repository. Its paths start at its root, have `/` between their parts, and hold no `..`. */
export interface Vault {
  /** Gives nothing where there is no such file. */
  read(path: string): Promise<Uint8Array | undefined>;
  list(): Promise<readonly string[]>;
}

export interface VaultFile {
  path: string;
  bytes: Uint8Array;
}

export const PLUGIN_SETTINGS = ".obsidian/plugins/obsidian-excalidraw-plugin/data.json";
export const FONT_NAME = /\.(?:ttf|otf|woff2?)$/i;
const IMAGE_NAME = /\.(?:png|jpe?g|jfif|gif|webp|bmp|avif|ico|svg)$/i;
const UNREAD_NAME = /\.(?:heic|tiff?|canvas|base|mp[34]|webm|mov)$/i;
/** Obsidian does not see these, and they may hold secrets. */
const HIDDEN = /(?:^|\/)\.(?!\.?\/)/;

export function notLinkable(): RenderError {
  return new RenderError(
    "bad-input",
    "It is no PNG, JPEG, GIF, WebP, BMP, AVIF, ICO or SVG file, and no drawing or note.",
  );
}

export function isPreamblePath(path: string): boolean {
  return /\.(?:sty|tex|md)$/i.test(path) && !HIDDEN.test(path);
}

/** Whether a change to this file can change a drawing that lies elsewhere. */
export function isLinkablePath(path: string): boolean {
  return (
    IMAGE_NAME.test(path) ||
    /\.(?:md|excalidraw|sty|tex)$/i.test(path) ||
    FONT_NAME.test(path) ||
    path.endsWith(PLUGIN_SETTINGS)
  );
}

/** A link to a note or a drawing may leave out `.md`. */
export function isFullName(target: string): boolean {
  return IMAGE_NAME.test(target) || UNREAD_NAME.test(target) || /\.md$/i.test(target);
}

/** The file names that a link can mean, the likelier first. */
export function namesFor(target: string): string[] {
  if (IMAGE_NAME.test(target)) return [target];
  if (HIDDEN.test(target) || UNREAD_NAME.test(target)) throw notLinkable();
  if (isFullName(target)) return [target];
  return /\.excalidraw$/i.test(target) ? [target, `${target}.md`] : [`${target}.md`];
}

/** Gives nothing for a route that leaves the vault. */
function follow(folder: readonly string[], route: string): string | undefined {
  const parts = [...folder];
  for (const step of route.split("/")) {
    if (step === ".." && parts.pop() === undefined) return undefined;
    if (step !== ".." && step !== "." && step !== "") parts.push(step);
  }
  return parts.join("/");
}

/** From the drawing's folder, then from each one above it, since any of them may be the root that Obsidian knows. */
export function guessPaths(drawingPath: string, names: readonly string[]): string[] {
  const parts = drawingPath.split("/");
  return parts.flatMap((_, climbed) => names.flatMap((name) => follow(parts.slice(0, -1 - climbed), name) ?? []));
}

/** Obsidian ignores letter case, and macOS stores accents apart from their letters. */
function comparable(path: string): string {
  return `/${path.normalize().toLowerCase()}`.replace(/^\/+/, "/");
}

function fileNameOf(path: string): string {
  return comparable(path.slice(path.lastIndexOf("/") + 1));
}

/** Under the drawing's own folder first, then the nearest to the root. The listing's order plays no part. */
function search(
  namesakes: string[],
  guesses: readonly string[],
  names: readonly string[],
  from: string,
): string | undefined {
  const folder = from.slice(0, from.lastIndexOf("/") + 1);
  const rankOf = (path: string): number => Number(!path.startsWith(folder)) * 1e6 + path.split("/").length;
  const ranked = namesakes.toSorted((a, b) => rankOf(a) - rankOf(b) || (a < b ? -1 : 1));
  return [
    ...guesses.flatMap((guess) => ranked.filter((path) => comparable(path) === comparable(guess))),
    ...names.flatMap((name) => ranked.filter((path) => comparable(path).endsWith(comparable(name)))),
  ][0];
}

/** Asks the vault for nothing twice, because a forge allows few requests. */
export class VaultFinder {
  readonly #vault: Vault;
  readonly #reads = new Map<string, Promise<Uint8Array | undefined>>();
  /** Paths by their file's name. */
  #listing: Promise<Map<string, string[]>> | undefined;

  constructor(vault: Vault) {
    this.#vault = vault;
  }

  async read(path: string): Promise<VaultFile | undefined> {
    const reading = this.#reads.get(path) ?? this.#vault.read(path);
    this.#reads.set(path, reading);
    const bytes = await reading;
    return bytes && { path, bytes };
  }

  async #list(): Promise<Map<string, string[]>> {
    const byName = new Map<string, string[]>();
    for (const path of await this.#vault.list()) {
      const name = fileNameOf(path);
      if (!byName.has(name)) byName.set(name, []);
      if (!HIDDEN.test(path)) byName.get(name)?.push(path);
    }
    return byName;
  }

  /** Looks beside the file `from`, then in each folder above it, then anywhere in the vault and in any letter case. */
  async find(names: readonly string[], from: string): Promise<VaultFile | undefined> {
    const guesses = guessPaths(from, names);
    if (guesses.length === 0) throw new RenderError("bad-input", "It lies outside the vault.");
    // Guesses come first, because a forge's listing has a small quota. Once listed, paths that do not exist are skipped.
    const listed = await this.#listing?.catch(() => undefined);
    const mayExist = (path: string): boolean =>
      !listed?.size || HIDDEN.test(path) || Boolean(listed.get(fileNameOf(path))?.includes(path));
    for (const path of guesses.filter(mayExist)) {
      const file = await this.read(path);
      if (file) return file;
    }
    this.#listing ??= this.#list();
    const listing = await this.#listing;
    const found = search(
      names.flatMap((name) => listing.get(fileNameOf(name)) ?? []),
      guesses,
      names,
      from,
    );
    return found === undefined ? undefined : this.read(found);
  }
}

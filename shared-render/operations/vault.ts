/** Finds the file that a link in an Obsidian drawing means. */
import { RenderError } from "../errors.ts";

/** A folder or a repository. Its paths start at its root, have `/` between their parts, and hold no `..`. */
export interface Vault {
  /** Gives nothing where there is no such file. */
  read(path: string): Promise<Uint8Array | undefined>;
  list(): Promise<readonly string[]>;
}

export const PLUGIN_SETTINGS = ".obsidian/plugins/obsidian-excalidraw-plugin/data.json";

const IMAGE_NAME = /\.(?:png|jpe?g|jfif|gif|webp|bmp|svg)$/i;

export function notAnImage(): RenderError {
  return new RenderError("bad-input", "It is no PNG, JPEG, GIF, WebP, BMP or SVG file.");
}

export function isImagePath(path: string): boolean {
  return IMAGE_NAME.test(path);
}

/** Whether a change to this file can change a drawing that lies elsewhere. */
export function isLinkablePath(path: string): boolean {
  return isImagePath(path) || /\.(?:md|excalidraw|ttf|otf|woff2?)$/i.test(path) || path.endsWith(PLUGIN_SETTINGS);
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
function guessPaths(drawingPath: string, target: string): string[] {
  const parts = drawingPath.split("/");
  return parts.flatMap((_, climbed) => follow(parts.slice(0, parts.length - 1 - climbed), target) ?? []);
}

/** Obsidian ignores letter case, and macOS stores accents apart from their letters. */
function comparable(path: string): string {
  return `/${path.normalize().toLowerCase()}`;
}

function depthOf(path: string): number {
  return path.split("/").length;
}

function search(listing: readonly string[], guesses: readonly string[], target: string): string | undefined {
  const ending = comparable(target.slice(target.lastIndexOf("/") + 1));
  const namesakes = listing.filter((path) => comparable(path).endsWith(ending));
  const guessed = guesses.flatMap((guess) => namesakes.filter((path) => comparable(path) === comparable(guess)));
  const elsewhere = namesakes.filter((path) => comparable(path).endsWith(comparable(target)));
  return guessed[0] ?? elsewhere.sort((a, b) => depthOf(a) - depthOf(b))[0];
}

/** Looks beside the drawing, then in each folder above it, then anywhere in the vault and in any letter case. */
export function vaultImages(vault: Vault, drawingPath: string): (target: string) => Promise<Uint8Array | undefined> {
  let listing: Promise<readonly string[]> | undefined;
  return async (target) => {
    if (!isImagePath(target)) throw notAnImage();
    const guesses = guessPaths(drawingPath, target);
    if (guesses.length === 0) throw new RenderError("bad-input", "It lies outside the vault.");
    // Guesses come first, because a forge's listing has a small quota. Once it is here, it saves the misses.
    const listed = await listing?.catch(() => undefined);
    for (const path of guesses.filter((guess) => listed?.includes(guess) ?? true)) {
      const bytes = await vault.read(path);
      if (bytes) return bytes;
    }
    listing ??= vault.list();
    const found = search(await listing, guesses, target);
    return found === undefined ? undefined : vault.read(found);
  };
}

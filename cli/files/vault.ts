/** Finds the images that an Obsidian drawing links to. A drawing may be a stranger's, so it reaches only its vault. */
import { existsSync, realpathSync, statSync } from "node:fs";
import { dirname, isAbsolute, join, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { walk } from "./walk.ts";

const IMAGE_NAME = /\.(?:png|jpe?g|jfif|gif|webp|bmp|svg)$/i;

function foldersUpFrom(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...foldersUpFrom(dirname(folder))];
}

function isInside(root: string, path: string): boolean {
  const route = relative(root, path);
  return !isAbsolute(route) && route.split(sep)[0] !== "..";
}

/** Obsidian's settings are often kept out of version control, so a repository counts as a vault too. */
function rootOf(folder: string): string {
  const above = foldersUpFrom(folder);
  const holding = (name: string): string | undefined => above.find((each) => existsSync(join(each, name)));
  return holding(".obsidian") ?? holding(".git") ?? folder;
}

function comparable(path: string): string {
  return path.normalize().toLowerCase().replaceAll(sep, "/");
}

function isFile(path: string): boolean {
  return existsSync(path) && statSync(path).isFile();
}

export class Vaults {
  /** By root: its images, the shallowest first. */
  readonly #listings = new Map<string, string[]>();

  #search(root: string, target: string): string | undefined {
    let images = this.#listings.get(root);
    if (!images) {
      // An image in an unreadable folder is reported as not found.
      images = [...walk(root, () => {})].filter((path) => IMAGE_NAME.test(path));
      this.#listings.set(
        root,
        images.sort((a, b) => a.split(sep).length - b.split(sep).length),
      );
    }
    const ending = `/${comparable(target)}`;
    return images.find((path) => comparable(path).endsWith(ending) && isFile(path));
  }

  /** Looks beside the drawing, then in each folder above it, then anywhere in the vault. */
  find(target: string, drawingFolder: string): string | undefined {
    if (/^https?:/i.test(target)) throw new Error("It is on the web, and nothing is fetched.");
    if (!IMAGE_NAME.test(target)) throw new Error("It is no PNG, JPEG, GIF, WebP, BMP or SVG file.");
    const folder = realpathSync(drawingFolder);
    const root = rootOf(folder);
    const candidates = target.startsWith("file:")
      ? [fileURLToPath(target)]
      : foldersUpFrom(folder).flatMap((each) => (isInside(root, each) ? join(each, target) : []));
    const path = candidates.find(isFile) ?? this.#search(root, target);
    if (path !== undefined && !isInside(root, realpathSync(path))) throw new Error(`It lies outside ${root}.`);
    return path;
  }
}

/** The folder on disk that an Obsidian drawing lies in. A drawing may be a stranger's, so it reaches only its vault. */
import { existsSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";
import type { Place, Vault } from "../../shared-render/index.ts";
import { walk } from "./walk.ts";

function foldersUpFrom(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...foldersUpFrom(dirname(folder))];
}

export function isInside(root: string, path: string): boolean {
  const route = relative(root, path);
  return !isAbsolute(route) && route.split(sep)[0] !== "..";
}

/** Obsidian's settings are often kept out of version control, so a repository counts as a vault too. */
function rootOf(folder: string): string {
  const above = foldersUpFrom(folder);
  const holding = (name: string): string | undefined => above.find((each) => existsSync(join(each, name)));
  return holding(".obsidian") ?? holding(".git") ?? folder;
}

function pathInVault(root: string, path: string): string {
  return relative(root, path).replaceAll(sep, "/");
}

function isFile(path: string): boolean {
  return existsSync(path) && statSync(path).isFile();
}

export class Vaults {
  readonly #readFile: (path: string) => Promise<Uint8Array>;
  /** By root. */
  readonly #listings = new Map<string, string[]>();

  constructor(readFile: (path: string) => Promise<Uint8Array>) {
    this.#readFile = readFile;
  }

  #vaultAt(root: string): Vault {
    return {
      read: async (pathFromRoot) => {
        const path = join(root, pathFromRoot);
        if (!isFile(path)) return undefined;
        if (!isInside(root, realpathSync(path))) throw new Error(`It lies outside ${root}.`);
        return this.#readFile(path);
      },
      list: async () => {
        // A file in an unreadable folder is reported as not found.
        const listing =
          this.#listings.get(root) ??
          Array.from(
            walk(root, () => {}),
            (path) => pathInVault(root, path),
          );
        this.#listings.set(root, listing);
        return listing;
      },
    };
  }

  /** The vault reaches no higher than `ceiling`, a real path that the drawing lies under. */
  placeOf(drawing: string, ceiling?: string): Place {
    const folder = realpathSync(dirname(drawing));
    const nearest = rootOf(folder);
    const root = ceiling === undefined || isInside(ceiling, nearest) ? nearest : ceiling;
    const vault = this.#vaultAt(root);
    return {
      vault,
      path: pathInVault(root, join(folder, basename(drawing))),
      readUrl: async (url) => {
        if (!/^file:/i.test(url)) throw new Error("It is on the web, and nothing is fetched.");
        return vault.read(pathInVault(root, fileURLToPath(url)));
      },
    };
  }
}

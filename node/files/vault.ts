/** The folder on disk that an Obsidian drawing lies in. A drawing is untrusted, so it may link only into its vault. */
import { existsSync } from "node:fs";
import { basename, dirname, join, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";
import type { Place, Vault } from "../../shared-render/index.ts";
import { isFile } from "./read.ts";
import { foldersUpFrom, Root, realPathOf } from "./root.ts";
import { walk } from "./walk.ts";

/** Obsidian's settings are often kept out of version control, so a repository counts as a vault too. */
function rootOf(folder: string, fallback: Root | undefined): string {
  const above = foldersUpFrom(folder);
  const holding = (name: string): string | undefined => above.find((each) => existsSync(join(each, name)));
  return holding(".obsidian") ?? holding(".git") ?? (fallback?.find(folder) ? fallback.path : folder);
}

function pathInVault(root: Root, path: string): string {
  return relative(root.path, path).replaceAll(sep, "/");
}

export class Vaults {
  readonly #readFile: (path: string) => Promise<Uint8Array>;
  /** By root. */
  readonly #listings = new Map<string, string[]>();
  readonly #fallback: Root | undefined;

  /** `fallback` is the vault of those of its files that lie in no other. */
  constructor(readFile: (path: string) => Promise<Uint8Array>, fallback?: Root) {
    this.#fallback = fallback;
    this.#readFile = readFile;
  }

  #vaultAt(root: Root): Vault {
    return {
      read: async (pathFromRoot) => {
        const path = join(root.path, pathFromRoot);
        if (root.find(path) === undefined) throw new Error(`It lies outside ${root.path}.`);
        return isFile(path) ? this.#readFile(path) : undefined;
      },
      list: async () => {
        // A file in an unreadable folder is reported as not found.
        const listing =
          this.#listings.get(root.path) ??
          Array.from(
            walk(root.path, () => {}),
            (path) => pathInVault(root, path),
          );
        this.#listings.set(root.path, listing);
        return listing;
      },
    };
  }

  /** `ceiling` is a folder above the drawing. The vault's root is never above it. */
  placeOf(drawing: string, ceiling?: Root): Place & { root: Root } {
    const folder = realPathOf(dirname(drawing));
    const nearest = rootOf(folder, this.#fallback);
    const root = !ceiling || ceiling.find(nearest) ? new Root(nearest) : ceiling;
    const vault = this.#vaultAt(root);
    return {
      root,
      vault,
      path: pathInVault(root, join(folder, basename(drawing))),
      readUrl: async (url) => {
        if (!/^file:/i.test(url)) throw new Error("It is on the web, and nothing is fetched.");
        return vault.read(pathInVault(root, fileURLToPath(url)));
      },
    };
  }
}

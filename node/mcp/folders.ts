/** The folders that the tools may read and write in. A model chooses the paths, and a drawing may have misled it. */
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { isFile } from "../files/read.ts";
import { Root } from "../files/root.ts";

export class Folders {
  /** A relative path is resolved against the first folder. */
  readonly #roots: readonly Root[];

  constructor(folders: readonly string[]) {
    this.#roots = folders.map((folder) => new Root(folder));
  }

  toString(): string {
    return this.#roots.map(({ path }) => path).join(" or ") || "no folder";
  }

  /** The real path of a file, which need not exist, and the given folder that it is in. */
  confine(given: string): { path: string; root: Root } {
    if (this.#roots.length === 0) throw new Error("No folder is open. Start the server as: excaledge mcp <folder>");
    for (const root of this.#roots) {
      const path = root.find(resolve(this.#roots[0].path, given));
      if (path === undefined) continue;
      // A pipe or a device could keep the server waiting for ever.
      if (existsSync(path) && !isFile(path)) throw new Error("It is not a file.");
      return { path, root };
    }
    throw new Error(`It is not within ${this}. Give a path there, without links out of it.`);
  }
}

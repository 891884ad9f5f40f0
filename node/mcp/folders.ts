/** The folders that the tools may read and write in. A model chooses the paths, and a drawing may have misled it. */
import { lstatSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { isInside } from "../files/vault.ts";

/** Follows every link. What does not exist yet is taken as it is written, and a link to nothing is an error. */
function realPathOf(path: string): string {
  if (lstatSync(path, { throwIfNoEntry: false })) return realpathSync(path);
  return dirname(path) === path ? path : join(realPathOf(dirname(path)), basename(path));
}

export class Folders {
  /** Real paths. A relative path starts at the first. */
  readonly roots: readonly string[];

  constructor(folders: readonly string[]) {
    this.roots = folders.map((folder) => realpathSync(folder));
  }

  /** The real path of a file, which need not exist, and the given folder that it is in. */
  confine(given: string): { path: string; root: string } {
    if (this.roots.length === 0) throw new Error("No folder is open. Start the server as: excaledge mcp <folder>");
    const outside = new Error(
      `It is not within ${this.roots.join(" or ")}. Give a path there, without links out of it.`,
    );
    let path: string;
    try {
      path = realPathOf(resolve(this.roots[0], given));
    } catch {
      // Why it failed would tell of what lies outside.
      throw outside;
    }
    const root = this.roots.find((each) => isInside(each, path));
    if (root === undefined) throw outside;
    // A pipe or a device could keep the server waiting for ever.
    if (statSync(path, { throwIfNoEntry: false })?.isFile() === false) throw new Error("It is not a file.");
    return { path, root };
  }
}

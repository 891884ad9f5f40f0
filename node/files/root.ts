/** The rule for symbolic links: a path that nobody typed is judged by where it really leads. */
import { readlinkSync, realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";

/** As on Linux. */
const MAX_LINKS = 40;

function unlessFailing(attempt: () => string): string | undefined {
  try {
    return attempt();
  } catch {
    return undefined;
  }
}

export function foldersUpFrom(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...foldersUpFrom(dirname(folder))];
}

/** Follows every link, also one to nothing. What is missing or cannot be searched is taken as it is written. */
export function realPathOf(path: string, linksLeft: number = MAX_LINKS): string {
  const real = unlessFailing(() => realpathSync.native(path));
  if (real !== undefined || dirname(path) === path) return real ?? path;
  const entry = join(realPathOf(dirname(path), linksLeft), basename(path));
  const target = unlessFailing(() => readlinkSync(entry));
  if (target === undefined) return entry;
  if (linksLeft === 0) throw new Error("Its symbolic links form a loop.");
  return realPathOf(resolve(dirname(entry), target), linksLeft - 1);
}

/** A folder, which need not exist yet, that paths must stay within. */
export class Root {
  /** Without links. */
  readonly path: string;

  constructor(folder: string) {
    this.path = realPathOf(folder);
  }

  /** The real path, or nothing if that is outside. Whether anything is there makes no difference to the answer. */
  find(path: string): string | undefined {
    const real = unlessFailing(() => realPathOf(path));
    if (real === undefined) return undefined;
    const route = relative(this.path, real);
    return isAbsolute(route) || route.split(sep)[0] === ".." ? undefined : real;
  }
}

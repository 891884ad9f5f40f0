import { routeOf } from "../forges/file-routes.ts";
import { forgeOf } from "../forges/index.ts";
import type { RepositoryFile } from "../forges/repository-file.ts";

/** Empty where the link has no short form. */
export interface ShortLink {
  /** Below the app's base, without the output's extension. */
  path?: string;
  /** A ref that the path cannot hold. */
  ref?: string;
}

export function shortLinkFor(file: RepositoryFile | undefined): ShortLink {
  if (!file) return {};
  if (/^[\w.-]+$/.test(file.ref)) return { path: routeOf(forgeOf(file), file) };
  return { path: routeOf(forgeOf(file), { ...file, ref: "HEAD" }), ref: file.ref };
}

import { routeOf } from "../forges/file-routes.ts";
import type { Access } from "../forges/forge.ts";
import { forgeOf } from "../forges/index.ts";
import { type RepositoryFile, readingsOf } from "../forges/repository-file.ts";
import { unlessMissing } from "../problem.ts";
import type { Sources } from "../sources/index.ts";
import { fileNotFound } from "../sources/repository-origin.ts";

/** Empty where the link has no short form. */
export interface ShortLink {
  /** Below the app's base, without the output's extension. */
  path?: string;
  /** A ref that the path cannot hold. */
  ref?: string;
}

function spell(file: RepositoryFile): ShortLink {
  if (/^[\w.-]+$/.test(file.ref)) return { path: routeOf(forgeOf(file), file) };
  return { path: routeOf(forgeOf(file), { ...file, ref: "HEAD" }), ref: file.ref };
}

/** The short form of a pasted link. A page's URL does not say where its ref ends, so the forge is asked. */
export async function shortLinkFor(sources: Sources, linked: RepositoryFile, access: Access): Promise<ShortLink> {
  for (const reading of readingsOf(linked)) {
    const file = { ...reading, refMayExtend: false };
    if (await unlessMissing(sources.ofFile(file, access))) return spell(file);
  }
  throw fileNotFound(linked);
}

import { unlessMissing } from "../problem.ts";
import type { Services } from "../services.ts";
import { parseLink } from "../sources/links.ts";
import { repositorySource } from "../sources/repository.ts";
import { encodePath, type RepositoryFile, ROUTE_PREFIXES, readingsOf } from "../sources/repository-file.ts";
import { fileNotFound } from "../sources/repository-origin.ts";

/** Empty where the link has no short form. */
export interface ShortLink {
  /** Below the app's base, without the output's extension. */
  path?: string;
  /** A ref that the path cannot hold. */
  ref?: string;
}

function spell({ forge, name, ref, path }: RepositoryFile): ShortLink {
  const fitsPath = /^[\w.-]+$/.test(ref);
  const project = `${ROUTE_PREFIXES[forge]}/${encodePath(name)}${fitsPath && ref !== "HEAD" ? `@${ref}` : ""}`;
  return { path: `${project}/${forge === "gitlab" ? "-/" : ""}${encodePath(path)}`, ...(!fitsPath && { ref }) };
}

/** The `/gh/` or `/gl/` form of a pasted link. A page's URL does not say where its ref ends, so the forge is asked. */
export async function shortLinkFor(services: Services, url: string): Promise<ShortLink> {
  const link = parseLink(url, services.config);
  if (link.kind !== "repository") return {};
  const readings = readingsOf(link.file).map((reading) => ({ ...reading, refMayExtend: false }));
  // GitHub's raw host answers every reading alike, so the first one says all there is to learn.
  for (const file of link.file.forge === "github" ? readings.slice(0, 1) : readings) {
    if (await unlessMissing(repositorySource(services, file))) return spell(file);
  }
  throw fileNotFound(link.file);
}

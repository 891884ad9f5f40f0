import { Problem, unlessMissing } from "../problem.ts";
import type { Services } from "../services.ts";
import { type Fetched, UNCHANGED } from "./fetch.ts";
import { anonymousReader, type ForgeReader, privateReader } from "./forges.ts";
import { fetchImage, type ImageFinder, mayLinkImages, toUntypedDataUrl, withLinkedImages } from "./linked-images.ts";
import type { Download, Origin } from "./remote.ts";
import { isCommit, isSoundPath, labelOf, type RepositoryFile, readingsOf } from "./repository-file.ts";

/** The same words whether the file is absent or private, so that they tell a stranger nothing. */
export function fileNotFound(file: RepositoryFile): Problem {
  const advice = "Check the path and the ref. A private repository needs a signed URL.";
  return new Problem("source-not-found", `${labelOf(file)} was not found. ${advice}`);
}

/** Where a vault link may point: from the drawing's folder, or from any folder above it that is the vault's root. */
function guessPaths(drawingPath: string, target: string): string[] {
  const folders = drawingPath.split("/").slice(0, -1);
  const [, steps, rest] = /^((?:\.{0,2}\/)*)(.*)$/s.exec(target) as RegExpExecArray;
  const climbs = steps.split("..").length - 1;
  const isRelative = steps.includes(".");
  const depths = isRelative ? [folders.length - climbs] : folders.map((_, index) => folders.length - index).concat(0);
  const paths = depths.filter((depth) => depth >= 0).map((depth) => [...folders.slice(0, depth), rest].join("/"));
  return paths.filter(isSoundPath);
}

function vaultImages(services: Services, reader: ForgeReader, drawing: RepositoryFile): ImageFinder {
  let listing: Promise<string[] | undefined> | undefined;
  return async ({ target }, spendFetch) => {
    if (/^https?:\/\//i.test(target) && URL.canParse(target)) {
      spendFetch();
      return fetchImage(services, new URL(target));
    }
    const read = async (path: string): Promise<string | undefined> => {
      spendFetch();
      const image = await unlessMissing(reader.read({ ...drawing, path }) as Promise<Fetched>);
      return image && toUntypedDataUrl(image.bytes);
    };
    // Guesses come first, because the listing has a small anonymous quota. Once it is here, it saves the misses.
    const listed = await listing?.catch(() => undefined);
    const guesses = guessPaths(drawing.path, target).filter((path) => listed?.includes(path) ?? true);
    for (const path of guesses) {
      const image = await read(path);
      if (image) return image;
    }
    // Obsidian finds a bare name in any folder.
    listing ??= unlessMissing(reader.list(drawing));
    const path = (await listing)?.find((candidate) => `/${candidate}`.endsWith(`/${target}`) && isSoundPath(candidate));
    const image = path && (await read(path));
    if (!image) throw new Problem("source-not-found", "The repository has no such file.");
    return image;
  };
}

async function downloadWith(
  services: Services,
  reader: ForgeReader,
  readings: RepositoryFile[],
  etag?: string,
): Promise<Download | typeof UNCHANGED | undefined> {
  for (const file of readings) {
    const fetched = await unlessMissing(reader.read(file, etag));
    if (fetched === undefined) continue;
    if (fetched === UNCHANGED || !mayLinkImages(fetched.bytes, file.path)) return fetched;
    return withLinkedImages(services, fetched, vaultImages(services, reader, file));
  }
  return undefined;
}

export function repositoryOrigin(services: Services, file: RepositoryFile): Origin {
  const { forge, name, ref, path } = file;
  const { githubRaw, gitlab } = services.config;
  const withToken = privateReader(services, forge);
  const readings = readingsOf(file);
  return {
    // What a token found is kept under another identity, which an unsigned request never looks up.
    identity: [
      (forge === "github" ? githubRaw : gitlab).url,
      name.toLowerCase(),
      ref,
      path,
      readings.length,
      !!withToken,
    ],
    isFixed: isCommit(ref),
    async download(etag) {
      // GitHub's raw host works out for itself where the ref ends.
      const anonymous = downloadWith(
        services,
        anonymousReader(services, forge),
        forge === "github" ? [file] : readings,
        etag,
      );
      const open = await (withToken ? anonymous.catch(() => undefined) : anonymous);
      if (open) return open;
      const closed = withToken && (await downloadWith(services, withToken, readings, etag));
      if (!closed) throw fileNotFound(file);
      return closed === UNCHANGED ? closed : { ...closed, isPrivate: true };
    },
  };
}

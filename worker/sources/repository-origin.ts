import type { Place } from "../../shared-render/index.ts";
import type { Access, ForgeReader } from "../forges/forge.ts";
import type { Forges } from "../forges/index.ts";
import { isCommit, isSoundPath, labelOf, type RepositoryFile, readingsOf } from "../forges/repository-file.ts";
import { type Fetched, type Fetcher, UNCHANGED } from "../outbound/fetcher.ts";
import { Problem, unlessMissing } from "../problem.ts";
import { mayLinkFiles, withLinkedFiles } from "./linked-files.ts";
import type { Download, Origin } from "./remote.ts";

/** The same words whether the file is absent or private, so that they tell a stranger nothing. */
export function fileNotFound(file: RepositoryFile): Problem {
  const advice = "Check the path and the ref. A private repository needs a signed URL.";
  return new Problem("source-not-found", `${labelOf(file)} was not found. ${advice}`);
}

function placeOf(drawing: RepositoryFile, reader: ForgeReader, fetcher: Fetcher): Place {
  const read = async (path: string): Promise<Uint8Array | undefined> =>
    isSoundPath(path) ? (await unlessMissing(reader.read({ ...drawing, path }) as Promise<Fetched>))?.bytes : undefined;
  return {
    path: drawing.path,
    vault: { read, list: async () => (await unlessMissing(reader.list(drawing))) ?? [] },
    readUrl: (url) => fetcher.getLinked(url),
  };
}

async function downloadWith(
  reader: ForgeReader,
  fetcher: Fetcher,
  wanted: RepositoryFile,
  etag?: string,
): Promise<Download | typeof UNCHANGED | undefined> {
  for (const file of reader.splitsRefs ? [wanted] : readingsOf(wanted)) {
    const fetched = await unlessMissing(reader.read(file, etag));
    if (fetched === undefined) continue;
    if (fetched === UNCHANGED || !mayLinkFiles(fetched.bytes, file.path)) return fetched;
    return withLinkedFiles(fetched, placeOf(file, reader, fetcher), fetcher.limits);
  }
  return undefined;
}

export function repositoryOrigin(forges: Forges, fetcher: Fetcher, file: RepositoryFile, access: Access): Origin {
  const { name, ref, path } = file;
  const withToken = forges.privateReader(file, fetcher, access);
  return {
    // What a token found is kept under another identity, which an unsigned request never looks up.
    identity: [forges.serverUrl(file), name.toLowerCase(), ref, path, readingsOf(file).length, !!withToken],
    isFixed: isCommit(ref),
    async download(etag) {
      const anonymous = downloadWith(forges.publicReader(file, fetcher), fetcher, file, etag);
      const open = await (withToken ? anonymous.catch(() => undefined) : anonymous);
      if (open) return open;
      const closed = withToken && (await downloadWith(withToken, fetcher, file, etag));
      if (!closed) throw fileNotFound(file);
      return closed === UNCHANGED ? closed : { ...closed, isPrivate: true };
    },
  };
}

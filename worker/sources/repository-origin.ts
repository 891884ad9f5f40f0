import type { Access, ForgeReader, ForgeTools } from "../forges/forge.ts";
import type { Forges } from "../forges/index.ts";
import { isCommit, isSoundPath, labelOf, type RepositoryFile, readingsOf } from "../forges/repository-file.ts";
import { UNCHANGED } from "../outbound/fetcher.ts";
import { Problem, toProblem, unlessMissing } from "../problem.ts";
import { downloadFrom, type LinkTools, type Site } from "./linked-files.ts";
import type { Answer, Origin, Snapshot } from "./snapshot.ts";

type Tools = ForgeTools & LinkTools;

/** The same words whether the file is absent or private, so that they tell a stranger nothing. */
export function fileNotFound(file: RepositoryFile): Problem {
  const advice = "Check the path and the ref. A private repository needs a signed URL.";
  return new Problem("source-not-found", `${labelOf(file)} was not found. ${advice}`);
}

function siteOf(drawing: RepositoryFile, reader: ForgeReader, access: Access): Site {
  return {
    path: drawing.path,
    isPrivate: access === "private",
    readDrawing: (etag) => reader.read(drawing, etag),
    read: (path, etag) =>
      isSoundPath(path) ? reader.read({ ...drawing, path }, etag) : Promise.reject(fileNotFound(drawing)),
    list: () => reader.list(drawing),
  };
}

async function downloadWith(
  reader: ForgeReader,
  access: Access,
  wanted: RepositoryFile,
  known: Snapshot | undefined,
  tools: Tools,
): Promise<Answer | undefined> {
  for (const file of reader.exact ? [wanted] : readingsOf(wanted)) {
    const answer = await unlessMissing(downloadFrom(siteOf(file, reader, access), known, tools));
    if (answer) return answer;
  }
  return undefined;
}

export function repositoryOrigin(forges: Forges, file: RepositoryFile, access: Access, tools: Tools): Origin {
  const { name, ref, path } = file;
  const withToken = forges.withToken(file, access);
  return {
    // What a token found is kept under another identity, which an unsigned request never looks up.
    identity: [forges.serverUrl(file), name.toLowerCase(), ref, path, readingsOf(file).length, !!withToken],
    isFixed: isCommit(ref),
    async download(known) {
      // A file that needed the token last time would only cost a 404 of the anonymous quota.
      const anonymous =
        withToken && known?.isPrivate
          ? Promise.resolve(undefined)
          : downloadWith(forges.publicReader(file, access, tools), "public", file, known, tools);
      const open = await (withToken ? anonymous.catch(() => undefined) : anonymous);
      if (open) return open;
      const closed = withToken && (await downloadWith(withToken.reader(tools), "private", file, known, tools));
      if (!closed) throw fileNotFound(file);
      return closed === UNCHANGED ? closed : { ...closed, isPrivate: true };
    },
  };
}

/** Finds where the ref ends in a page's URL. Gives nothing if the forge cannot be asked just now. */
export async function exactReadingOf(
  forges: Forges,
  linked: RepositoryFile,
  tools: ForgeTools,
): Promise<RepositoryFile | undefined> {
  const reader = forges.publicReader(linked, "public", tools);
  const readings = readingsOf(linked).map((reading) => ({ ...reading, refMayExtend: false }));
  // Git allows no branch `main/x` beside a branch `main`, so the usual names need not spend the API's quota.
  const isPlain = readings.length === 1 || ["main", "master", "HEAD"].includes(linked.ref);
  try {
    for (const file of readings) {
      if (await unlessMissing(((!isPlain && reader.exact) || reader).read(file))) return file;
    }
  } catch (error) {
    if (toProblem(error).isTransient) return undefined;
    throw error;
  }
  throw fileNotFound(linked);
}

/** Downloads a drawing with the files that it links to, and keeps them current for as few requests as it can. */
import { type Limits, type Needs, partToKeep, URL_SCHEME, visitLinkedFiles } from "../../shared-render/index.ts";
import { sha256 } from "../digest.ts";
import { type Fetched, type Fetcher, UNCHANGED } from "../outbound/fetcher.ts";
import { Problem, toProblem, unlessMissing } from "../problem.ts";
import type { Task } from "../task.ts";
import { type Bundle, packBundle } from "./bundle.ts";
import type { Answer, Download, LinkedState, Snapshot } from "./snapshot.ts";

/** What a request needs besides linked files: the drawing, and the cache before and after. */
const OTHER_SUBREQUESTS = 18;
/** Of those, what two sides of a diff may still need after the last linked file. */
const CLOSING_SUBREQUESTS = 11;
/** In periods of `revalidateSeconds`, in each of which only the drawing itself is checked. */
const PERIODS = { recheck: 10, searchForMissing: 60, search: 24 * 60 };
/** The state travels in a header of its cache entry. */
const MAX_STATE_CHARACTERS = 8000;

/** The repository or web site that a drawing lies in. */
export interface Site {
  /** The drawing's. */
  path: string;
  /** It is read with a token. */
  isPrivate: boolean;
  readDrawing(etag?: string): Promise<Fetched | typeof UNCHANGED>;
  read(path: string, etag?: string): Promise<Fetched | typeof UNCHANGED>;
  list(): Promise<string[]>;
}

export interface LinkTools {
  fetcher: Fetcher;
  task: Task;
  limits: Limits;
  revalidateSeconds: number;
  maxSubrequests: number;
  /** Unpacks a drawing to at most `inputBytes`, and tells what it links to. */
  findNeeds(drawing: Uint8Array, isPrivate: boolean, inputBytes: number): Promise<Needs>;
}

export function maxLinkedFetches({ maxSubrequests }: Pick<LinkTools, "maxSubrequests">): number {
  return Math.max(0, maxSubrequests - OTHER_SUBREQUESTS);
}

/** Passing one drawing's own allowance is permanent. If the other side of a diff used it up, a retry can succeed. */
export function refuseSubrequest(spentOnDrawing: number, tools: Pick<LinkTools, "maxSubrequests" | "task">): void {
  const allowance = maxLinkedFetches(tools);
  if (spentOnDrawing >= allowance)
    throw new Problem("limit-exceeded", `Linked files get ${allowance} requests in all.`);
  if (tools.task.subrequests < tools.maxSubrequests - CLOSING_SUBREQUESTS) return;
  throw new Problem("source-unavailable", "This view has used all its requests. A later one will fetch it.");
}

/** Obsidian's drawings start with front matter. No other container links to files, so no other is parsed here. */
function mayLinkFiles(bytes: Uint8Array, path: string): boolean {
  return /\.md$/i.test(path) || new TextDecoder().decode(bytes.subarray(0, 16)).startsWith("---");
}

function readLinked(
  site: Site,
  name: string,
  fetcher: Fetcher,
  etag?: string,
): Promise<Fetched | typeof UNCHANGED | undefined> {
  return URL_SCHEME.test(name) ? fetcher.fetchLinked(name, etag) : unlessMissing(site.read(name, etag));
}

function stemOf(path: string): string {
  return path
    .slice(path.lastIndexOf("/") + 1)
    .split(".")[0]
    .toLowerCase();
}

/** A wrong guess at a file that was then found elsewhere needs no watching. */
function toLinkedState(etags: Map<string, string | null>, now: number): LinkedState {
  const found = new Set([...etags].filter(([, etag]) => etag !== null).map(([name]) => stemOf(name)));
  const files = [...etags].filter(([name, etag]) => etag !== null || !found.has(stemOf(name)));
  // With no room to list them, one entry without an ETag has them all fetched again.
  return {
    files: JSON.stringify(files).length > MAX_STATE_CHARACTERS ? [["", ""]] : files,
    checkedAt: now,
    searchedAt: now,
  };
}

function isMissingAny({ files }: LinkedState): boolean {
  return files.some(([, etag]) => etag === null);
}

async function bundleLinks(
  drawing: Fetched,
  site: Site,
  known: Snapshot | undefined,
  tools: LinkTools,
): Promise<Download> {
  const bundle: Bundle = { drawing: drawing.bytes, path: site.path, files: new Map() };
  const etags = new Map<string, string | null>();
  let [isIncomplete, awaitsListing] = [false, false];
  const read = async (name: string): Promise<Uint8Array | undefined> => {
    const earlier = bundle.files.get(name);
    if (earlier instanceof Uint8Array) return earlier;
    try {
      refuseSubrequest(etags.size, tools);
      etags.set(name, null);
      const fetched = (await readLinked(site, name, tools.fetcher)) as Fetched | undefined;
      if (fetched) etags.set(name, fetched.etag ?? "");
      if (fetched) bundle.files.set(name, partToKeep(name, fetched.bytes));
      return fetched?.bytes;
    } catch (error) {
      const problem = toProblem(error);
      isIncomplete ||= problem.isTransient;
      bundle.files.set(name, { failure: problem.message });
      throw error;
    }
  };
  const list = async (): Promise<string[]> => {
    try {
      refuseSubrequest(0, tools);
      return (await unlessMissing(site.list())) ?? [];
    } catch (error) {
      const problem = toProblem(error);
      awaitsListing = problem.isTransient;
      // The listing has the smallest quota. Without it, files are most likely where they were last found.
      if (known?.linked) return known.linked.files.filter(([, etag]) => etag !== null).map(([name]) => name);
      bundle.listingFailure = problem.message;
      throw error;
    }
  };
  const findNeeds = (bytes: Uint8Array, { inputBytes }: Limits): Promise<Needs> =>
    tools.findNeeds(bytes, site.isPrivate, inputBytes).catch((error) => {
      // A fault of ours must not be kept as a fault of a linked drawing.
      isIncomplete ||= toProblem(error).status >= 500;
      throw error;
    });
  await visitLinkedFiles(
    drawing.bytes,
    tools.limits,
    { path: site.path, vault: { read, list }, readUrl: read },
    findNeeds,
  );
  if (etags.size === 0 && bundle.files.size === 0) return drawing;
  const linked = toLinkedState(etags, tools.task.now());
  isIncomplete ||= awaitsListing && isMissingAny(linked);
  return {
    ...{ bytes: packBundle(bundle), isBundle: true, drawingHash: await sha256(drawing.bytes), isIncomplete },
    // With no ETag, the next check fetches all again.
    etag: isIncomplete ? undefined : drawing.etag,
    linked,
  };
}

async function areUnchanged({ files }: LinkedState, site: Site, tools: LinkTools): Promise<boolean> {
  for (const [name, etag] of files) {
    if (etag === "") return false;
    refuseSubrequest(0, tools);
    const answer = await readLinked(site, name, tools.fetcher, etag ?? undefined).catch((error) => {
      if (toProblem(error).isTransient) throw error;
    });
    if (answer !== (etag === null ? undefined : UNCHANGED)) return false;
  }
  return true;
}

export async function downloadFrom(site: Site, known: Snapshot | undefined, tools: LinkTools): Promise<Answer> {
  const now = tools.task.now();
  const periodsSince = (time: number): number => (now - time) / (Math.max(tools.revalidateSeconds, 0.001) * 1000);
  const linked = known?.linked;
  const isSearchDue =
    linked && periodsSince(linked.searchedAt) >= (isMissingAny(linked) ? PERIODS.searchForMissing : PERIODS.search);

  let drawing = await site.readDrawing(isSearchDue ? undefined : known?.etag);
  if (drawing === UNCHANGED) {
    if (!linked || periodsSince(linked.checkedAt) < PERIODS.recheck) return UNCHANGED;
    // Where a linked file cannot be checked now, the drawing is still current, and the check can wait.
    if (await areUnchanged(linked, site, tools).catch(() => true)) return { linked: { ...linked, checkedAt: now } };
    drawing = (await site.readDrawing()) as Fetched;
  }
  return mayLinkFiles(drawing.bytes, site.path) ? bundleLinks(drawing, site, known, tools) : drawing;
}

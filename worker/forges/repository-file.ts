import { quote } from "../../shared-render/index.ts";
import { Problem } from "../problem.ts";

/** How a forge names repositories. */
export interface Naming {
  /** Stored in records, and the last segment of its webhook's route. */
  id: string;
  namePattern: RegExp;
}

export interface Repository {
  /** The forge's id. */
  forge: string;
  /** `owner/name`; on GitLab, with any subgroups. */
  name: string;
}

export interface RepositoryFile extends Repository {
  /** A branch, tag or commit. `HEAD` is the default branch. */
  ref: string;
  path: string;
  /** A page URL does not say where the ref ends, so the path's first segments may belong to it. */
  refMayExtend?: boolean;
}

const MAX_REF_SEGMENTS = 4;
/** A ref and a repository's name share one KV key of 512 bytes. */
const MAX_NAME_LENGTH = 200;

export function isCommit(ref: string): boolean {
  return /^([0-9a-f]{40}|[0-9a-f]{64})$/i.test(ref);
}

export function encodePath(path: string): string {
  return path.split("/").map(encodeURIComponent).join("/");
}

export function decodeSegments(path: string): string[] {
  try {
    return path.split("/").map(decodeURIComponent);
  } catch {
    throw new Problem("bad-request", "The path has a broken percent-escape.");
  }
}

/** No segment may step out of its place in the forge's URL, where a token might follow it. */
export function isSoundPath(path: string): boolean {
  const isSound = (segment: string): boolean => !/^\.{0,2}$|\p{Cc}/u.test(segment);
  return path.isWellFormed() && path.split("/").every(isSound);
}

export function checkFile({ id, namePattern }: Naming, file: Omit<RepositoryFile, "forge">): RepositoryFile {
  const { name, ref, path } = file;
  const bad = (what: string, value: string): Problem => new Problem("bad-request", `${quote(value)} is not ${what}.`);
  if (!namePattern.test(name) || !isSoundPath(name) || name.length > MAX_NAME_LENGTH)
    throw bad("a repository's name", name);
  if (!isSoundPath(ref)) throw bad("a branch, tag or commit", ref);
  if (!isSoundPath(path)) throw bad("a file's path", path);
  return { ...file, forge: id };
}

export function checkRepository(naming: Naming, name: string): Repository {
  checkFile(naming, { name, ref: "HEAD", path: "any" });
  return { forge: naming.id, name };
}

export function labelOf({ name, ref, path }: RepositoryFile): string {
  return `${path} in ${name}${ref === "HEAD" ? "" : `@${ref}`}`;
}

/** Every way to read the file's ref and path, shortest ref first. */
export function readingsOf(file: RepositoryFile): RepositoryFile[] {
  if (!file.refMayExtend || isCommit(file.ref)) return [file];
  const segments = file.path.split("/");
  return segments.slice(0, MAX_REF_SEGMENTS).map((_, taken) => ({
    ...file,
    ref: [file.ref, ...segments.slice(0, taken)].join("/"),
    path: segments.slice(taken).join("/"),
  }));
}

/** The URL's segments below `base`, if it is below it. */
export function segmentsBelow(base: string, url: URL): string[] | undefined {
  const address = url.origin + url.pathname;
  return address.startsWith(`${base}/`) ? decodeSegments(address.slice(base.length + 1)) : undefined;
}

/** The file in a page's URL, which does not say where its ref ends. */
export function fileOfPage(naming: Naming, name: string[], refAndPath: string[]): RepositoryFile | undefined {
  const isQualified = refAndPath[0] === "refs" && ["heads", "tags"].includes(refAndPath[1]);
  const refLength = isQualified ? 3 : 1;
  if (refAndPath.length <= refLength) return undefined;
  const [ref, path] = [refAndPath.slice(0, refLength).join("/"), refAndPath.slice(refLength).join("/")];
  return checkFile(naming, { name: name.join("/"), ref, path, refMayExtend: true });
}

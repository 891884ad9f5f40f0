import { quote } from "../../shared-render/index.ts";
import { Problem } from "../problem.ts";

export type Forge = "github" | "gitlab";

export interface Repository {
  forge: Forge;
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

export const ROUTE_PREFIXES: Record<Forge, string> = { github: "gh", gitlab: "gl" };

const MOST_REF_SEGMENTS = 4;
/** A ref and a repository's name share one KV key of 512 bytes. */
const LONGEST_NAME = 200;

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

export function checkFile(file: RepositoryFile): RepositoryFile {
  const { forge, name, ref, path } = file;
  const shape = forge === "github" ? /^[\w.-]+\/[\w.-]+$/ : /^[\w.+-]+(\/[\w.+-]+)+$/;
  const bad = (what: string, value: string): Problem => new Problem("bad-request", `${quote(value)} is not ${what}.`);
  if (!shape.test(name) || !isSoundPath(name) || name.length > LONGEST_NAME) throw bad("a repository's name", name);
  if (!isSoundPath(ref)) throw bad("a branch, tag or commit", ref);
  if (!isSoundPath(path)) throw bad("a file's path", path);
  return file;
}

export function labelOf({ name, ref, path }: RepositoryFile): string {
  return `${path} in ${name}${ref === "HEAD" ? "" : `@${ref}`}`;
}

/** Every way to read the file's ref and path, shortest ref first. */
export function readingsOf(file: RepositoryFile): RepositoryFile[] {
  if (!file.refMayExtend || isCommit(file.ref)) return [file];
  const segments = file.path.split("/");
  return segments.slice(0, MOST_REF_SEGMENTS).map((_, taken) => ({
    ...file,
    ref: [file.ref, ...segments.slice(0, taken)].join("/"),
    path: segments.slice(taken).join("/"),
  }));
}

/** GitLab's groups nest, so its project ends before `/-/`, else at `@ref`, else after two segments. */
function projectLength(segments: string[]): number {
  const dash = segments.indexOf("-");
  if (dash > 0) return dash;
  const withRef = segments.slice(0, -1).findIndex((segment) => segment.indexOf("@") > 0);
  return withRef > 0 ? withRef + 1 : 2;
}

/**
 * Reads what follows `/gh/` or `/gl/`, still percent-encoded and without the output's extension.
 *
 * @example parseRepositoryPath("github", "acme/app@v2/docs/flow.excalidraw")
 */
export function parseRepositoryPath(forge: Forge, encodedPath: string, refParameter?: string): RepositoryFile {
  const segments = decodeSegments(encodedPath);
  const length = forge === "gitlab" ? projectLength(segments) : 2;
  const path = segments.slice(forge === "gitlab" && segments[length] === "-" ? length + 1 : length).join("/");
  if (path === "") {
    throw new Problem("bad-request", `The path must be /${ROUTE_PREFIXES[forge]}/{owner}/{repo}[@{ref}]/{path}.{ext}.`);
  }
  const [name, ...afterName] = segments.slice(0, length).join("/").split("@");
  const refInPath = afterName.length > 0 ? afterName.join("@") : undefined;
  if (refInPath !== undefined && refParameter && refInPath !== refParameter) {
    throw new Problem("bad-request", `The path names the ref ${quote(refInPath)}, and ref= another. Give only one.`);
  }
  return checkFile({ forge, name, ref: refInPath ?? (refParameter || "HEAD"), path });
}

/** The path of the file's route, without the output's extension. */
export function routeOf({ forge, name, ref, path }: RepositoryFile): string {
  return `/${ROUTE_PREFIXES[forge]}/${name}@${encodeURIComponent(ref)}/${forge === "gitlab" ? "-/" : ""}${encodePath(path)}`;
}

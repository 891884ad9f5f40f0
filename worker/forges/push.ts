import * as v from "valibot";
import { drawingKindOf } from "../../shared-render/index.ts";
import { isSoundPath, type Repository } from "./repository-file.ts";

/** A queue message holds 128 KB. */
const MAX_PATH_BYTES = 60_000;

/** A push, in the same terms for every forge. */
export interface Push {
  repository: Repository;
  isPrivate: boolean;
  /** `refs/heads/…` or `refs/tags/…`. */
  ref: string;
  isDefaultBranch: boolean;
  /** Absent for a new ref. */
  before?: string;
  /** Absent for a deleted ref. */
  after?: string;
  /** Seconds since 1970. GitLab does not tell. */
  pushedAt?: number;
  /** Added and modified files, drawings first. */
  changed: string[];
  /** Removed drawings. */
  removed: string[];
  /** Other files may have changed too: the push was forced, or its lists were cut short. */
  isPartial: boolean;
}

export const COMMIT_ID = v.pipe(v.string(), v.regex(/^([0-9a-f]{40}|[0-9a-f]{64})$/));
const paths = v.nullish(v.array(v.string()), []);
const commit = v.object({ added: paths, modified: paths, removed: paths });
export const PUSH_FIELDS = {
  ref: v.pipe(v.string(), v.startsWith("refs/"), v.maxLength(1000)),
  before: COMMIT_ID,
  after: COMMIT_ID,
  commits: v.nullish(v.array(commit), []),
};

export function isDrawingPath(path: string): boolean {
  return drawingKindOf(path) !== undefined;
}

export function unlessZero(id: string): string | undefined {
  return /^0+$/.test(id) ? undefined : id;
}

export function netChanges(commits: v.InferOutput<typeof commit>[]): Pick<Push, "changed" | "removed" | "isPartial"> {
  const exists = new Map<string, boolean>();
  for (const { added, modified, removed } of commits) {
    for (const path of removed) exists.set(path, false);
    for (const path of [...added, ...modified]) exists.set(path, true);
  }
  const all = [...exists.keys()].filter(isSoundPath);
  const wanted = [...all.filter(isDrawingPath), ...all.filter((path) => exists.get(path) && !isDrawingPath(path))];
  let room = MAX_PATH_BYTES;
  const kept = wanted.filter((path) => {
    room -= new TextEncoder().encode(JSON.stringify(path)).length + 1;
    return room >= 0;
  });
  return {
    changed: kept.filter((path) => exists.get(path)),
    removed: kept.filter((path) => !exists.get(path)),
    isPartial: kept.length < wanted.length,
  };
}

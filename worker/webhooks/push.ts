import * as v from "valibot";
import { checkFile, isSoundPath, type Repository } from "../sources/repository-file.ts";
import { validate } from "../validate.ts";

const DRAWING_PATH = /\.excalidraw(lib|\.(json|md|png|svg))?$/i;
const GITHUB_COMMIT_CAP = 2048;
const GITLAB_PUBLIC = 20;
/** A queue message holds 128 KB. */
const MOST_PATH_BYTES = 60_000;

/** A push, in the same terms for both forges. */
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

const commitId = v.pipe(v.string(), v.regex(/^([0-9a-f]{40}|[0-9a-f]{64})$/));
const paths = v.nullish(v.array(v.string()), []);
const commit = v.object({ added: paths, modified: paths, removed: paths });
const commonFields = {
  ref: v.pipe(v.string(), v.startsWith("refs/"), v.maxLength(1000)),
  before: commitId,
  after: commitId,
  commits: v.nullish(v.array(commit), []),
};

export const GITHUB_PUSH = v.object({
  ...commonFields,
  forced: v.optional(v.boolean()),
  head_commit: v.nullish(v.object({ id: v.optional(commitId) })),
  repository: v.object({
    full_name: v.string(),
    default_branch: v.nullish(v.string()),
    private: v.optional(v.boolean(), false),
    pushed_at: v.nullish(v.union([v.number(), v.string()])),
  }),
});

export const GITLAB_PUSH = v.object({
  ...commonFields,
  checkout_sha: v.nullish(commitId),
  total_commits_count: v.optional(v.number(), 0),
  project: v.object({
    path_with_namespace: v.string(),
    default_branch: v.nullish(v.string()),
    visibility_level: v.optional(v.number(), GITLAB_PUBLIC),
  }),
});

export function isDrawingPath(path: string): boolean {
  return DRAWING_PATH.test(path);
}

function unlessZero(id: string): string | undefined {
  return /^0+$/.test(id) ? undefined : id;
}

function netChanges(commits: v.InferOutput<typeof commit>[]): Pick<Push, "changed" | "removed" | "isPartial"> {
  const exists = new Map<string, boolean>();
  for (const { added, modified, removed } of commits) {
    for (const path of removed) exists.set(path, false);
    for (const path of [...added, ...modified]) exists.set(path, true);
  }
  const all = [...exists.keys()].filter(isSoundPath);
  const wanted = [...all.filter(isDrawingPath), ...all.filter((path) => exists.get(path) && !isDrawingPath(path))];
  let room = MOST_PATH_BYTES;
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

function checkRepository(repository: Repository): Repository {
  checkFile({ ...repository, ref: "HEAD", path: "any" });
  return repository;
}

export function parseGithubPush(payload: unknown): Push {
  const { ref, before, after, commits, forced, head_commit, repository } = validate(GITHUB_PUSH, payload, "The push");
  const changes = netChanges(commits);
  // An annotated tag's "after" names the tag object, which holds no files.
  const target = (ref.startsWith("refs/tags/") && head_commit?.id) || after;
  return {
    ...changes,
    repository: checkRepository({ forge: "github", name: repository.full_name }),
    isPrivate: repository.private,
    ref,
    isDefaultBranch: ref === `refs/heads/${repository.default_branch}`,
    before: unlessZero(before),
    after: unlessZero(after) && target,
    pushedAt: typeof repository.pushed_at === "number" ? repository.pushed_at : undefined,
    isPartial: changes.isPartial || forced === true || commits.length === 0 || commits.length >= GITHUB_COMMIT_CAP,
  };
}

export function parseGitlabPush(payload: unknown): Push {
  const { ref, before, after, commits, project, ...push } = validate(GITLAB_PUSH, payload, "The push");
  const changes = netChanges(commits);
  return {
    ...changes,
    repository: checkRepository({ forge: "gitlab", name: project.path_with_namespace }),
    isPrivate: project.visibility_level !== GITLAB_PUBLIC,
    ref,
    isDefaultBranch: ref === `refs/heads/${project.default_branch}`,
    before: unlessZero(before),
    after: unlessZero(after) && (push.checkout_sha ?? after),
    isPartial: changes.isPartial || commits.length === 0 || push.total_commits_count > commits.length,
  };
}

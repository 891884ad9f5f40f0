/**
 * Follows a branch that a webhook has reported a push to.
 *
 * A forge's URL for a branch goes on serving the old commit for minutes, so the pushed commit stands in for it. But a
 * later push may never be reported, so the commit cannot stand in for ever. A push passes through three stages:
 *
 * | Stage   | Lasts                                  | What is shown                                                 |
 * |---------|----------------------------------------|---------------------------------------------------------------|
 * | trusted | `revalidateSeconds`                    | The pushed commit. The branch's URL is not asked              |
 * | lagging | until `BRANCH_LAG_MILLISECONDS` passed | The pushed commit, if the URL shows what the push replaced    |
 * | settled | from then on                           | Whatever the URL shows                                        |
 */
import { type Problem, toProblem, unlessMissing } from "../problem.ts";
import type { PushedRef } from "./pushed-refs.ts";
import type { Remote } from "./remote.ts";
import type { Snapshot } from "./snapshot.ts";

/** GitHub's raw host caches a branch for five minutes; the rest is margin. */
const BRANCH_LAG_MILLISECONDS = 6 * 60 * 1000;
const MAX_LAGGING_COMMITS = 3;

export interface BranchSnapshot extends Snapshot {
  /** When the push that this snapshot takes into account was recorded. */
  pushRecordedAt?: number;
  /** The commit that the content came from, where the branch's own URL was passed over. */
  commit?: string;
  /** What the branch showed before that push. */
  hashBeforePush?: string;
}

export interface PushedBranch {
  push: PushedRef;
  /** The file at the branch's own URL. */
  remote: Remote<BranchSnapshot>;
  /** The file at a commit. */
  snapshotAt(commit: string): Promise<Snapshot>;
  notFound(): Problem;
  now(): number;
  revalidateSeconds: number;
}

function stageOf({ push, now, revalidateSeconds }: PushedBranch): "trusted" | "lagging" | "settled" {
  const age = now() - push.recordedAt;
  if (age < revalidateSeconds * 1000) return "trusted";
  return age < BRANCH_LAG_MILLISECONDS ? "lagging" : "settled";
}

/** Whether a snapshot was made with this push in mind. A failure since then counts, or we would ask again at once. */
function knowsOfPush(known: BranchSnapshot, { recordedAt }: PushedRef): boolean {
  return known.pushRecordedAt === recordedAt || (known.state !== "moving" && known.checkedAt > recordedAt);
}

/** `shown` is the hash of what the branch's URL serves, or nothing where it has no such file. */
async function showsReplacedCommit(
  branch: PushedBranch,
  shown: string | undefined,
  hashBeforePush: string | undefined,
): Promise<boolean> {
  const recent = branch.push.replaced.filter(({ at }) => branch.now() - at < BRANCH_LAG_MILLISECONDS);
  const hashes: (string | undefined)[] = [];
  for (const { commit } of recent.slice(-MAX_LAGGING_COMMITS)) {
    hashes.push((await unlessMissing(branch.snapshotAt(commit)))?.hash);
  }
  if (hashes.includes(shown)) return true;
  // A new branch replaced no commit, and a force push may have made the old one unreadable.
  return hashes.every((hash) => hash === undefined) && (shown === undefined || shown === hashBeforePush);
}

async function refresh(branch: PushedBranch, known?: BranchSnapshot): Promise<BranchSnapshot> {
  const { push, remote, now } = branch;
  const isSamePush = known?.pushRecordedAt === push.recordedAt;
  const hashBeforePush = isSamePush ? known.hashBeforePush : known?.hash;
  const context = { pushRecordedAt: push.recordedAt, hashBeforePush };
  const pushedCommit = async (state: Snapshot["state"], checkedAt: number): Promise<BranchSnapshot> => {
    const snapshot = push.commit && (await unlessMissing(branch.snapshotAt(push.commit)));
    if (!snapshot) throw branch.notFound();
    return { ...snapshot, ...context, commit: push.commit, etag: undefined, state, checkedAt };
  };
  if (stageOf(branch) === "trusted") return pushedCommit("moving", push.recordedAt);

  let shown: Snapshot | undefined;
  try {
    // A push may have changed only a linked file, which the drawing's ETag does not cover.
    shown = await unlessMissing(
      remote.ask(known && !isSamePush && known.linked ? { ...known, etag: undefined } : known),
    );
  } catch (error) {
    // In an outage, the pushed commit is better than nothing, or than what was known before it.
    const isPushNewer = !known || (!isSamePush && known.checkedAt <= push.recordedAt);
    if (isPushNewer && toProblem(error).isTransient) return pushedCommit("stale", now());
    throw error;
  }
  if (stageOf(branch) === "lagging" && (await showsReplacedCommit(branch, shown?.hash, hashBeforePush))) {
    return pushedCommit("moving", now());
  }
  if (!shown) throw branch.notFound();
  return { ...shown, ...context };
}

export function currentAfterPush(branch: PushedBranch): Promise<BranchSnapshot> {
  return branch.remote.current({
    refresh: (known) => refresh(branch, known),
    isOvertaken: (known) => !knowsOfPush(known, branch.push),
  });
}

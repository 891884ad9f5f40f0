import { toProblem, unlessMissing } from "../problem.ts";
import type { Services } from "../services.ts";
import { BRANCH_LAG_MILLISECONDS, hasWebhooks, latestPush, type PushedRef } from "../webhooks/pushed-refs.ts";
import { Remote, type Snapshot } from "./remote.ts";
import { isCommit, labelOf, type RepositoryFile } from "./repository-file.ts";
import { fileNotFound, repositoryOrigin } from "./repository-origin.ts";
import type { Source } from "./source.ts";

const MOST_LAGGING_COMMITS = 3;

interface BranchSnapshot extends Snapshot {
  /** When the push that this snapshot takes into account was recorded. */
  pushRecordedAt?: number;
  /** The commit that the content came from, where the branch's own URL was passed over. */
  commit?: string;
  /** What the branch showed before that push. */
  hashBeforePush?: string;
}

export function remoteAt(services: Services, file: RepositoryFile, commit: string): Remote {
  return new Remote(services, repositoryOrigin(services, { ...file, ref: commit }));
}

/** A webhook's job leaves the snapshot in KV, so that no data centre has to ask the forge. */
function snapshotAt(services: Services, file: RepositoryFile, commit: string): Promise<Snapshot> {
  const remote = remoteAt(services, file, commit);
  return remote.current(async (known) => {
    const key = await remote.key();
    const isShared = hasWebhooks(services) && !known;
    const published = isShared && (await services.tolerate("store read", () => services.store.get<Snapshot>(key)));
    return published || remote.ask(known);
  });
}

/** Whether the branch's URL, which shows `shown`, is still serving one of the commits that the push replaced. */
async function lags(
  services: Services,
  file: RepositoryFile,
  push: PushedRef,
  shown: string | undefined,
  hashBeforePush: string | undefined,
): Promise<boolean> {
  const recent = push.replaced.filter(({ at }) => services.now() - at < BRANCH_LAG_MILLISECONDS);
  if (services.now() - push.recordedAt >= BRANCH_LAG_MILLISECONDS) return false;
  const hashes: (string | undefined)[] = [];
  for (const { commit } of recent.slice(-MOST_LAGGING_COMMITS)) {
    hashes.push((await unlessMissing(snapshotAt(services, file, commit)))?.hash);
  }
  if (hashes.includes(shown)) return true;
  // A new branch replaced no commit, and a force push may have made the old one unreadable.
  return hashes.every((hash) => hash === undefined) && (shown === undefined || shown === hashBeforePush);
}

/**
 * A branch's URL lags a push by minutes, so a pushed commit stands in for it: outright for the first minute, then only
 * while the URL still shows what the push replaced. Anything else there is newer, from a push that we never heard of.
 */
async function afterPush(
  services: Services,
  file: RepositoryFile,
  branch: Remote<BranchSnapshot>,
  push: PushedRef,
  known?: BranchSnapshot,
): Promise<BranchSnapshot> {
  const isNews = !known || (known.pushRecordedAt !== push.recordedAt && known.checkedAt <= push.recordedAt);
  const hashBeforePush = known?.pushRecordedAt === push.recordedAt ? known.hashBeforePush : known?.hash;
  const context = { pushRecordedAt: push.recordedAt, hashBeforePush };
  const pushed = async (checkedAt: number): Promise<BranchSnapshot> => {
    const snapshot = push.commit && (await unlessMissing(snapshotAt(services, file, push.commit)));
    if (!snapshot) throw fileNotFound(file);
    return { ...snapshot, ...context, commit: push.commit, etag: undefined, state: "moving", checkedAt };
  };
  if (services.now() - push.recordedAt < services.config.revalidateSeconds * 1000) return pushed(push.recordedAt);

  let shown: Snapshot | undefined;
  try {
    shown = await unlessMissing(branch.ask(known));
  } catch (error) {
    if (isNews && toProblem(error).isPassing) return { ...(await pushed(services.now())), state: "stale" };
    throw error;
  }
  if (await lags(services, file, push, shown?.hash, hashBeforePush)) return pushed(services.now());
  if (!shown) throw fileNotFound(file);
  return { ...shown, ...context };
}

/**
 * A file of a GitHub or GitLab repository. A private one is found only when the request's URL is signed.
 *
 * @example repositorySource(c.var.services, parseRepositoryPath("github", "acme/app/docs/flow.excalidraw"))
 */
export async function repositorySource(services: Services, file: RepositoryFile): Promise<Source> {
  if (!services.mayReadPrivate) services.notes.source = `${file.forge}: ${labelOf(file)}`;
  const mayBePublished = hasWebhooks(services);
  if (isCommit(file.ref)) {
    return remoteAt(services, file, file.ref).source(await snapshotAt(services, file, file.ref), { mayBePublished });
  }
  const branch = new Remote<BranchSnapshot>(services, repositoryOrigin(services, file));
  const push = await latestPush(services, file);
  const snapshot = push
    ? await branch.current(
        (known) => afterPush(services, file, branch, push, known),
        (known) => branch.isFresh(known) && (known.pushRecordedAt === push.recordedAt || isOutage(known, push)),
      )
    : await branch.current();
  const holder = snapshot.commit ? remoteAt(services, file, snapshot.commit) : branch;
  return holder.source(snapshot, { isMoving: true, mayBePublished });
}

/** An origin that was down when the push was looked into is left alone for a minute, like any other. */
function isOutage(known: Snapshot, push: PushedRef): boolean {
  return known.state === "stale" && known.checkedAt > push.recordedAt;
}

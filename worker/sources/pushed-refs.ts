import { sha256 } from "../digest.ts";
import type { Access } from "../forges/forge.ts";
import type { Push } from "../forges/push.ts";
import type { Repository, RepositoryFile } from "../forges/repository-file.ts";
import type { Store } from "../storage/store.ts";
import type { Task } from "../task.ts";

export const PUSH_KEEP_SECONDS = 30 * 24 * 60 * 60;
const MAX_REPLACED = 20;

/** Where webhooks last said that a branch or tag points. It applies to every file, whatever the push listed. */
export interface PushedRef {
  /** Absent once the ref is deleted. */
  commit?: string;
  /** The commits that it pointed to before, oldest first, and when we learnt that they were replaced. */
  replaced: { commit: string; at: number }[];
  /** The forge's time of the push, where it tells. */
  pushedAt?: number;
  recordedAt: number;
  isPrivate: boolean;
}

/**
 * A branch and a tag may have one name, and share its record. At the top is the one that a URL with the bare name
 * means. A record from before the two were told apart has only that.
 */
interface PushedName extends PushedRef {
  heads?: PushedRef;
  tags?: PushedRef;
}

function kindOf(ref: string): "heads" | "tags" | undefined {
  return /^refs\/(heads|tags)\//.exec(ref)?.[1] as "heads" | "tags" | undefined;
}

function pushTo(ref: string, record: PushedName | undefined): PushedRef | undefined {
  const kind = kindOf(ref);
  return kind && (record?.heads || record?.tags) ? record[kind] : record;
}

async function keyOf({ forge, name }: Repository, ref: string): Promise<string> {
  return `ref/${forge}/${name.toLowerCase()}/${await sha256(ref.replace(/^refs\/(heads|tags)\//, ""))}`;
}

/** A private repository's pushes do not exist for a request that may not read it. */
export async function latestPush(
  store: Store,
  task: Task,
  file: RepositoryFile,
  access: Access,
): Promise<PushedRef | undefined> {
  const key = await keyOf(file, file.ref);
  const push = pushTo(
    file.ref,
    await store.recall(key, () => task.tolerate("store read", () => store.get<PushedName>(key))),
  );
  return push?.isPrivate && access !== "private" ? undefined : push;
}

/** Deliveries come late, twice and out of order. The forge's clock decides, and within a second the commit chain. */
function isOutdated(push: Push, known: PushedRef): boolean {
  if (push.pushedAt && known.pushedAt && push.pushedAt !== known.pushedAt) return push.pushedAt < known.pushedAt;
  if (push.before === known.commit) return false;
  if (push.after === undefined) return known.replaced.some(({ commit }) => commit === push.before);
  return known.replaced.some(({ commit }) => commit === push.after);
}

function advance(known: PushedRef | undefined, push: Push, now: number): PushedRef {
  if (known && known.commit === push.after) return known;
  const head =
    known && isOutdated(push, known)
      ? known
      : { commit: push.after, pushedAt: push.pushedAt, recordedAt: now, isPrivate: push.isPrivate };
  const earlier = (known?.replaced ?? []).filter(({ commit }) => commit !== head.commit);
  const isNewlyReplaced = (commit: string | undefined): commit is string =>
    commit !== undefined && commit !== head.commit && !earlier.some((entry) => entry.commit === commit);
  const replaced = [...new Set([known?.commit, push.before, push.after])].filter(isNewlyReplaced);
  return { ...head, replaced: [...earlier, ...replaced.map((commit) => ({ commit, at: now }))].slice(-MAX_REPLACED) };
}

/** Takes the push into account, and returns where its ref now points: elsewhere, if a later push came first. */
export async function recordPush(store: Store, push: Push, now: number): Promise<PushedRef> {
  let head!: PushedRef;
  const revise = (record: PushedName | undefined): PushedName | undefined => {
    const known = pushTo(push.ref, record);
    head = advance(known, push, now);
    if (head === known) return undefined;
    const both = { heads: record?.heads, tags: record?.tags, [kindOf(push.ref) ?? "heads"]: head };
    const meant = [both.heads, both.tags].find((each) => each?.commit !== undefined) ?? head;
    return { ...meant, ...both };
  };
  await store.update(await keyOf(push.repository, push.ref), revise, PUSH_KEEP_SECONDS);
  if (push.isDefaultBranch) await store.put(await keyOf(push.repository, "HEAD"), head, PUSH_KEEP_SECONDS);
  return head;
}

import type { ResolvedOptions } from "../../shared-render/index.ts";
import { sha256 } from "../digest.ts";
import { isCommit, type Repository, type RepositoryFile } from "../forges/repository-file.ts";
import type { Memory } from "../storage/memory.ts";
import { unstamp } from "../storage/record.ts";
import type { Store } from "../storage/store.ts";
import type { Task } from "../task.ts";

const DAY_MILLISECONDS = 24 * 60 * 60 * 1000;
const KEEP_SECONDS = 90 * 24 * 60 * 60;
const RENEW_MILLISECONDS = 30 * DAY_MILLISECONDS;

/** A picture that somebody has asked for, which a push should therefore render ahead of time. */
export interface View {
  path: string;
  options: ResolvedOptions;
  seenAt: number;
}

interface ViewTools {
  hasWebhooks: boolean;
  store: Store;
  memory: Memory;
  task: Task;
}

function prefixOf({ forge, name }: Repository): string {
  return `view/${forge}/${name.toLowerCase()}:`;
}

async function writeView(store: Store, file: RepositoryFile, options: ResolvedOptions, seenAt: number): Promise<void> {
  const key = prefixOf(file) + (await sha256(JSON.stringify([file.path, options])));
  const stored = await store.open(key);
  await stored?.body.cancel();
  if (seenAt - (unstamp<View>(stored?.metadata)?.seenAt ?? Number.NEGATIVE_INFINITY) < RENEW_MILLISECONDS) return;
  await store.putBytes(key, new Uint8Array(1), { path: file.path, options, seenAt }, KEEP_SECONDS);
}

/** A key for each view, because a page's pictures load at once and KV cannot merge their writes. */
export function rememberView(
  { hasWebhooks, store, memory, task }: ViewTools,
  file: RepositoryFile,
  options: ResolvedOptions,
): void {
  if (!hasWebhooks || isCommit(file.ref)) return;
  const memo = prefixOf(file) + JSON.stringify([file.path, options, Math.floor(task.now() / DAY_MILLISECONDS)]);
  if (memory.get(memo)) return;
  memory.set(memo, true, memo.length);
  task.defer(task.tolerate("view write", () => writeView(store, file, options, task.now())));
}

/** Most recently recorded first. */
export async function viewsOf(store: Store, repository: Repository): Promise<View[]> {
  return (await store.listDetails<View>(prefixOf(repository))).sort((a, b) => b.seenAt - a.seenAt);
}

import type { ResolvedOptions } from "../../shared-render/index.ts";
import { sha256 } from "../digest.ts";
import type { Services } from "../services.ts";
import { isCommit, type Repository, type RepositoryFile } from "../sources/repository-file.ts";
import { unstamp } from "../storage/record.ts";
import { hasWebhooks } from "./pushed-refs.ts";

const DAY_MILLISECONDS = 24 * 60 * 60 * 1000;
const KEEP_SECONDS = 90 * 24 * 60 * 60;
const RENEW_MILLISECONDS = 30 * DAY_MILLISECONDS;

/** A picture that somebody has asked for, which a push should therefore render ahead of time. */
export interface View {
  path: string;
  options: ResolvedOptions;
  seenAt: number;
}

function prefixOf({ forge, name }: Repository): string {
  return `view/${forge}/${name.toLowerCase()}:`;
}

async function writeView(services: Services, file: RepositoryFile, options: ResolvedOptions): Promise<void> {
  const key = prefixOf(file) + (await sha256(JSON.stringify([file.path, options])));
  const stored = await services.store.open(key);
  await stored?.body.cancel();
  const seenAt = services.now();
  if (seenAt - (unstamp<View>(stored?.metadata)?.seenAt ?? Number.NEGATIVE_INFINITY) < RENEW_MILLISECONDS) return;
  await services.store.putBytes(key, new Uint8Array(1), { path: file.path, options, seenAt }, KEEP_SECONDS);
}

/** A key for each view, because a page's pictures load at once and KV cannot merge their writes. */
export function rememberView(services: Services, file: RepositoryFile, options: ResolvedOptions): void {
  if (!hasWebhooks(services) || isCommit(file.ref)) return;
  const memo = prefixOf(file) + JSON.stringify([file.path, options, Math.floor(services.now() / DAY_MILLISECONDS)]);
  if (services.memory.get(memo)) return;
  services.memory.set(memo, true, memo.length);
  services.defer(services.tolerate("view write", () => writeView(services, file, options)));
}

/** Most recently recorded first. */
export async function viewsOf(services: Services, repository: Repository): Promise<View[]> {
  return (await services.store.listDetails<View>(prefixOf(repository))).sort((a, b) => b.seenAt - a.seenAt);
}

/**
 * Which pictures of a repository are in use, so that a push can render them ahead of time.
 *
 * Any visitor can cause a view, and KV writes are scarce. So only a repository that has sent a webhook has a record, it
 * takes few writes a day, and a view that is in it is never pushed out by a later one.
 */
import type { ResolvedOptions } from "../../shared-render/index.ts";
import { isCommit, type Repository, type RepositoryFile } from "../forges/repository-file.ts";
import type { Memory } from "../storage/memory.ts";
import { type Store, WRITE_INTERVAL_MILLISECONDS } from "../storage/store.ts";
import type { Task } from "../task.ts";

const DAY = 24 * 60 * 60 * 1000;
const VIEW_LIFE = 90 * DAY;
const RENEW_AFTER = 30 * DAY;
const RECORD_KEEP_SECONDS = 365 * 24 * 60 * 60;
/** KV reads are counted too, so an old copy may say that there is nothing to write. Only a new one is written back. */
const RECALL_MILLISECONDS = { toCompare: 15 * 60_000, toWrite: 5000 };
const MAX_VIEWS = 200;
/** Views through GitHub's proxy are a README's, and are counted apart from the rest, which anyone can vary at will. */
const MAX_VIEWS_OF_FILE = 4;
const MAX_DAILY_WRITES = { repository: 30, isolate: 100 };
const MAX_VIEW_CHARACTERS = 1000;

export interface View {
  path: string;
  options: ResolvedOptions;
  seenAt: number;
  isProxied?: boolean;
}

interface ViewRecord {
  views: View[];
  /** When the record was last written for a webhook. */
  hookedAt: number;
}

function keyOf({ forge, name }: Repository): string {
  return `views/${forge}/${name.toLowerCase()}`;
}

function hasRoom(views: readonly View[], { path, isProxied }: View): boolean {
  const alike = views.filter((view) => Boolean(view.isProxied) === isProxied);
  return alike.length < MAX_VIEWS / 2 && alike.filter((view) => view.path === path).length < MAX_VIEWS_OF_FILE;
}

function entryOf({ views }: ViewRecord, view: View): View | undefined {
  const identity = JSON.stringify(view.options);
  return views.find(({ path, options }) => path === view.path && JSON.stringify(options) === identity);
}

function isWorthWriting(record: ViewRecord, view: View): boolean {
  const known = entryOf(record, view);
  if (known ? view.seenAt - known.seenAt < RENEW_AFTER : !hasRoom(record.views, view)) return false;
  return record.views.filter(({ seenAt }) => view.seenAt - seenAt < DAY).length < MAX_DAILY_WRITES.repository;
}

export class Views {
  readonly #store: Store;
  readonly #memory: Memory;
  readonly #task: Task;

  constructor(store: Store, memory: Memory, task: Task) {
    this.#store = store;
    this.#memory = memory;
    this.#task = task;
  }

  /** Starts or renews the repository's record, without the files that are gone, and gives its views, oldest first. */
  async noteWebhook(repository: Repository, removedPaths: readonly string[] = []): Promise<View[]> {
    const now = this.#task.now();
    const key = keyOf(repository);
    const stored = await this.#store.get<ViewRecord>(key);
    // Format version 1 began with a key for each view.
    const all =
      stored?.views ??
      (await this.#store.listDetails<View>(`view/${repository.forge}/${repository.name.toLowerCase()}:`));
    const views = all
      .filter(({ path, seenAt }) => now - seenAt < VIEW_LIFE && !removedPaths.includes(path))
      .slice(0, MAX_VIEWS);
    if (!stored || views.length < all.length || now - stored.hookedAt > RENEW_AFTER) {
      const record = { views, hookedAt: now };
      this.#hold(key, record);
      await this.#task.tolerate("view write", () => this.#write(key, record));
    }
    return views;
  }

  remember(file: RepositoryFile, options: ResolvedOptions, isProxied: boolean): void {
    const view: View = { path: file.path, options, seenAt: this.#task.now(), isProxied };
    if (isCommit(file.ref) || JSON.stringify(view).length > MAX_VIEW_CHARACTERS) return;
    this.#task.defer(this.#task.tolerate("view write", () => this.#add(keyOf(file), view)));
  }

  async #add(key: string, view: View): Promise<void> {
    const recalled = await this.#recall(key, RECALL_MILLISECONDS.toCompare);
    if (!recalled || !isWorthWriting(recalled, view)) return;
    const record = await this.#recall(key, RECALL_MILLISECONDS.toWrite);
    if (!record || !isWorthWriting(record, view) || !this.#mayWriteToday()) return;
    const known = entryOf(record, view);
    // The held record is changed in place, so that a write that is waiting takes this view along.
    if (known) known.seenAt = view.seenAt;
    else record.views.push(view);
    await this.#writeInTurn(key, record);
  }

  /** The pictures of one page load at once. The first is written now, and the rest together a second later. */
  async #writeInTurn(key: string, record: ViewRecord): Promise<void> {
    const now = this.#task.now();
    const latestTurn = this.#memory.get<number>(`turn/${key}`) ?? -Infinity;
    if (latestTurn > now) return;
    const turn = Math.max(now, latestTurn + WRITE_INTERVAL_MILLISECONDS);
    this.#memory.set(`turn/${key}`, turn, key.length);
    if (turn > now) await this.#task.sleep(turn - now);
    await this.#write(key, record);
  }

  #mayWriteToday(): boolean {
    const key = `view writes/${Math.floor(this.#task.now() / DAY)}`;
    const writes = (this.#memory.get<number>(key) ?? 0) + 1;
    this.#memory.set(key, writes, key.length);
    return writes <= MAX_DAILY_WRITES.isolate;
  }

  async #recall(key: string, maxAge: number): Promise<ViewRecord | undefined> {
    const held = (): { record?: ViewRecord } | undefined => {
      const entry = this.#memory.get<{ record?: ViewRecord; readAt: number }>(key);
      return entry && this.#task.now() - entry.readAt < maxAge ? entry : undefined;
    };
    if (!held()) {
      const record = await this.#store.get<ViewRecord>(key);
      if (!held()) this.#hold(key, record);
    }
    return held()?.record;
  }

  #hold(key: string, record: ViewRecord | undefined): void {
    this.#memory.set(key, { record, readAt: this.#task.now() }, JSON.stringify(record ?? key).length);
  }

  #write(key: string, record: ViewRecord): Promise<void> {
    return this.#store.put(key, record, RECORD_KEEP_SECONDS);
  }
}

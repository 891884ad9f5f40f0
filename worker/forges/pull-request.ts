/** A GitHub pull request or a GitLab merge request, in the same terms. */
import { Problem } from "../problem.ts";
import type { Repository } from "./repository-file.ts";

/** The most that either forge puts on a page. */
const PAGE_SIZE = 100;
/** GitHub lists no more files than these pages hold. */
const MAX_PAGES = 30;

export interface PullRequestId {
  /** The one that it is to be merged into. It holds a fork's commits too. */
  repository: Repository;
  number: number;
}

export interface Revision {
  head: string;
  /** Where the head left its target. The target's own tip would show other people's changes in reverse. */
  mergeBase: string;
}

/** An added file has no `before`, and a removed one no `after`. */
export interface FileChange {
  before?: string;
  after?: string;
}

export interface Comment {
  id: number;
  body: string;
}

export interface PullRequest {
  /** Gives nothing once it is closed or merged. */
  revision(): Promise<Revision | undefined>;
  files(): Promise<Listing<FileChange>>;
  /** Those that the token's owner wrote and that begin with `marker`, oldest first. */
  ownComments(marker: string): Promise<Comment[]>;
  addComment(body: string): Promise<void>;
  editComment(id: number, body: string): Promise<void>;
  deleteComment(id: number): Promise<void>;
}

export interface Listing<Item> {
  items: Item[];
  isWhole: boolean;
}

/** `keep` thins each page as it comes, since a page of files holds their patches. */
export async function listPages<Entry, Item>(
  readPage: (query: string) => Promise<Entry[]>,
  keep: (entry: Entry) => Item | [],
  { maxPages = MAX_PAGES, pageSize = PAGE_SIZE }: { maxPages?: number; pageSize?: number } = {},
): Promise<Listing<Item>> {
  const items: Item[] = [];
  for (let page = 1; page <= maxPages; page++) {
    const entries = await readPage(`per_page=${pageSize}&page=${page}`);
    items.push(...(entries.flatMap(keep) as Item[]));
    if (entries.length < pageSize) return { items, isWhole: true };
  }
  return { items, isWhole: false };
}

/** Our comment may be among those that were not listed, and a second one must never be added. */
export function allComments({ items, isWhole }: Listing<Comment>): Comment[] {
  if (!isWhole && items.length === 0)
    throw new Problem("limit-exceeded", "There are too many comments to find ours among them.");
  return items.sort((a, b) => a.id - b.id);
}

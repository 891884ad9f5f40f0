import type { Access } from "../forges/forge.ts";
import type { Forges } from "../forges/index.ts";
import { isCommit, labelOf, type RepositoryFile } from "../forges/repository-file.ts";
import { type Fetcher, refuseLoop } from "../outbound/fetcher.ts";
import type { Store } from "../storage/store.ts";
import type { Link } from "./links.ts";
import { type BranchSnapshot, currentAfterPush } from "./pushed-branch.ts";
import { latestPush } from "./pushed-refs.ts";
import { type Origin, Remote, type RemoteTools, type Snapshot } from "./remote.ts";
import { fileNotFound, repositoryOrigin } from "./repository-origin.ts";
import { shareLinkOrigin } from "./share-link.ts";
import type { Source } from "./source.ts";
import { gistOrigin, webOrigin } from "./web.ts";

export interface SourceTools extends RemoteTools {
  forges: Forges;
  fetcher: Fetcher;
  /** Where webhooks leave pushes and snapshots. Absent while they are off. */
  pushStore: Store | undefined;
  /** Absent for a queued job. */
  request: Request | undefined;
}

/** Turns a link into a content hash, and into bytes only if they are needed. */
export class Sources {
  readonly #tools: SourceTools;

  constructor(tools: SourceTools) {
    this.#tools = tools;
  }

  ofLink(link: Link, access: Access): Promise<Source> {
    const { fetcher, intake, forges } = this.#tools;
    switch (link.kind) {
      case "repository":
        return this.ofFile(link.file, access);
      case "share":
        return this.#ofOrigin("share link", shareLinkOrigin(fetcher, intake, link.id, link.key));
      case "gist-anchor":
        return this.#ofOrigin("gist", gistOrigin(fetcher, forges.gistApi, link));
      case "web":
        // Also before the cache, so that a host taken off ALLOWED_HOSTS stops showing at once.
        fetcher.guard(link.url);
        return this.#ofOrigin(link.url.host, webOrigin(fetcher, link.url, link.isFixed));
    }
  }

  async ofFile(file: RepositoryFile, access: Access): Promise<Source> {
    const { task, pushStore, revalidateSeconds } = this.#tools;
    if (access !== "private") task.notes.source = `${file.forge}: ${labelOf(file)}`;
    const mayBePublished = pushStore !== undefined;
    const remote = this.remoteOf<BranchSnapshot>(file, access);
    if (isCommit(file.ref)) return remote.source(await this.#snapshotOfCommit(file, access), { mayBePublished });

    const push = pushStore && (await latestPush(pushStore, task, file, access));
    const snapshot = await (push
      ? currentAfterPush({
          push,
          remote,
          revalidateSeconds,
          snapshotAt: (ref) => this.#snapshotOfCommit({ ...file, ref }, access),
          notFound: () => fileNotFound(file),
          now: () => task.now(),
        })
      : remote.current());
    const holder = snapshot.commit ? this.remoteOf({ ...file, ref: snapshot.commit }, access) : remote;
    return holder.source(snapshot, { isMoving: true, mayBePublished });
  }

  remoteOf<Known extends Snapshot>(file: RepositoryFile, access: Access): Remote<Known> {
    return this.#remote(repositoryOrigin(this.#tools.forges, this.#tools.fetcher, file, access));
  }

  #remote<Known extends Snapshot>(origin: Origin): Remote<Known> {
    refuseLoop(this.#tools.request);
    return new Remote(this.#tools, origin);
  }

  async #ofOrigin(nameInLog: string, origin: Origin): Promise<Source> {
    this.#tools.task.notes.source = nameInLog;
    const remote = this.#remote(origin);
    return remote.source(await remote.current());
  }

  /** A webhook's job leaves the snapshot in KV, so that no data centre has to ask the forge. */
  #snapshotOfCommit(file: RepositoryFile, access: Access): Promise<Snapshot> {
    const { pushStore, task } = this.#tools;
    const remote = this.remoteOf(file, access);
    return remote.current(async (known) => {
      const key = await remote.key();
      const published = pushStore && !known && (await task.tolerate("store read", () => pushStore.get<Snapshot>(key)));
      return published || remote.ask(known);
    });
  }
}

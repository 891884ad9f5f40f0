import type { Access } from "../forges/forge.ts";
import type { Forges } from "../forges/index.ts";
import { isCommit, labelOf, type RepositoryFile } from "../forges/repository-file.ts";
import { refuseLoop } from "../outbound/fetcher.ts";
import { Problem, unlessMissing } from "../problem.ts";
import type { Store } from "../storage/store.ts";
import type { LinkTools } from "./linked-files.ts";
import type { Link } from "./links.ts";
import { type BranchSnapshot, currentAfterPush } from "./pushed-branch.ts";
import { latestPush, PUSH_KEEP_SECONDS } from "./pushed-refs.ts";
import { Remote, type RemoteTools } from "./remote.ts";
import { exactReadingOf, fileNotFound, repositoryOrigin } from "./repository-origin.ts";
import { shareLinkOrigin } from "./share-link.ts";
import type { Origin, Snapshot } from "./snapshot.ts";
import { emptySource, type Source } from "./source.ts";
import { gistOrigin, webOrigin } from "./web.ts";

export interface SourceTools extends RemoteTools, LinkTools {
  forges: Forges;
  /** Where webhooks leave pushes and snapshots. Absent while they are off. */
  pushStore: Store | undefined;
}

function gistRefused(): Problem {
  return new Problem("url-refused", "ALLOWED_REPOSITORIES is set, so a gist is read only by its raw URL, as owner/id.");
}

async function emptyInPlaceOf(file: RepositoryFile): Promise<Source> {
  return {
    ...(await emptySource()),
    isMoving: true,
    isMissing: true,
    warnings: [`${labelOf(file)} was not found, so it counts as empty.`],
  };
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
        return this.#ofOrigin("share link", shareLinkOrigin(link.id, link.key, intake, this.#tools));
      case "gist-anchor":
        // Its link does not say whose it is, so it is on no list of repositories.
        if (forges.isInForeignRepository(new URL("https://gist.github.com"))) throw gistRefused();
        return this.#ofOrigin("gist", gistOrigin(fetcher, forges.gistApi, link));
      case "web":
        // Also before the cache, so that a host taken off ALLOWED_HOSTS stops showing at once.
        fetcher.guard(link.url);
        return this.#ofOrigin(link.url.host, webOrigin(link.url, link.isFixed, this.#tools));
    }
  }

  async ofFile(file: RepositoryFile, access: Access): Promise<Source> {
    const { task, pushStore, revalidateSeconds, passRateLimit } = this.#tools;
    if (access !== "private") task.notes.source = `${file.forge}: ${labelOf(file)}`;
    const mayBePublished = pushStore !== undefined;
    const remote = this.remoteOf<BranchSnapshot>(file, access);
    if (isCommit(file.ref)) return remote.source(await this.#snapshotOfCommit(file, access), { mayBePublished });

    // KV reads have a daily quota too, so a path that has never shown anything is counted before it costs one.
    if (pushStore && !(await remote.wasShown())) await passRateLimit();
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

  /** The two sides of a diff, of which one may not exist. One after the other, since they share the subrequests. */
  async ofVersions(before: RepositoryFile, after: RepositoryFile, access: Access): Promise<Source[]> {
    const older = await unlessMissing(this.ofFile(before, access));
    const newer = await unlessMissing(this.ofFile(after, access));
    if (!older && !newer) throw fileNotFound(after);
    return [older ?? (await emptyInPlaceOf(before)), newer ?? (await emptyInPlaceOf(after))];
  }

  /** The file in a page's URL with its ref and path split correctly, if the forge can be asked. */
  async exactReadingOf(linked: RepositoryFile): Promise<RepositoryFile | undefined> {
    await this.#tools.passRateLimit();
    return exactReadingOf(this.#tools.forges, linked, this.#tools);
  }

  /** Leaves what a commit holds in KV, so that no data centre has to ask the forge. */
  async publish(remote: Remote, snapshot: Snapshot): Promise<void> {
    await this.#tools.pushStore?.put(await remote.key(), snapshot, PUSH_KEEP_SECONDS);
  }

  remoteOf<Known extends Snapshot>(file: RepositoryFile, access: Access): Remote<Known> {
    return this.#remote(repositoryOrigin(this.#tools.forges, file, access, this.#tools));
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

  /** Looks first for what a webhook's job has published. */
  #snapshotOfCommit(file: RepositoryFile, access: Access): Promise<Snapshot> {
    const { pushStore, task } = this.#tools;
    const remote = this.remoteOf(file, access);
    return remote.current({
      refresh: async (known) => {
        const key = await remote.key();
        const published =
          pushStore &&
          (!known || known.state === "gone") &&
          (await task.tolerate("store read", () => pushStore.get<Snapshot>(key)));
        return published || remote.ask(known);
      },
    });
  }
}

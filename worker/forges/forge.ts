/** All that differs between the services that host repositories. Nothing outside this folder asks which one it has. */

import type * as v from "valibot";
import type { Limits } from "../../shared-render/index.ts";
import type { Fetched, Fetcher, FetchRequest, UNCHANGED } from "../outbound/fetcher.ts";
import type { Memory } from "../storage/memory.ts";
import type { Variables } from "../variables.ts";
import type { PullRequest, PullRequestId } from "./pull-request.ts";
import type { Push } from "./push.ts";
import type { Naming, Repository, RepositoryFile } from "./repository-file.ts";

/**
 * What the forge's token may read.
 * - `public`: nothing.
 * - `pull-request`: public files, while the forge limits other reads. For a verified pull request's job.
 * - `private`: all that it can. For a signed URL, or a verified webhook of a private repository.
 */
export type Access = "public" | "pull-request" | "private";

/** Makes the request for a path of the API. */
export type Api = (path: string, label: string) => Omit<FetchRequest, "etag">;

/** For requests whose failures only the operator or a webhook's owner sees. */
export function quotingRefusals(api: Api): Api {
  return (path, label) => ({ ...api(path, label), quotesRefusal: true });
}

export interface ForgeReader {
  read(file: RepositoryFile, etag?: string): Promise<Fetched | typeof UNCHANGED>;
  /** The paths of the files at the file's ref, as far as a few requests list them. */
  list(file: RepositoryFile): Promise<string[]>;
  /** Present where `read` accepts any split of `ref/path`. This reader accepts only the true split. */
  exact?: ForgeReader;
}

export interface ForgeTools {
  fetcher: Fetcher;
  memory: Memory;
  limits: Limits;
}

export interface TokenCheck {
  variable: string;
  /** Resolves to a short status of the token, and throws where it is not fit for its work. */
  run(fetcher: Fetcher, commentsAreOn: boolean): Promise<string>;
}

/** The server of a forge that this deployment reads. */
export interface ForgeServer {
  /** Tells its files from those of another server in cache keys. */
  url: string;
  /** The file that a pasted URL shows, if the URL is this forge's. */
  fileInLink(url: URL): RepositoryFile | undefined;
  /** For a URL of this forge, the repository that it leads into, or `""` where that cannot be told. */
  repositoryAt(url: URL): string | undefined;
  /** Reads only what anyone can. */
  publicReader(tools: ForgeTools): ForgeReader;
  /** What the forge's token opens, where one is set. */
  withToken?: {
    reader(tools: ForgeTools): ForgeReader;
    /** Reads only what anyone can, on the token's quota. */
    publicReader(tools: ForgeTools): ForgeReader;
    pullRequest(fetcher: Fetcher, id: PullRequestId): PullRequest;
  };
  /** As `TokenCheck.run`. */
  checkToken(token: string, fetcher: Fetcher, mustComment: boolean): Promise<string>;
}

export interface WebhookRequest {
  headers: Headers;
  readBody(): Promise<Uint8Array>;
}

export interface WebhookEvent {
  name: string;
  /** The same when the forge delivers the event again. */
  identity: string;
  repository?: Repository;
  push?: Push;
  /** Set where a pull request's changes may be other than before. */
  pullRequest?: PullRequestId & { isPrivate: boolean };
}

export interface Forge extends Naming {
  title: string;
  /** The first segment of its routes. */
  routePrefix: string;
  /** The variable that holds its token for private repositories. */
  tokenVariable: string;
  /** The variable that holds its token for public ones. */
  publicTokenVariable: string;
  /** Splits the segments after `routePrefix` into the repository, with any `@ref`, and the file's path. */
  splitRoute(segments: string[]): { repository: string[]; path: string[] };
  /** Stands before the path in a route that we write. */
  pathMarker: string;
  server(variables: Variables): ForgeServer;
  webhook: {
    /** Throws unless the request proves that it knows the secret. */
    receive(request: WebhookRequest, secret: string): Promise<WebhookEvent>;
    /** For the OpenAPI document: its headers with their descriptions, and its push. */
    headers: Record<string, string>;
    pushSchema: v.GenericSchema;
  };
}

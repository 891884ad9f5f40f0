/** All that differs between the services that host repositories. Nothing outside this folder asks which one it has. */
import type * as v from "valibot";
import type { Fetched, Fetcher, UNCHANGED } from "../outbound/fetcher.ts";
import type { Variables } from "../variables.ts";
import type { Push } from "./push.ts";
import type { Naming, RepositoryFile } from "./repository-file.ts";

/** Whether the forge's token may be used. It is `private` only for a signed URL or a verified webhook. */
export type Access = "public" | "private";

export interface ForgeReader {
  /** `read` works out for itself where the ref ends in `ref/path`, so other readings need not be tried. */
  splitsRefs: boolean;
  read(file: RepositoryFile, etag?: string): Promise<Fetched | typeof UNCHANGED>;
  /** The paths of the files at the file's ref, as far as one request lists them. */
  list(file: RepositoryFile): Promise<string[]>;
}

/** The server of a forge that this deployment reads. */
export interface ForgeServer {
  /** Tells its files from those of another server in cache keys. */
  url: string;
  /** The file that a pasted URL shows, if the URL is this forge's. */
  fileInLink(url: URL): RepositoryFile | undefined;
  /** With no token, it reads only what anyone can. */
  reader(fetcher: Fetcher, token?: string): ForgeReader;
}

export interface WebhookRequest {
  headers: Headers;
  readBody(): Promise<Uint8Array>;
}

export interface WebhookEvent {
  name: string;
  /** The same when the forge delivers the event again. */
  identity: string;
  push?: Push;
}

export interface Forge extends Naming {
  title: string;
  /** The first segment of its routes. */
  routePrefix: string;
  /** The variable that holds its token for private repositories. */
  tokenVariable: string;
  /** Parts the segments after `routePrefix` into the repository, with any `@ref`, and the file's path. */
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

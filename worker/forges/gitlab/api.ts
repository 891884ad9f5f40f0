import type { Server } from "../../variables.ts";
import type { Api } from "../forge.ts";
import type { Repository } from "../repository-file.ts";

export function apiOf(server: Server, token?: string, transientStatuses?: readonly number[]): Api {
  const credentials = token === undefined ? undefined : { "PRIVATE-TOKEN": token };
  return (path, label) => ({ url: `${server.url}/api/v4/${path}`, server, label, credentials, transientStatuses });
}

export function projectOf({ name }: Repository): string {
  return `projects/${encodeURIComponent(name)}`;
}

import type { Server, Variables } from "../../variables.ts";
import type { Api } from "../forge.ts";

export interface GithubServers {
  raw: Server;
  api: Server;
  media: Server;
}

export function githubServers(variables: Variables): GithubServers {
  const raw = variables.server("GITHUB_RAW_URL", "https://raw.githubusercontent.com");
  // A self-hosted server's token must never default to github.com.
  const fallback = (path: string, onGithub: string): Server | string =>
    raw.isCustom ? { url: new URL(path, raw.url).href, isCustom: true } : onGithub;
  return {
    raw,
    api: variables.server("GITHUB_API_URL", fallback("/api/v3", "https://api.github.com")),
    media: variables.server("GITHUB_MEDIA_URL", fallback("/media", "https://media.githubusercontent.com/media")),
  };
}

export function apiOf(server: Server, token: string | undefined, transientStatuses?: readonly number[]): Api {
  const credentials = token === undefined ? undefined : { Authorization: `Bearer ${token}` };
  return (path, label) => ({ url: `${server.url}/${path}`, server, label, credentials, transientStatuses });
}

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

/** The private token given under this name too is not used, since it may serve only signed URLs. */
export function publicTokenOf(variables: Variables): string | undefined {
  const token = variables.text("GITHUB_PUBLIC_TOKEN");
  return token === variables.text("GITHUB_TOKEN") ? undefined : token;
}

export function apiOf(server: Server, token: string | undefined, passingStatuses?: readonly number[]): Api {
  const credentials = token === undefined ? undefined : { Authorization: `Bearer ${token}` };
  return (path, label) => ({ url: `${server.url}/${path}`, server, label, credentials, passingStatuses });
}

/** GitHub hides what is private with 404. So on a public read these are about us or our token, and not about the file. */
export const PASSING_FOR_PUBLIC_READS = [401, 403];

import type { Naming, RepositoryFile } from "../repository-file.ts";
import { fileOfPage, segmentsBelow } from "../repository-file.ts";
import type { GithubServers } from "./api.ts";

const GITHUB_HOST = /(?:^|\.)(?:github\.com|githubusercontent\.com)\.*$/;
const PAGES = ["blob", "raw"];

function siteOf({ raw }: GithubServers): string {
  return raw.isCustom ? new URL(raw.url).origin : "https://github.com";
}

export function fileInLink(naming: Naming, servers: GithubServers, url: URL): RepositoryFile | undefined {
  const page = segmentsBelow(siteOf(servers), url) ?? segmentsBelow("https://github.com", url);
  if (page && PAGES.includes(page[2])) return fileOfPage(naming, page.slice(0, 2), page.slice(3));
  // A raw URL with a query carries a token of its own, and is fetched as it stands.
  const file = segmentsBelow(servers.raw.url, url) ?? segmentsBelow("https://raw.githubusercontent.com", url);
  return file && !url.searchParams.has("token") ? fileOfPage(naming, file.slice(0, 2), file.slice(2)) : undefined;
}

/** A gist counts as the repository `owner/id`. */
export function repositoryAt(servers: GithubServers, url: URL): string | undefined {
  const { raw, api, media } = servers;
  const bases = [`${api.url}/repos`, media.url, raw.url, "https://gist.githubusercontent.com"];
  const page = segmentsBelow(siteOf(servers), url);
  const segments =
    bases.map((base) => segmentsBelow(base, url)).find(Boolean) ?? (page && PAGES.includes(page[2]) ? page : undefined);
  if (segments) return segments.slice(0, 2).join("/");
  return GITHUB_HOST.test(url.hostname) || segmentsBelow(api.url, url) ? "" : undefined;
}

import type { Server } from "../../variables.ts";
import type { Forge } from "../forge.ts";
import { fileOfPage, type RepositoryFile, segmentsBelow } from "../repository-file.ts";
import { githubReader, githubServers } from "./reader.ts";
import { PUSH, receive } from "./webhook.ts";

function fileInLink(url: URL, raw: Server): RepositoryFile | undefined {
  const site = raw.isCustom ? new URL(raw.url).origin : "https://github.com";
  const page = segmentsBelow(site, url) ?? segmentsBelow("https://github.com", url);
  if (page && ["blob", "raw"].includes(page[2])) return fileOfPage(github, page.slice(0, 2), page.slice(3));
  // A raw URL with a query carries a token of its own, and is fetched as it stands.
  const file = segmentsBelow(raw.url, url) ?? segmentsBelow("https://raw.githubusercontent.com", url);
  return file && !url.searchParams.has("token") ? fileOfPage(github, file.slice(0, 2), file.slice(2)) : undefined;
}

export const github: Forge = {
  id: "github",
  title: "GitHub",
  routePrefix: "gh",
  tokenVariable: "GITHUB_TOKEN",
  namePattern: /^[\w.-]+\/[\w.-]+$/,
  splitRoute: (segments) => ({ repository: segments.slice(0, 2), path: segments.slice(2) }),
  pathMarker: "",
  server(variables) {
    const servers = githubServers(variables);
    return {
      url: servers.raw.url,
      fileInLink: (url) => fileInLink(url, servers.raw),
      reader: (fetcher, token) => githubReader(servers, fetcher, token),
    };
  },
  webhook: {
    receive: (request, secret) => receive(request, secret, github),
    headers: {
      "X-GitHub-Event": "Only push is acted on",
      "X-Hub-Signature-256": "The body's HMAC under WEBHOOK_SECRET",
    },
    pushSchema: PUSH,
  },
};

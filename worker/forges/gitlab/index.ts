import type { Server } from "../../variables.ts";
import type { Forge } from "../forge.ts";
import { fileOfPage, type RepositoryFile, segmentsBelow } from "../repository-file.ts";
import { gitlabReader } from "./reader.ts";
import { PUSH, receive } from "./webhook.ts";

/** Groups nest, so a project's name ends before `/-/`, else at `@ref`, else after two segments. */
function projectLength(segments: string[]): number {
  const dash = segments.indexOf("-");
  if (dash > 0) return dash;
  const withRef = segments.slice(0, -1).findIndex((segment) => segment.indexOf("@") > 0);
  return withRef > 0 ? withRef + 1 : 2;
}

function fileInLink(url: URL, server: Server): RepositoryFile | undefined {
  const page = segmentsBelow(server.url, url) ?? segmentsBelow("https://gitlab.com", url) ?? [];
  const dash = page.indexOf("-");
  if (dash < 2 || !["blob", "raw"].includes(page[dash + 1])) return undefined;
  return fileOfPage(gitlab, page.slice(0, dash), page.slice(dash + 2));
}

export const gitlab: Forge = {
  id: "gitlab",
  title: "GitLab",
  routePrefix: "gl",
  tokenVariable: "GITLAB_TOKEN",
  namePattern: /^[\w.+-]+(\/[\w.+-]+)+$/,
  splitRoute(segments) {
    const length = projectLength(segments);
    return {
      repository: segments.slice(0, length),
      path: segments.slice(segments[length] === "-" ? length + 1 : length),
    };
  },
  pathMarker: "-/",
  server(variables) {
    const server = variables.server("GITLAB_URL", "https://gitlab.com");
    return {
      url: server.url,
      fileInLink: (url) => fileInLink(url, server),
      reader: (fetcher, token) => gitlabReader(server, fetcher, token),
    };
  },
  webhook: {
    receive: (request, secret) => receive(request, secret, gitlab),
    headers: { "X-Gitlab-Token": "WEBHOOK_SECRET" },
    pushSchema: PUSH,
  },
};

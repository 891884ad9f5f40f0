import * as v from "valibot";
import type { Fetcher } from "../../outbound/fetcher.ts";
import { Problem } from "../../problem.ts";
import type { Server, Variables } from "../../variables.ts";
import { type Forge, type ForgeServer, quotingRefusals } from "../forge.ts";
import { publicTokenOf, withFallback } from "../public-reader.ts";
import { fileOfPage, type RepositoryFile, segmentsBelow } from "../repository-file.ts";
import { apiOf } from "./api.ts";
import { gitlabMergeRequest } from "./merge-request.ts";
import { gitlabReader, publicOnlyReader } from "./reader.ts";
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

function repositoryAt(url: URL, server: Server): string | undefined {
  const segments = segmentsBelow(server.url, url);
  if (!segments) return /^(?:www\.)?gitlab\.com\.*$/.test(url.hostname) ? "" : undefined;
  if (segments[0] === "api") return segments[2] === "projects" ? segments[3] : "";
  return segments.slice(0, Math.max(0, segments.indexOf("-"))).join("/");
}

async function checkToken(server: Server, token: string, fetcher: Fetcher, mustComment: boolean): Promise<string> {
  const { scopes } = await fetcher.fetchJson(
    quotingRefusals(apiOf(server, token))("personal_access_tokens/self", "the token"),
    v.object({ scopes: v.array(v.string()) }),
  );
  if (mustComment && !scopes.includes("api"))
    throw new Problem("misconfigured", "It lacks the api scope, which comments on merge requests need.");
  if (scopes.includes("api") || scopes.includes("read_api")) return `its scopes are ${scopes.join(", ")}`;
  throw new Problem("misconfigured", "It lacks the read_api scope, which listing a repository's files needs.");
}

function server(variables: Variables): ForgeServer {
  const address = variables.server("GITLAB_URL", "https://gitlab.com");
  const [token, publicToken] = [variables.text(gitlab.tokenVariable), publicTokenOf(gitlab, variables)];
  const api = apiOf(address, token);
  return {
    url: address.url,
    fileInLink: (url) => fileInLink(url, address),
    repositoryAt: (url) => repositoryAt(url, address),
    publicReader(tools) {
      const anonymous = gitlabReader(apiOf(address), tools.fetcher);
      return publicToken ? withFallback(anonymous, publicOnlyReader(publicToken, address, tools)) : anonymous;
    },
    withToken:
      token === undefined
        ? undefined
        : {
            reader: ({ fetcher }) => gitlabReader(api, fetcher),
            publicReader: (tools) => publicOnlyReader(token, address, tools),
            pullRequest: (fetcher, id) => gitlabMergeRequest(quotingRefusals(api), fetcher, id),
          },
    checkToken: (...given) => checkToken(address, ...given),
  };
}

export const gitlab: Forge = {
  id: "gitlab",
  title: "GitLab",
  routePrefix: "gl",
  tokenVariable: "GITLAB_TOKEN",
  publicTokenVariable: "GITLAB_PUBLIC_TOKEN",
  namePattern: /^[\w.+-]+(\/[\w.+-]+)+$/,
  splitRoute(segments) {
    const length = projectLength(segments);
    return {
      repository: segments.slice(0, length),
      path: segments.slice(segments[length] === "-" ? length + 1 : length),
    };
  },
  pathMarker: "-/",
  server,
  webhook: {
    receive: (request, secret) => receive(request, secret, gitlab),
    headers: { "X-Gitlab-Token": "WEBHOOK_SECRET" },
    pushSchema: PUSH,
  },
};

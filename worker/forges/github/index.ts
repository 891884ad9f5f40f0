import type { Variables } from "../../variables.ts";
import { type Forge, type ForgeServer, quotingRefusals } from "../forge.ts";
import { publicTokenOf } from "../public-reader.ts";
import { apiOf, githubServers } from "./api.ts";
import { fileInLink, repositoryAt } from "./links.ts";
import { githubPullRequest } from "./pull-request.ts";
import { apiReader, publicOnlyReader, publicReader } from "./reader.ts";
import { checkToken } from "./token.ts";
import { PUSH, receive } from "./webhook.ts";

function server(variables: Variables): ForgeServer {
  const servers = githubServers(variables);
  const [token, publicToken] = [variables.text(github.tokenVariable), publicTokenOf(github, variables)];
  const api = apiOf(servers.api, token);
  return {
    url: servers.raw.url,
    fileInLink: (url) => fileInLink(github, servers, url),
    repositoryAt: (url) => repositoryAt(servers, url),
    publicReader: (tools) => publicReader(publicToken, servers, tools),
    withToken:
      token === undefined
        ? undefined
        : {
            reader: (tools) => apiReader(api, servers, tools),
            publicReader: (tools) => publicOnlyReader(token, servers, tools),
            pullRequest: (fetcher, id) => githubPullRequest(quotingRefusals(api), fetcher, id),
          },
    checkToken: (...given) => checkToken(servers.api, ...given),
  };
}

export const github: Forge = {
  id: "github",
  title: "GitHub",
  routePrefix: "gh",
  tokenVariable: "GITHUB_TOKEN",
  publicTokenVariable: "GITHUB_PUBLIC_TOKEN",
  namePattern: /^[\w.-]+\/[\w.-]+$/,
  splitRoute: (segments) => ({ repository: segments.slice(0, 2), path: segments.slice(2) }),
  pathMarker: "",
  server,
  webhook: {
    receive: (request, secret) => receive(request, secret, github),
    headers: {
      "X-GitHub-Event": "push and pull_request are acted on",
      "X-Hub-Signature-256": "The body's HMAC under WEBHOOK_SECRET",
    },
    pushSchema: PUSH,
  },
};

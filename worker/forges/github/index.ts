import * as v from "valibot";
import { Problem } from "../../problem.ts";
import type { Server, Variables } from "../../variables.ts";
import type { Forge, ForgeServer, TokenCheck } from "../forge.ts";
import { apiOf, githubServers, publicTokenOf } from "./api.ts";
import { fileInLink, repositoryAt } from "./links.ts";
import { githubPullRequest } from "./pull-request.ts";
import { apiReader, publicReader } from "./reader.ts";
import { PUSH, receive } from "./webhook.ts";

const QUOTA = v.object({ rate: v.object({ limit: v.number(), remaining: v.number() }) });

function checkOf(variable: string, api: Server, token: string | undefined): TokenCheck {
  return {
    variable,
    async run(fetcher) {
      if (!token) throw new Problem("misconfigured", `It is the same as ${github.tokenVariable}, so it is not used.`);
      const { rate } = await fetcher.fetchJson(apiOf(api, token)("rate_limit", "the token"), QUOTA);
      return `${rate.remaining} of ${rate.limit} requests are left this hour`;
    },
  };
}

function server(variables: Variables): ForgeServer {
  const servers = githubServers(variables);
  const [token, publicToken] = [variables.text(github.tokenVariable), publicTokenOf(variables)];
  const api = apiOf(servers.api, token);
  const checks = [
    checkOf(github.tokenVariable, servers.api, token),
    checkOf("GITHUB_PUBLIC_TOKEN", servers.api, publicToken),
  ];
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
            pullRequest: (fetcher, id) => githubPullRequest(api, fetcher, id),
          },
    tokenChecks: checks.filter(({ variable }) => variables.text(variable)),
  };
}

export const github: Forge = {
  id: "github",
  title: "GitHub",
  routePrefix: "gh",
  tokenVariable: "GITHUB_TOKEN",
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

import * as v from "valibot";
import type { Fetcher } from "../../outbound/fetcher.ts";
import { Problem } from "../../problem.ts";
import type { Server } from "../../variables.ts";
import { type Api, quotingRefusals } from "../forge.ts";
import { apiOf } from "./api.ts";

const QUOTA = v.object({ rate: v.object({ limit: v.number(), remaining: v.number() }) });
const REPOSITORIES = v.array(v.object({ fork: v.boolean() }));
const FINE_GRAINED_PREFIX = "github_pat_";
const APP_PREFIX = /^gh[su]_/;

function judgeScopes(scopes: string): string {
  if (scopes.split(/,\s*/).some((scope) => scope === "repo" || scope === "public_repo"))
    return `its scopes are ${scopes}`;
  throw new Problem("misconfigured", "It lacks the repo scope, which comments need. public_repo does for public ones.");
}

/** GitHub does not tell such a token's permissions. It does tell whether there is any repository that it could serve. */
async function judgeFineGrained(api: Api, fetcher: Fetcher): Promise<string> {
  const request = api("user/repos?affiliation=owner,organization_member&per_page=100", "the token's repositories");
  const limit = "fine-grained, so it cannot comment where its account is only a collaborator";
  if ((await fetcher.fetchJson(request, REPOSITORIES)).some(({ fork }) => !fork))
    return `it is ${limit}, and its write access to pull requests cannot be checked`;
  throw new Problem(
    "misconfigured",
    `It is ${limit}, and it reaches no repository of that account or its organisations. Use a classic token with the repo scope.`,
  );
}

export async function checkToken(
  server: Server,
  token: string,
  fetcher: Fetcher,
  mustComment: boolean,
): Promise<string> {
  const api = quotingRefusals(apiOf(server, token));
  // Only a classic token has scopes.
  let scopes = null as string | null;
  const readHeaders = (headers: Headers): void => {
    scopes = headers.get("X-OAuth-Scopes");
  };
  const { rate } = await fetcher.fetchJson({ ...api("rate_limit", "the token"), readHeaders }, QUOTA);
  const quota = `${rate.remaining} of ${rate.limit} requests are left this hour`;
  if (!mustComment) return quota;
  if (token.startsWith(FINE_GRAINED_PREFIX)) return `${quota}; ${await judgeFineGrained(api, fetcher)}`;
  return scopes === null || APP_PREFIX.test(token) ? quota : `${quota}; ${judgeScopes(scopes)}`;
}

import * as v from "valibot";
import type { Fetcher, FetchRequest } from "../../outbound/fetcher.ts";
import { toProblem } from "../../problem.ts";
import type { Api } from "../forge.ts";
import { allComments, type FileChange, listPages, type PullRequest, type PullRequestId } from "../pull-request.ts";
import { COMMIT_ID } from "../push.ts";

const COMMIT = v.object({ sha: COMMIT_ID });
const PULL = v.object({ state: v.string(), head: COMMIT, base: COMMIT });
const COMPARISON = v.object({ merge_base_commit: COMMIT });
const FILE = v.object({ filename: v.string(), status: v.string(), previous_filename: v.optional(v.string()) });
const USER = v.object({ id: v.number() });
const VIEWER = v.object({ data: v.object({ viewer: v.object({ databaseId: v.number() }) }) });
const COMMENT = v.object({ id: v.number(), body: v.nullish(v.string(), ""), user: v.nullish(USER) });

function changeOf({ filename, status, previous_filename }: v.InferOutput<typeof FILE>): FileChange | [] {
  if (status === "unchanged") return [];
  if (status === "added" || status === "copied") return { after: filename };
  return status === "removed" ? { before: filename } : { before: previous_filename ?? filename, after: filename };
}

/** An app's installation token is refused `/user`, and `/app` needs the app's own key. Only GraphQL names its bot. */
async function ownUserId(api: Api, fetcher: Fetcher): Promise<number> {
  const label = "the token's user";
  try {
    return (await fetcher.fetchJson(api("user", label), USER)).id;
  } catch (error) {
    if (toProblem(error).isTransient) throw error;
  }
  const request = api("graphql", label);
  // GitHub Enterprise Server has it beside `/api/v3`.
  const url = request.url.replace(/\/v3\/graphql$/, "/graphql");
  const change = { method: "POST", json: { query: "query { viewer { databaseId } }" } } as const;
  return (await fetcher.fetchJson({ ...request, url, change }, VIEWER)).data.viewer.databaseId;
}

export function githubPullRequest(api: Api, fetcher: Fetcher, { repository, number }: PullRequestId): PullRequest {
  const label = `pull request ${number} of ${repository.name}`;
  const read = <Value>(path: string, schema: v.GenericSchema<unknown, Value>): Promise<Value> =>
    fetcher.fetchJson(api(`repos/${repository.name}/${path}`, label), schema);
  const write = async (path: string, change: FetchRequest["change"]): Promise<void> => {
    await fetcher.fetch({
      ...api(`repos/${repository.name}/${path}`, `the comment on ${label}`),
      accept: "application/json",
      change,
    });
  };
  return {
    async revision() {
      const { state, head, base } = await read(`pulls/${number}`, PULL);
      if (state !== "open") return undefined;
      const { merge_base_commit } = await read(`compare/${base.sha}...${head.sha}?per_page=1`, COMPARISON);
      return { head: head.sha, mergeBase: merge_base_commit.sha };
    },
    files: () => listPages((page) => read(`pulls/${number}/files?${page}`, v.array(FILE)), changeOf),
    async ownComments(marker) {
      const marked = await listPages(
        (page) => read(`issues/${number}/comments?${page}`, v.array(COMMENT)),
        (comment) => (comment.body.startsWith(marker) ? comment : []),
      );
      if (marked.items.length === 0) return allComments(marked);
      const ownId = await ownUserId(api, fetcher);
      return allComments({ ...marked, items: marked.items.filter(({ user }) => user?.id === ownId) });
    },
    addComment: (body) => write(`issues/${number}/comments`, { method: "POST", json: { body } }),
    editComment: (id, body) => write(`issues/comments/${id}`, { method: "PATCH", json: { body } }),
    deleteComment: (id) => write(`issues/comments/${id}`, { method: "DELETE" }),
  };
}

import * as v from "valibot";
import type { Fetcher, FetchRequest } from "../../outbound/fetcher.ts";
import { Problem } from "../../problem.ts";
import type { Api } from "../forge.ts";
import { allComments, listPages, type PullRequest, type PullRequestId } from "../pull-request.ts";
import { COMMIT_ID } from "../push.ts";
import { projectOf } from "./api.ts";

const MERGE_REQUEST = v.object({
  state: v.string(),
  sha: v.nullish(v.string()),
  diff_refs: v.nullish(v.object({ base_sha: v.nullish(COMMIT_ID), head_sha: v.nullish(COMMIT_ID) })),
});
const DIFF = v.object({ old_path: v.string(), new_path: v.string(), new_file: v.boolean(), deleted_file: v.boolean() });
const USER = v.object({ id: v.number() });
const NOTE = v.object({ id: v.number(), body: v.string(), system: v.optional(v.boolean()), author: USER });
/** Servers before 17.11 answer 500 to more. */
const DIFFS_PER_PAGE = 30;

export function gitlabMergeRequest(api: Api, fetcher: Fetcher, { repository, number }: PullRequestId): PullRequest {
  const label = `merge request ${number} of ${repository.name}`;
  const base = `${projectOf(repository)}/merge_requests/${number}`;
  const read = <Value>(path: string, schema: v.GenericSchema<unknown, Value>): Promise<Value> =>
    fetcher.fetchJson(api(base + path, label), schema);
  const write = async (path: string, change: FetchRequest["change"]): Promise<void> => {
    await fetcher.fetch({ ...api(base + path, `the comment on ${label}`), accept: "application/json", change });
  };
  return {
    async revision() {
      const { state, sha, diff_refs: refs } = await read("", MERGE_REQUEST);
      if (state !== "opened") return undefined;
      // GitLab works out the diff some seconds after it has sent the webhook.
      if (!refs?.base_sha || !refs.head_sha || (sha && sha !== refs.head_sha)) {
        throw new Problem("source-unavailable", `GitLab has not worked out the changes of ${label} yet.`);
      }
      return { head: refs.head_sha, mergeBase: refs.base_sha };
    },
    files: () =>
      listPages(
        (page) => read(`/diffs?${page}`, v.array(DIFF)),
        (file) => ({
          before: file.new_file ? undefined : file.old_path,
          after: file.deleted_file ? undefined : file.new_path,
        }),
        { pageSize: DIFFS_PER_PAGE },
      ),
    async ownComments(marker) {
      const marked = await listPages(
        (page) => read(`/notes?sort=asc&${page}`, v.array(NOTE)),
        (note) => (!note.system && note.body.startsWith(marker) ? note : []),
      );
      const user = marked.items.length > 0 ? await fetcher.fetchJson(api("user", "the token's user"), USER) : undefined;
      return allComments({ ...marked, items: marked.items.filter(({ author }) => author.id === user?.id) });
    },
    addComment: (body) => write("/notes", { method: "POST", json: { body } }),
    editComment: (id, body) => write(`/notes/${id}`, { method: "PUT", json: { body } }),
    deleteComment: (id) => write(`/notes/${id}`, { method: "DELETE" }),
  };
}

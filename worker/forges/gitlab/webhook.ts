import * as v from "valibot";
import { isObject } from "../../../shared-render/index.ts";
import { matchesSecret, sha256 } from "../../digest.ts";
import { Problem } from "../../problem.ts";
import { parseJson, validate } from "../../validate.ts";
import type { WebhookEvent, WebhookRequest } from "../forge.ts";
import { COMMIT_ID, netChanges, PUSH_FIELDS, type Push, unlessZero } from "../push.ts";
import { checkRepository, type Naming } from "../repository-file.ts";

const PUBLIC_VISIBILITY = 20;

export const PUSH = v.object({
  ...PUSH_FIELDS,
  checkout_sha: v.nullish(COMMIT_ID),
  total_commits_count: v.optional(v.number(), 0),
  project: v.object({
    path_with_namespace: v.string(),
    default_branch: v.nullish(v.string()),
    visibility_level: v.optional(v.number(), PUBLIC_VISIBILITY),
  }),
});

const MERGE_REQUEST = v.object({
  project: PUSH.entries.project,
  changes: v.nullish(v.object({ target_branch: v.optional(v.unknown()) })),
  object_attributes: v.object({
    iid: v.pipe(v.number(), v.safeInteger()),
    // The settings page's test sends none.
    action: v.nullish(v.string(), "open"),
    oldrev: v.nullish(v.string()),
  }),
});

function parsePush(payload: unknown, naming: Naming): Push {
  const { ref, before, after, commits, project, ...push } = validate(PUSH, payload, "The push");
  const changes = netChanges(commits);
  return {
    ...changes,
    repository: checkRepository(naming, project.path_with_namespace),
    isPrivate: project.visibility_level !== PUBLIC_VISIBILITY,
    ref,
    isDefaultBranch: ref === `refs/heads/${project.default_branch}`,
    before: unlessZero(before),
    after: unlessZero(after) && (push.checkout_sha ?? after),
    isPartial: changes.isPartial || commits.length === 0 || push.total_commits_count > commits.length,
  };
}

/** `update` also comes for a new title or label. It has `oldrev` only where the code changed. */
function parseMergeRequest(payload: unknown, naming: Naming): Pick<WebhookEvent, "repository" | "pullRequest"> {
  const { project, changes, object_attributes } = validate(MERGE_REQUEST, payload, "The merge request");
  const { iid: number, action, oldrev } = object_attributes;
  const repository = checkRepository(naming, project.path_with_namespace);
  const mayDiffer =
    action === "open" || action === "reopen" || (action === "update" && Boolean(oldrev ?? changes?.target_branch));
  const isPrivate = project.visibility_level !== PUBLIC_VISIBILITY;
  return { repository, pullRequest: mayDiffer ? { repository, number, isPrivate } : undefined };
}

export async function receive(
  { headers, readBody }: WebhookRequest,
  secret: string,
  naming: Naming,
): Promise<WebhookEvent> {
  if (!(await matchesSecret(headers.get("X-Gitlab-Token") ?? "", secret))) {
    throw new Problem("unauthorized", "X-Gitlab-Token is missing or does not match WEBHOOK_SECRET.");
  }
  const body = await readBody();
  const payload = parseJson(body, "The payload");
  const name = String((isObject(payload) && payload.object_kind) || "unknown").slice(0, 100);
  const event = { name, identity: `${headers.get("Idempotency-Key") ?? undefined} ${await sha256(body)}` };
  if (name === "merge_request") return { ...event, ...parseMergeRequest(payload, naming) };
  const push = name === "push" || name === "tag_push" ? parsePush(payload, naming) : undefined;
  return { ...event, push, repository: push?.repository };
}

import * as v from "valibot";
import { hmac, matchesSecret, sha256 } from "../../digest.ts";
import { Problem } from "../../problem.ts";
import { parseJson, validate } from "../../validate.ts";
import type { WebhookEvent, WebhookRequest } from "../forge.ts";
import { COMMIT_ID, netChanges, PUSH_FIELDS, type Push, unlessZero } from "../push.ts";
import { checkRepository, type Naming } from "../repository-file.ts";

/** GitHub lists no more commits than this. */
const MAX_COMMITS = 2048;

export const PUSH = v.object({
  ...PUSH_FIELDS,
  forced: v.optional(v.boolean()),
  head_commit: v.nullish(v.object({ id: v.optional(COMMIT_ID) })),
  repository: v.object({
    full_name: v.string(),
    default_branch: v.nullish(v.string()),
    private: v.optional(v.boolean(), false),
    pushed_at: v.nullish(v.union([v.number(), v.string()])),
  }),
});

const PING = v.pipe(v.string(), v.parseJson(), v.object({ repository: v.object({ full_name: v.string() }) }));
const PULL_REQUEST = v.object({
  action: v.string(),
  number: v.pipe(v.number(), v.safeInteger()),
  changes: v.nullish(v.object({ base: v.optional(v.unknown()) })),
  repository: v.object({ full_name: v.string(), private: v.optional(v.boolean(), false) }),
});
const CHANGING_ACTIONS = ["opened", "reopened", "synchronize", "ready_for_review"];

function parsePush(payload: unknown, naming: Naming): Push {
  const { ref, before, after, commits, forced, head_commit, repository } = validate(PUSH, payload, "The push");
  const changes = netChanges(commits);
  // An annotated tag's "after" names the tag object, which holds no files.
  const target = (ref.startsWith("refs/tags/") && head_commit?.id) || after;
  return {
    ...changes,
    repository: checkRepository(naming, repository.full_name),
    isPrivate: repository.private,
    ref,
    isDefaultBranch: ref === `refs/heads/${repository.default_branch}`,
    before: unlessZero(before),
    after: unlessZero(after) && target,
    pushedAt: typeof repository.pushed_at === "number" ? repository.pushed_at : undefined,
    isPartial: changes.isPartial || forced === true || commits.length === 0 || commits.length >= MAX_COMMITS,
  };
}

function parsePullRequest(payload: unknown, naming: Naming): Pick<WebhookEvent, "repository" | "pullRequest"> {
  const { action, number, changes, repository: given } = validate(PULL_REQUEST, payload, "The pull request");
  const repository = checkRepository(naming, given.full_name);
  const mayDiffer = CHANGING_ACTIONS.includes(action) || (action === "edited" && changes?.base !== undefined);
  return { repository, pullRequest: mayDiffer ? { repository, number, isPrivate: given.private } : undefined };
}

/** GitHub's default is a form with the JSON in `payload`. Tools send JSON under that type too. */
function jsonTextOf(body: Uint8Array): string {
  const text = new TextDecoder().decode(body);
  return /^\s*\{/.test(text) ? text : (new URLSearchParams(text).get("payload") ?? "");
}

export async function receive(
  { headers, readBody }: WebhookRequest,
  secret: string,
  naming: Naming,
): Promise<WebhookEvent> {
  const signature = headers.get("X-Hub-Signature-256");
  if (!signature) throw new Problem("unauthorized", "X-Hub-Signature-256 is missing. Give the webhook a secret.");
  const body = await readBody();
  if (!(await matchesSecret(signature, `sha256=${await hmac(secret, body)}`))) {
    throw new Problem("unauthorized", "X-Hub-Signature-256 does not match the body and WEBHOOK_SECRET.");
  }
  const name = headers.get("X-GitHub-Event")?.slice(0, 100);
  if (!name) throw new Problem("bad-request", "The header X-GitHub-Event is missing.");
  const event = { name, identity: `${name} ${headers.get("X-GitHub-Delivery")} ${await sha256(body)}` };
  if (name === "push") {
    const push = parsePush(parseJson(jsonTextOf(body), "The payload"), naming);
    return { ...event, push, repository: push.repository };
  }
  if (name === "pull_request")
    return { ...event, ...parsePullRequest(parseJson(jsonTextOf(body), "The payload"), naming) };
  // An organisation's ping names no repository.
  const ping = name === "ping" ? v.safeParse(PING, jsonTextOf(body)) : undefined;
  return ping?.success ? { ...event, repository: checkRepository(naming, ping.output.repository.full_name) } : event;
}

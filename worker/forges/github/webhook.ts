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

/** GitHub's default is a form with the JSON in `payload`. Tools send JSON under that type too. */
function payloadOf(body: Uint8Array): unknown {
  const text = new TextDecoder().decode(body);
  return parseJson(/^\s*\{/.test(text) ? text : (new URLSearchParams(text).get("payload") ?? ""), "The payload");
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
  const push = name === "push" ? parsePush(payloadOf(body), naming) : undefined;
  return { name, identity: `${name} ${headers.get("X-GitHub-Delivery")} ${await sha256(body)}`, push };
}

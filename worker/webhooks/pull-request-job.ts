/**
 * Keeps one comment on a pull request, with a visual diff of each drawing that it changes.
 *
 * Events come late, twice and out of order, so an event says only which pull request to look at. What is drawn is what
 * the forge reports now, and it is asked again on both sides of the write.
 */
import { resolveDiffRequest, truncate } from "../../shared-render/index.ts";
import type { Bindings } from "../bindings.ts";
import type { Config } from "../config.ts";
import { routeOf } from "../forges/file-routes.ts";
import { type Forges, forgeOf } from "../forges/index.ts";
import type { FileChange, PullRequest } from "../forges/pull-request.ts";
import { isDrawingPath } from "../forges/push.ts";
import { checkFile, type RepositoryFile } from "../forges/repository-file.ts";
import type { Fetcher } from "../outbound/fetcher.ts";
import { featureOff, Problem, toProblem, unlessMissing } from "../problem.ts";
import type { Artifacts } from "../render/artifacts.ts";
import { signUrl } from "../signing.ts";
import type { Sources } from "../sources/index.ts";
import { emptySource, type Source } from "../sources/source.ts";
import type { Store } from "../storage/store.ts";
import { commentFor, MARKER } from "./comment.ts";
import { type Outcome, savePlan } from "./deliveries.ts";
import { enqueue, type PullRequestJob, type ReviewedFile } from "./jobs.ts";

/** With these, a job stays within a queue message's 128 KB. */
const MAX_DRAWINGS = 20;
const MAX_PATH_BYTES = 500;
const MAX_WARNINGS = 2;
const MAX_MESSAGE_CHARACTERS = 200;
const MAX_RESTARTS = 5;

interface PullRequestTools {
  forges: Forges;
  fetcher: Fetcher;
  sources: Sources;
  artifacts: Artifacts;
  store: Store;
  config: Pick<Config, "signingKey">;
  env: Pick<Bindings, "JOBS">;
  baseUrl: string;
}

type Review = NonNullable<PullRequestJob["review"]>;

/** A file that is a drawing under only one of its two names counts as added or removed. */
function drawingIn({ before, after }: FileChange): ReviewedFile | [] {
  const [old, now] = [before, after].map((path) => (path !== undefined && isDrawingPath(path) ? path : undefined));
  return old === undefined && now === undefined ? [] : { before: old, after: now };
}

async function plan(pullRequest: PullRequest): Promise<Review | undefined> {
  const revision = await pullRequest.revision();
  if (!revision) return undefined;
  const { items, isWhole } = await pullRequest.files();
  const drawings = items.flatMap(drawingIn);
  const fits = (file: ReviewedFile): boolean =>
    new TextEncoder().encode(JSON.stringify(file)).length < 2 * MAX_PATH_BYTES;
  const files = drawings.filter(fits).slice(0, MAX_DRAWINGS);
  const notes = [
    ...(drawings.length > files.length
      ? [`${drawings.length - files.length} more changed drawings are not shown.`]
      : []),
    ...(isWhole ? [] : ["Not all the changed files could be listed."]),
  ];
  return { revision, files, notes };
}

async function draw(
  tools: PullRequestTools,
  job: PullRequestJob,
  { revision }: Review,
  change: FileChange,
): Promise<ReviewedFile["result"]> {
  const { sources, artifacts, config, baseUrl } = tools;
  const { repository } = job.pullRequest;
  const forge = forgeOf(repository);
  const fileAt = (ref: string, path: string): RepositoryFile => checkFile(forge, { name: repository.name, ref, path });
  const before = fileAt(revision.mergeBase, change.before ?? (change.after as string));
  const after = fileAt(revision.head, change.after ?? before.path);
  // A side that the forge lists must be there. Were it taken for empty, every element would show as added or removed.
  const sideOf = async (file: RepositoryFile, exists: boolean): Promise<Source> => {
    if (!exists) return emptySource();
    const remote = sources.remoteOf(file, job.isPrivate ? "private" : "pull-request");
    const snapshot = await remote.current();
    await sources.publish(remote, snapshot);
    return remote.source(snapshot, { mayBePublished: true });
  };
  const sides = [await sideOf(before, change.before !== undefined), await sideOf(after, change.after !== undefined)];
  const { headers, warnings } = await artifacts.prepare({
    sources: sides,
    work: { kind: "diff", request: resolveDiffRequest({ format: "png" }) },
  });

  const query = new URLSearchParams({
    base: before.ref,
    ...(before.path !== after.path && { "base-path": before.path }),
  });
  const url = `${baseUrl}/${routeOf(forge, after)}.png?${query}`;
  return {
    url: job.isPrivate ? await signUrl(url, config.signingKey as string) : url,
    counts: headers?.["X-Diff"] ?? "",
    warnings: warnings.slice(0, MAX_WARNINGS).map((warning) => truncate(warning, MAX_MESSAGE_CHARACTERS)),
  };
}

/** Gives what became of the comment. */
async function writeComment(
  pullRequest: PullRequest,
  { revision, files, notes }: Review,
  isCurrent: () => Promise<boolean>,
): Promise<string | undefined> {
  const body = commentFor(revision, files, notes);
  let [ours, ...twins] = await pullRequest.ownComments(MARKER);
  if (!(await isCurrent())) return undefined;
  if (!ours && files.length === 0 && notes.length === 0) return "No drawing is changed, so there is no comment.";
  if (!ours) {
    await pullRequest.addComment(body);
    // Another consumer may have added one at the same moment. Both then keep the older.
    [ours, ...twins] = await pullRequest.ownComments(MARKER);
  }
  if (ours && ours.body !== body) await pullRequest.editComment(ours.id, body);
  for (const twin of twins) await unlessMissing(pullRequest.deleteComment(twin.id));
  return (await isCurrent()) ? "The comment is up to date." : undefined;
}

function outcomeOf({ before, after, result }: ReviewedFile): Outcome {
  const path = after ?? before;
  if (!result || "error" in result) return { path, state: "failed", error: result?.error };
  return { path, state: "rendered", urls: [result.url], warnings: result.warnings };
}

/** `willRetry` says whether the queue would try again after a problem. If not, a file that fails does so alone. */
export async function runPullRequestJob(
  tools: PullRequestTools,
  job: PullRequestJob,
  willRetry: (problem: Problem) => boolean,
): Promise<void> {
  const { forges, fetcher, store, config, env, baseUrl } = tools;
  const { repository } = job.pullRequest;
  const pullRequest = forges.withToken(repository, "private")?.pullRequest(fetcher, job.pullRequest);
  if (!pullRequest) throw featureOff("Commenting", forgeOf(repository).tokenVariable);
  if (job.isPrivate && !config.signingKey) throw featureOff("Commenting in a private repository", "URL_SIGNING_KEY");
  const next = (changes: Partial<PullRequestJob>): Promise<void> =>
    enqueue(env.JOBS, baseUrl, [{ ...job, ...changes }]);

  const { review, restarts = 0 } = job;
  if (!review) {
    const planned = await plan(pullRequest);
    return planned
      ? next({ review: planned })
      : savePlan(store, job, { notes: ["The pull request is closed."], files: [] });
  }

  const waiting = review.files.find(({ result }) => !result);
  if (waiting) {
    const result = await draw(tools, job, review, waiting).catch((error) => {
      const problem = toProblem(error);
      if (willRetry(problem)) throw problem;
      return { error: { code: problem.code, detail: truncate(problem.message, MAX_MESSAGE_CHARACTERS) } };
    });
    return next({
      review: { ...review, files: review.files.map((file) => (file === waiting ? { ...file, result } : file)) },
    });
  }

  const isCurrent = async (): Promise<boolean> =>
    JSON.stringify(await pullRequest.revision()) === JSON.stringify(review.revision);
  const note = await writeComment(pullRequest, review, isCurrent);
  if (note)
    return savePlan(store, job, {
      commit: review.revision.head,
      notes: [note, ...review.notes],
      files: review.files.map(outcomeOf),
    });
  if (restarts >= MAX_RESTARTS)
    throw new Problem("limit-exceeded", "The pull request kept changing while it was drawn.");
  return next({ review: undefined, restarts: restarts + 1 });
}

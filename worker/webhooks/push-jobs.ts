import { type ResolvedOptions, resolveOptions } from "../../shared-render/index.ts";
import { featureOff, Problem, toProblem } from "../problem.ts";
import { obtain, publish, renderRecipe } from "../render/artifact.ts";
import { fitWarnings } from "../render/warnings.ts";
import type { Services } from "../services.ts";
import { privateReader } from "../sources/forges.ts";
import { remoteAt } from "../sources/repository.ts";
import { routeOf } from "../sources/repository-file.ts";
import { type Outcome, saveOutcome, savePlan } from "./deliveries.ts";
import { enqueue, type FileJob, type PushJob } from "./jobs.ts";
import { isDrawingPath, type Push } from "./push.ts";
import { PUSH_KEEP_SECONDS, recordPush } from "./pushed-refs.ts";
import { type View, viewsOf } from "./views.ts";

const MOST_FILES = 50;
const MOST_VARIANTS = 8;
const LARGEST_KV_VALUE = 25_000_000;

function variantsOf(path: string, views: View[]): ResolvedOptions[] {
  const viewed = views.filter((view) => view.path === path).map((view) => view.options);
  const all = [{ format: "svg" }, { format: "png" }, ...viewed].map(resolveOptions);
  return [...new Map(all.map((options) => [JSON.stringify(options), options])).values()].slice(0, MOST_VARIANTS);
}

/** Drawings that people view go first, in case there are too many. */
function pathsToRender(push: Push, views: View[]): string[] {
  const changesImage = push.changed.some((path) => /\.(png|jpe?g|gif|webp|svg|bmp)$/i.test(path));
  const mayHaveChanged = (path: string): boolean =>
    push.changed.includes(path) || push.isPartial || (changesImage && /\.md$/i.test(path));
  const viewed = views.map((view) => view.path).filter(mayHaveChanged);
  return [...new Set([...viewed, ...push.changed.filter(isDrawingPath)])].filter(
    (path) => !push.removed.includes(path),
  );
}

export async function runPushJob(services: Services, { id, run, push }: PushJob): Promise<void> {
  const { commit } = await recordPush(services, push);
  const notes = commit === push.after ? [] : ["A later push had already arrived, and its commit stands."];
  if (commit === undefined) {
    return savePlan(services, { id, run }, { notes: [...notes, "The ref was deleted."], files: [] });
  }
  const views = await viewsOf(services, push.repository);
  const wanted = pathsToRender(push, views);
  const paths = wanted.slice(0, MOST_FILES);
  if (push.isPartial) notes.push("The push does not list all that changed, so every drawing in use was checked.");
  if (wanted.length > paths.length) notes.push(`${wanted.length - paths.length} more will be rendered on first view.`);

  const jobs = paths.map(
    (path, index): FileJob => ({
      ...{ kind: "file", id, run, index, isPrivate: push.isPrivate },
      file: { ...push.repository, ref: commit, path },
      variants: variantsOf(path, views),
    }),
  );
  const files = [
    ...paths.map((path): Outcome => ({ path, state: "queued" })),
    ...push.removed.map((path): Outcome => ({ path, state: "removed" })),
  ];
  await savePlan(services, { id, run }, { commit, notes, files });
  await enqueue(services, jobs);
}

function urlOf(services: Services, { file }: FileJob, { format, ...options }: ResolvedOptions): string {
  const defaults: Record<string, unknown> = { ...resolveOptions({}) };
  const given = Object.entries(options).filter(([name, value]) => value !== defaults[name]);
  const query = new URLSearchParams(given.map(([name, value]) => [name, String(value)])).toString();
  return `${services.caller.baseUrl}${routeOf(file)}.${format}${query && `?${query}`}`;
}

export async function runFileJob(services: Services, job: FileJob): Promise<void> {
  const { file } = job;
  services.mayReadPrivate = job.isPrivate;
  if (job.isPrivate && !privateReader(services, file.forge)) {
    throw featureOff("Reading private repositories", `${file.forge.toUpperCase()}_TOKEN`);
  }
  const remote = remoteAt(services, file, file.ref);
  const snapshot = await remote.current();
  const source = remote.source(snapshot);
  const urls: string[] = [];
  const warnings = [...source.warnings];
  let firstFailure: Problem | undefined;
  for (const options of job.variants) {
    try {
      const output = await obtain(services, renderRecipe(services, source, options));
      if (output.size > LARGEST_KV_VALUE) throw new Problem("limit-exceeded", "The picture is too large to store.");
      await publish(services, output);
      urls.push(urlOf(services, job, options));
      warnings.push(...output.details.warnings);
    } catch (error) {
      // One variant can fail alone, such as a frame that was renamed.
      const problem = toProblem(error);
      if (problem.isPassing) throw problem;
      firstFailure ??= problem;
      warnings.push(`${urlOf(services, job, options)} failed. ${problem.message}`);
    }
  }
  if (urls.length === 0) throw firstFailure;
  await services.store.put(await remote.key(), snapshot, PUSH_KEEP_SECONDS);
  await saveOutcome(services, job, job.index, {
    path: file.path,
    state: "rendered",
    urls,
    warnings: fitWarnings(warnings),
  });
}

import { type ResolvedOptions, resolveOptions, reviveOptions } from "../../shared-render/index.ts";
import { routeOf } from "../forges/file-routes.ts";
import { type Forges, forgeOf } from "../forges/index.ts";
import { fitWarnings } from "../header-values.ts";
import { featureOff, type Problem, toProblem, unlessMissing } from "../problem.ts";
import type { Artifacts } from "../render/artifacts.ts";
import type { Sources } from "../sources/index.ts";
import type { Store } from "../storage/store.ts";
import { saveOutcome } from "./deliveries.ts";
import type { FileJob } from "./jobs.ts";

interface FileTools {
  forges: Forges;
  sources: Sources;
  artifacts: Artifacts;
  store: Store;
  baseUrl: string;
}

function urlOf(baseUrl: string, { file }: FileJob, { format, ...options }: ResolvedOptions): string {
  const defaults: Record<string, unknown> = { ...resolveOptions({}) };
  const given = Object.entries(options).filter(([name, value]) => value !== defaults[name]);
  const query = new URLSearchParams(given.map(([name, value]) => [name, String(value)])).toString();
  return `${baseUrl}/${routeOf(forgeOf(file), file)}.${format}${query && `?${query}`}`;
}

export async function runFileJob(
  { forges, sources, artifacts, store, baseUrl }: FileTools,
  job: FileJob,
): Promise<void> {
  const { file } = job;
  const access = job.isPrivate ? "private" : "public";
  if (job.isPrivate && !forges.withToken(file, access)) {
    throw featureOff("Reading private repositories", forgeOf(file).tokenVariable);
  }
  const remote = sources.remoteOf(file, access);
  const snapshot = await (job.mayBeAbsent ? unlessMissing(remote.current()) : remote.current());
  if (!snapshot) return saveOutcome(store, job, job.index, { path: file.path, state: "removed" });
  const source = remote.source(snapshot);
  const urls: string[] = [];
  const warnings = [...source.warnings];
  let firstFailure: Problem | undefined;
  for (const options of job.variants.map(reviveOptions)) {
    try {
      const details = await artifacts.prepare({ sources: [source], work: { kind: "render", options } });
      urls.push(urlOf(baseUrl, job, options));
      warnings.push(...details.warnings);
    } catch (error) {
      // One variant can fail alone, such as a frame that was renamed.
      const problem = toProblem(error);
      if (problem.isTransient) throw problem;
      firstFailure ??= problem;
      warnings.push(`${urlOf(baseUrl, job, options)} failed. ${problem.message}`);
    }
  }
  if (urls.length === 0) throw firstFailure;
  await sources.publish(remote, snapshot);
  await saveOutcome(store, job, job.index, {
    path: file.path,
    state: "rendered",
    urls,
    warnings: fitWarnings(warnings),
  });
}

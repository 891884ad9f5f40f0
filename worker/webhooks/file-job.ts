import { type ResolvedOptions, resolveOptions } from "../../shared-render/index.ts";
import { routeOf } from "../forges/file-routes.ts";
import { type Forges, forgeOf } from "../forges/index.ts";
import { fitWarnings } from "../header-values.ts";
import type { Fetcher } from "../outbound/fetcher.ts";
import { featureOff, Problem, toProblem } from "../problem.ts";
import type { Artifacts } from "../render/artifacts.ts";
import type { Sources } from "../sources/index.ts";
import { PUSH_KEEP_SECONDS } from "../sources/pushed-refs.ts";
import type { Store } from "../storage/store.ts";
import { saveOutcome } from "./deliveries.ts";
import type { FileJob } from "./jobs.ts";

const LARGEST_KV_VALUE = 25_000_000;

interface FileTools {
  forges: Forges;
  fetcher: Fetcher;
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
  { forges, fetcher, sources, artifacts, store, baseUrl }: FileTools,
  job: FileJob,
): Promise<void> {
  const { file } = job;
  const access = job.isPrivate ? "private" : "public";
  if (job.isPrivate && !forges.privateReader(file, fetcher, access)) {
    throw featureOff("Reading private repositories", forgeOf(file).tokenVariable);
  }
  const remote = sources.remoteOf(file, access);
  const snapshot = await remote.current();
  const source = remote.source(snapshot);
  const urls: string[] = [];
  const warnings = [...source.warnings];
  let firstFailure: Problem | undefined;
  for (const options of job.variants) {
    try {
      const output = await artifacts.obtain({ sources: [source], work: { kind: "render", options } });
      if (output.size > LARGEST_KV_VALUE) throw new Problem("limit-exceeded", "The picture is too large to store.");
      await artifacts.publish(output);
      urls.push(urlOf(baseUrl, job, options));
      warnings.push(...output.details.warnings);
    } catch (error) {
      // One variant can fail alone, such as a frame that was renamed.
      const problem = toProblem(error);
      if (problem.isPassing) throw problem;
      firstFailure ??= problem;
      warnings.push(`${urlOf(baseUrl, job, options)} failed. ${problem.message}`);
    }
  }
  if (urls.length === 0) throw firstFailure;
  await store.put(await remote.key(), snapshot, PUSH_KEEP_SECONDS);
  await saveOutcome(store, job, job.index, {
    path: file.path,
    state: "rendered",
    urls,
    warnings: fitWarnings(warnings),
  });
}

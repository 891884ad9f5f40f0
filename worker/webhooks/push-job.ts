import { isLinkablePath, type ResolvedOptions, reviveOptions } from "../../shared-render/index.ts";
import type { Bindings } from "../bindings.ts";
import { isDrawingPath, type Push } from "../forges/push.ts";
import { recordPush } from "../sources/pushed-refs.ts";
import type { Store } from "../storage/store.ts";
import type { Task } from "../task.ts";
import { type Outcome, savePlan } from "./deliveries.ts";
import { enqueue, type FileJob, type PushJob } from "./jobs.ts";
import type { View, Views } from "./views.ts";

const MAX_FILES = 50;
const MAX_VARIANTS = 11;
/** What a link with no options gets: an SVG, a PNG, and an SVG in an `<img>`. */
const USUAL_VARIANTS = [{ format: "svg" }, { format: "png" }, { format: "svg", text: "outlines" }];

interface PushTools {
  store: Store;
  env: Pick<Bindings, "JOBS">;
  baseUrl: string;
  task: Task;
  views: Views | undefined;
}

function variantsOf(path: string, views: View[]): ResolvedOptions[] {
  const viewed = views.filter((view) => view.path === path).map((view) => view.options);
  const all = [...USUAL_VARIANTS, ...viewed].map(reviveOptions);
  return [...new Map(all.map((options) => [JSON.stringify(options), options])).values()].slice(0, MAX_VARIANTS);
}

/** Drawings that people view go first, in case there are too many. */
function pathsToRender(push: Push, views: View[]): string[] {
  const changesLinkable = push.changed.some(isLinkablePath);
  const mayHaveChanged = (path: string): boolean =>
    push.changed.includes(path) || push.isPartial || (changesLinkable && /\.md$/i.test(path));
  const viewed = views.map((view) => view.path).filter(mayHaveChanged);
  return [...new Set([...viewed, ...push.changed.filter(isDrawingPath)])].filter(
    (path) => !push.removed.includes(path),
  );
}

export async function runPushJob(
  { store, env, baseUrl, task, ...tools }: PushTools,
  { id, run, push }: PushJob,
): Promise<void> {
  const { commit } = await recordPush(store, push, task.now());
  const notes = commit === push.after ? [] : ["A later push had already arrived, and its commit stands."];
  if (commit === undefined) {
    return savePlan(store, { id, run }, { notes: [...notes, "The ref was deleted."], files: [] });
  }
  const views = (await tools.views?.noteWebhook(push.repository, push.isDefaultBranch ? push.removed : [])) ?? [];
  const wanted = pathsToRender(push, views);
  const paths = wanted.slice(0, MAX_FILES);
  if (push.isPartial) notes.push("The push does not list all that changed, so every drawing in use was checked.");
  if (wanted.length > paths.length) notes.push(`${wanted.length - paths.length} more will be rendered on first view.`);

  const jobs = paths.map(
    (path, index): FileJob => ({
      ...{ kind: "file", id, run, index, isPrivate: push.isPrivate },
      file: { ...push.repository, ref: commit, path },
      mayBeAbsent: !push.changed.includes(path),
      variants: variantsOf(path, views),
    }),
  );
  const files = [
    ...paths.map((path): Outcome => ({ path, state: "queued" })),
    ...push.removed.map((path): Outcome => ({ path, state: "removed" })),
  ];
  await savePlan(store, { id, run }, { commit, notes, files });
  await enqueue(env.JOBS, baseUrl, jobs);
}

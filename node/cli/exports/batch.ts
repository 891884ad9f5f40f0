/** Writes or checks many files, and carries on past a bad drawing. */
import { FAILURE, type Invocation, SUCCESS } from "../command.ts";
import { causeOf } from "../failure.ts";
import { Inputs } from "../inputs.ts";
import { displayName } from "../names.ts";
import { Outputs } from "../output.ts";
import { countOf, printLines, type Reporter } from "../terminal.ts";
import { isMarkdown, isPicture } from "./drawings.ts";
import type { Outcome, Task } from "./export.ts";
import { leftoverFrames } from "./leftovers.ts";
import { planOf } from "./plan.ts";
import { exportAll } from "./pool.ts";

const MAX_FAILURES_NAMED = 5;

/** One drawing's output may have the name of an image that a later one links to, so all are known before any write. */
async function protectAll(tasks: readonly Task[], inputs: Inputs): Promise<void> {
  for (const { input } of tasks) {
    // A fault is reported when the drawing's turn comes.
    if (inputs.spare(input) && isMarkdown(input)) await inputs.open(input).catch(() => {});
  }
}

type Skipped = [path: string, cause: string];

/** An editor may save an export beside every drawing, so those skipped for one reason share a warning. */
function warnOfSkipped([first, ...others]: readonly Skipped[], reporter: Reporter): void {
  if (!first) return;
  const more = others.length > 0 ? ` The same goes for ${countOf(others.length, "more picture")}.` : "";
  reporter.warn([`Skipped: ${first[1]}${more}`], first[0]);
}

export async function convertBatch(invocation: Invocation, reporter: Reporter): Promise<number> {
  const { tasks, settings, unreadable } = await planOf(invocation, reporter);
  const isCheck = invocation.flags.has("check");
  const inputs = new Inputs(settings);
  const outputs = new Outputs(invocation, inputs);
  await protectAll(tasks, inputs);

  const failed: string[] = [];
  const fail = (path: string, message: string): void => {
    failed.push(displayName(path));
    reporter.error(`${displayName(path)}: ${message}`);
  };
  for (const [folder, error] of unreadable) fail(folder, causeOf(error));

  /** The drawing that each output is made from. */
  const sources = new Map<string, string>();
  const counts = { drawings: 0, files: 0, stale: 0 };
  const skipped: Record<"clashing" | "sceneless", Skipped[]> = { clashing: [], sceneless: [] };
  const accept = async ({ input, output, root }: Task, outcome: Outcome): Promise<void> => {
    const paths = [output, ...("files" in outcome ? outcome.files.map(({ path }) => path) : [])];
    const taken = paths.find((path) => sources.has(path));
    // By name, `a.excalidraw` comes before `a.excalidraw.md`, and that before the pictures exported from it.
    const isSkippable = invocation.flags.has("recursive") && isPicture(input);
    if (taken !== undefined) {
      const clash = `${taken} is already made from ${sources.get(taken)}.`;
      return isSkippable ? void skipped.clashing.push([input, clash]) : fail(input, clash);
    }
    if ("failure" in outcome) {
      if (isSkippable && outcome.holdsNoScene) return void skipped.sceneless.push([input, "it holds no scene."]);
      return fail(input, outcome.failure);
    }
    reporter.warn(outcome.warnings, displayName(input));
    for (const { path, body } of outcome.files) {
      const state = await outputs[isCheck ? "check" : "write"]({ path, body, root, sources: [input] });
      counts.files++;
      if (state === "up to date") continue;
      counts.stale++;
      reporter.endProgress();
      if (isCheck) printLines([`${state}: ${path}`]);
      else if (!invocation.flags.has("recursive")) reporter.status(`Wrote ${path}`);
    }
    for (const path of paths) sources.set(path, input);
    counts.drawings++;
  };

  let done = 0;
  for await (const [task, outcome] of exportAll(tasks, settings, inputs)) {
    await accept(task, outcome).catch((error: unknown) => fail(task.input, causeOf(error)));
    reporter.progress(`[${++done}/${tasks.length}] ${task.input}`);
  }
  reporter.endProgress();
  for (const pictures of Object.values(skipped)) warnOfSkipped(pictures, reporter);
  if (settings.frames) {
    for (const path of leftoverFrames(tasks, sources))
      reporter.warn(["No frame has this name and place now. Delete it if it is left over."], path);
  }

  const { drawings, files, stale } = counts;
  const converted = `Converted ${countOf(drawings, "drawing")}${stale < files ? ` (${countOf(files - stale, "file")} up to date)` : ""}`;
  const checked = `Checked ${countOf(files, "file")}: ${stale > 0 ? `${stale} missing or out of date` : "up to date"}`;
  const summary = isCheck ? checked : converted;
  if (failed.length > 0) {
    const more = failed.length > MAX_FAILURES_NAMED ? " and more" : "";
    throw new Error(`${summary}; ${failed.length} failed: ${failed.slice(0, MAX_FAILURES_NAMED).join(", ")}${more}`);
  }
  if (tasks.length === 0) reporter.warn(["It holds no drawings."], invocation.operands.join(", "));
  else reporter.status(summary);
  return isCheck && stale > 0 ? FAILURE : SUCCESS;
}

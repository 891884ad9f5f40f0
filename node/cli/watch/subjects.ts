/** What a `watch` command line asks to see, and to have written. */
import { basename } from "node:path";
import { createRenderer, type RenderResult, resolveOptions } from "../../../shared-render/index.ts";
import { nodeHost } from "../../host.ts";
import type { Invocation } from "../command.ts";
import { comparing, comparisonDestination, type Versions } from "../comparison.ts";
import { exportDrawing, type Settings, type Task } from "../exports/export.ts";
import { destinationOf, settingsOf } from "../exports/settings.ts";
import { concerning } from "../failure.ts";
import type { Inputs } from "../inputs.ts";
import { Outputs } from "../output.ts";
import type { Reporter } from "../terminal.ts";
import type { Subject } from "./view.ts";

/** A browser shows an SVG or a PNG, and neither has pages. */
function forPreview(invocation: Invocation, format: string): [Invocation, string] {
  const { pages: _, paper: __, ...options } = invocation.options;
  return [{ ...invocation, options }, format === "svg" ? "svg" : "png"];
}

function isSameAsPreview({ options }: Invocation, format: string): boolean {
  return (format === "svg" || format === "png") && options.pages === undefined && options.paper === undefined;
}

export function drawingSubject(name: string, task: Task, settings: Settings, invocation: Invocation): Subject {
  const [{ options, limits }, format] = forPreview(invocation, settings.options.format);
  const resolved = resolveOptions({ ...options, format });
  const preview = (inputs: Inputs): Promise<RenderResult> =>
    concerning(task.input, async () =>
      createRenderer(nodeHost, limits).render(await inputs.open(task.input), resolved),
    );
  const writesPreview = !settings.pair && !settings.frames && isSameAsPreview(invocation, settings.options.format);
  const write = async (inputs: Inputs, shown: RenderResult): Promise<string[]> => {
    const outcome = writesPreview
      ? { files: [{ path: task.output, body: shown.body }], warnings: shown.warnings }
      : await exportDrawing(task, settings, inputs);
    if ("failure" in outcome) throw new Error(`${task.input}: ${outcome.failure}`);
    const outputs = new Outputs(invocation, inputs);
    for (const { path, body } of outcome.files)
      await outputs.write({ path, body, root: task.root, sources: [task.input] });
    return outcome.warnings;
  };
  return { name, sources: [task.input], preview, write: invocation.flags.has("output") ? write : undefined };
}

export function fileSubject(input: string, invocation: Invocation, reporter: Reporter): Subject {
  const { path, format } = destinationOf(input, invocation, reporter);
  return drawingSubject(basename(input), { input, output: path }, settingsOf(invocation, format), invocation);
}

export function diffSubject(versions: Versions, invocation: Invocation, reporter: Reporter): Subject {
  const { path, format } = comparisonDestination(versions, invocation, reporter);
  const compare = comparing(versions, invocation, format);
  const write = async (inputs: Inputs, shown: RenderResult): Promise<string[]> => {
    const { body, warnings } = isSameAsPreview(invocation, format) ? shown : await compare(inputs);
    await new Outputs(invocation, inputs).write({ path, body, sources: versions });
    return warnings;
  };
  return {
    name: versions.map((version) => basename(version)).join(" vs "),
    sources: versions,
    preview: comparing(versions, ...forPreview(invocation, format)),
    write: invocation.flags.has("output") ? write : undefined,
  };
}

import { statSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { RenderError, resolveOptions } from "../../../shared-render/index.ts";
import { walk } from "../../files/walk.ts";
import { expectOperands, type Invocation } from "../command.ts";
import { causeOf, concerning, UsageError } from "../failure.ts";
import { Inputs } from "../inputs.ts";
import { PIPE, stemOf } from "../names.ts";
import { writeOutput } from "../output.ts";
import { renderFile } from "../render-file.ts";
import type { Reporter } from "../terminal.ts";

const DRAWING = /\.excalidraw(?:\.(?:json|md|png|svg))?$/i;
/** Editors export these beside their source, with or without the scene in them. */
const PICTURE = /\.(?:png|svg)$/i;
const MOST_FAILURES_NAMED = 5;

function countOf(drawings: number): string {
  return `${drawings} ${drawings === 1 ? "drawing" : "drawings"}`;
}

/** One drawing's output may have the name of an image that a later one links to, so all are known before any write. */
async function protectAll(drawings: readonly string[], inputs: Inputs): Promise<void> {
  for (const path of drawings) {
    try {
      inputs.protect(path);
      if (/\.md$/i.test(path)) await inputs.open(path);
    } catch {
      // It fails again, and is reported, when its turn comes.
    }
  }
}

function holdsNoScene(error: unknown): boolean {
  return error instanceof Error && error.cause instanceof RenderError && error.cause.code === "not-a-scene";
}

export async function convertTree(invocation: Invocation, reporter: Reporter): Promise<void> {
  const { flags, limits } = invocation;
  const [root] = expectOperands(invocation, 1, "-r one folder");
  const outputRoot = flags.get("output") ?? root;
  if (root === PIPE || outputRoot === PIPE)
    throw new UsageError("-r works on folders, and cannot use standard input or output.");
  const options = resolveOptions(invocation.options);
  await concerning(root, () => {
    if (!statSync(root).isDirectory()) throw new Error("This is no folder. To convert one file, leave out -r.");
  });

  const failed: string[] = [];
  const fail = (path: string, message: string): void => {
    failed.push(path);
    reporter.error(message);
  };
  const drawings = [...walk(root, (folder, error) => fail(folder, `${folder}: ${causeOf(error)}`))].filter((path) =>
    DRAWING.test(path),
  );
  const inputs = new Inputs(limits);
  await protectAll(drawings, inputs);

  // By name, `a.excalidraw` comes before `a.excalidraw.md`, and that before the pictures exported from it.
  const sources = new Map<string, string>();
  for (const [index, path] of drawings.entries()) {
    reporter.progress(`[${index + 1}/${drawings.length}] ${path}`);
    const output = join(outputRoot, relative(root, dirname(path)), `${stemOf(path)}.${options.format}`);
    const rival = sources.get(output);
    if (rival !== undefined) {
      const clash = `${output} is already made from ${rival}.`;
      if (PICTURE.test(path)) reporter.warn([`Skipped: ${clash}`], path);
      else fail(path, `${path}: ${clash}`);
      continue;
    }
    try {
      const { body, warnings } = await renderFile(path, options, inputs, limits);
      reporter.warn(warnings, path);
      await writeOutput(output, body, inputs);
      sources.set(output, path);
    } catch (error) {
      if (PICTURE.test(path) && holdsNoScene(error)) reporter.warn(["Skipped: it holds no scene."], path);
      else fail(path, causeOf(error));
    }
  }
  reporter.endProgress();

  const summary = `Converted ${countOf(sources.size)}`;
  if (failed.length > 0) {
    const more = failed.length > MOST_FAILURES_NAMED ? " and more" : "";
    throw new Error(`${summary}; ${failed.length} failed: ${failed.slice(0, MOST_FAILURES_NAMED).join(", ")}${more}`);
  }
  if (drawings.length === 0) reporter.warn(["It holds no drawings."], root);
  else reporter.status(summary);
}

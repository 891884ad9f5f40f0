/** The three things that the package does. The command line calls them too. */
import {
  type DiffOptions as ComparisonOptions,
  createRenderer,
  DIFF_FORMATS,
  type DiffCounts,
  diffDocuments,
  type Format,
  type Limits,
  type RenderOptions as PictureOptions,
  quote,
  RenderError,
  type RenderResult,
  resolveOptions,
  SCENE_CONTENT_TYPE,
  type SceneDescription,
  type SceneDocument,
  serializeDocument,
} from "../shared-render/index.ts";
import { nodeHost } from "./node-host.ts";
import { type Input, openDocument, type ReadOptions, resolveLimits } from "./reading.ts";

export interface RenderOptions extends PictureOptions, ReadOptions {}

export interface DiffOptions extends Omit<RenderOptions, "format">, ComparisonOptions {
  /** Default `png`. `excalidraw` gives a file for the editor. */
  format?: Format | "excalidraw";
}

export interface DiffResult extends RenderResult, DiffCounts {}

export interface Info extends SceneDescription {
  /** What held the drawing. */
  container: SceneDocument["container"];
}

/**
 * Renders a drawing. Rejects with a `RenderError` when the input or an option is at fault.
 *
 * @example
 * const { body, warnings } = await render(await readFile("flow.excalidraw"), { format: "svg", theme: "dark" });
 * await writeFile("flow.svg", body);
 */
export async function render(input: Input, options: RenderOptions = {}): Promise<RenderResult> {
  const resolved = resolveOptions(options);
  const limits = resolveLimits(options.limits);
  return createRenderer(nodeHost, limits).render(await openDocument(input, limits, options.loadImage), resolved);
}

/**
 * Tells what a drawing holds: its elements, size, fonts, frames and images.
 *
 * @example
 * const { frames } = await info(bytes);
 * for (const { id } of frames) await render(bytes, { frame: id });
 */
export async function info(input: Input, options: ReadOptions = {}): Promise<Info> {
  const limits = resolveLimits(options.limits);
  const document = await openDocument(input, limits, options.loadImage);
  return { container: document.container, ...(await createRenderer(nodeHost, limits).describe(document)) };
}

/** Checks the options before the drawings are read, and gives the function that compares them. */
export function prepareDiff(
  options: DiffOptions,
  limits: Limits,
): (before: SceneDocument, after: SceneDocument) => Promise<DiffResult> {
  const format = options.format ?? "png";
  if (!DIFF_FORMATS.includes(format)) {
    throw new RenderError("bad-option", `The option "format" takes svg, png, pdf or excalidraw, not ${quote(format)}.`);
  }
  for (const name of ["hideUnchanged", "tags"] as const) {
    if (typeof (options[name] ?? false) === "boolean") continue;
    throw new RenderError("bad-option", `The option "${name}" takes true or false, not ${quote(options[name])}.`);
  }
  const resolved = resolveOptions({ ...options, format: format === "excalidraw" ? undefined : format });
  const renderer = createRenderer(nodeHost, limits);
  return async (before, after) => {
    const { document, ...counts } = await diffDocuments(before, after, options, renderer);
    if (format !== "excalidraw") return { ...(await renderer.render(document, resolved)), ...counts };
    const { width, height, warnings } = await renderer.describe(document);
    if (JSON.stringify(resolved) !== JSON.stringify(resolveOptions({}))) {
      warnings.push("An .excalidraw file is no picture, so the picture options have no effect.");
    }
    const body = new TextEncoder().encode(serializeDocument(document));
    return { body, contentType: SCENE_CONTENT_TYPE, width, height, warnings, ...counts };
  };
}

/**
 * Draws what changed between two versions of a drawing, and counts the changes.
 *
 * @example
 * const { body, added, removed, modified } = await diff(oldBytes, newBytes, { format: "svg" });
 */
export async function diff(before: Input, after: Input, options: DiffOptions = {}): Promise<DiffResult> {
  const limits = resolveLimits(options.limits);
  const compare = prepareDiff(options, limits);
  const open = (input: Input, name: string): Promise<SceneDocument> =>
    openDocument(input, limits, options.loadImage).catch((error: unknown) => {
      if (!(error instanceof RenderError)) throw error;
      throw new RenderError(error.code, `In the ${name} version: ${error.message}`, { cause: error });
    });
  return compare(await open(before, "old"), await open(after, "new"));
}

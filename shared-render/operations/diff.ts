import { SCENE_CONTENT_TYPE, type SceneDocument, serializeFile } from "../containers/document.ts";
import type { DiffCounts } from "../diff/changes.ts";
import { type DiffOptions, diffDocuments } from "../diff/index.ts";
import { quote, RenderError } from "../errors.ts";
import { DIFF_FORMATS, type GivenOptions, type ResolvedOptions, resolveOptions } from "../options.ts";
import type { Renderer, RenderResult } from "./renderer.ts";

/** A diff's options with every default filled in. */
export interface DiffRequest extends Required<DiffOptions> {
  /** The output is an `.excalidraw` file, and `options` have no effect. */
  isScene: boolean;
  options: ResolvedOptions;
}

export interface DiffResult extends RenderResult, DiffCounts {}

type GivenDiffOptions = GivenOptions & { readonly [name in keyof DiffOptions]?: unknown };

function switchOf(given: GivenDiffOptions, name: keyof DiffOptions, fallback: boolean): boolean {
  const value = given[name] ?? fallback;
  if (typeof value === "boolean") return value;
  throw new RenderError("bad-option", `The option "${name}" takes true or false, not ${quote(value)}.`);
}

/** Checks a diff's options, which can be done before its drawings are read. */
export function resolveDiffRequest(given: GivenDiffOptions): DiffRequest {
  const format = given.format ?? "png";
  if (!DIFF_FORMATS.some((known) => known === format)) {
    throw new RenderError("bad-option", `The option "format" takes svg, png, pdf or excalidraw, not ${quote(format)}.`);
  }
  const isScene = format === "excalidraw";
  return {
    hideUnchanged: switchOf(given, "hideUnchanged", false),
    tags: switchOf(given, "tags", true),
    isScene,
    options: resolveOptions({ ...given, format: isScene ? undefined : format }),
  };
}

async function asSceneFile(
  renderer: Renderer,
  document: SceneDocument,
  options: ResolvedOptions,
): Promise<RenderResult> {
  const { width, height, savedTheme, warnings } = await renderer.info(document);
  if (JSON.stringify(options) !== JSON.stringify(resolveOptions({}))) {
    warnings.push("An .excalidraw file is no picture, so the picture options have no effect.");
  }
  const body = new TextEncoder().encode(serializeFile(await renderer.flatten(document)));
  return { body, contentType: SCENE_CONTENT_TYPE, width, height, savedTheme, warnings };
}

/**
 * Draws what changed between two versions of a drawing, and counts the changes.
 *
 * @example await renderDiff(renderer, before, after, resolveDiffRequest({ format: "svg", hideUnchanged: true }));
 */
export async function renderDiff(
  renderer: Renderer,
  before: SceneDocument,
  after: SceneDocument,
  { isScene, options, ...comparison }: DiffRequest,
): Promise<DiffResult> {
  const frame = isScene ? undefined : options.frame;
  const { document, ...counts } = await diffDocuments(before, after, { ...comparison, frame }, renderer);
  const result = await (isScene ? asSceneFile(renderer, document, options) : renderer.render(document, options));
  return { ...result, ...counts };
}

import type { SceneDocument } from "../containers/document.ts";
import { type Description, describePicture } from "../describe/index.ts";
import { resolveOptions } from "../options.ts";
import type { Visibility } from "../visibility/index.ts";
import { drawDocument, type Job } from "./draft.ts";
import type { Renderer } from "./renderer.ts";
import { settleOptions } from "./settle-options.ts";

export interface DescribeResult extends Description {
  warnings: string[];
}

async function inspectPicture(
  renderer: Renderer,
  document: SceneDocument,
  frame: unknown,
): Promise<Job & { visibility: Visibility }> {
  const options = settleOptions(resolveOptions({ format: "svg", frame }), document);
  const { scene, ...job } = await renderer.prepare(document);
  return { ...job, visibility: (await drawDocument(document, scene, options, job)).visibility() };
}

/** Tells in words what the picture of a drawing shows. */
export async function describeDocument(
  renderer: Renderer,
  document: SceneDocument,
  frame?: unknown,
): Promise<DescribeResult> {
  const picture = await inspectPicture(renderer, document, frame);
  return { ...describePicture({ ...picture, document }, picture.warnings), warnings: picture.warnings.list() };
}

/** Whether an SVG of the drawing may hold words that a PNG would not. */
export async function hidesWords(renderer: Renderer, document: SceneDocument, frame?: unknown): Promise<boolean> {
  const { visibility } = await inspectPicture(renderer, document, frame);
  return visibility.hidesWords();
}

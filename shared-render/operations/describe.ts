import type { SceneDocument } from "../containers/document.ts";
import { type Description, describePicture } from "../describe/index.ts";
import { resolveOptions } from "../options.ts";
import { drawDocument } from "./draft.ts";
import type { Renderer } from "./renderer.ts";
import { settleOptions } from "./settle-options.ts";

export interface DescribeResult extends Description {
  warnings: string[];
}

/** Tells in words what the picture of a drawing shows. */
export async function describeDocument(
  renderer: Renderer,
  document: SceneDocument,
  frame?: unknown,
): Promise<DescribeResult> {
  const options = settleOptions(resolveOptions({ format: "svg", frame }), document);
  const { scene, ...job } = await renderer.prepare(document);
  const { visibility } = await drawDocument(document, scene, options, job);
  const description = describePicture({ ...job, document, visibility: visibility() }, job.warnings);
  return { ...description, warnings: job.warnings.list() };
}

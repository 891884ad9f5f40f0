import type { SceneDocument } from "../containers/document.ts";
import { type Description, describePicture } from "../describe/index.ts";
import { drawScene } from "../draw/index.ts";
import { resolveOptions } from "../options.ts";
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
  const { scene, ...tools } = await renderer.prepare(document);
  const { pictures, shown } = drawScene(scene, options, tools);
  const description = describePicture({ ...tools, document, picture: pictures[0], shown: shown() }, tools.warnings);
  return { ...description, warnings: tools.warnings.list() };
}

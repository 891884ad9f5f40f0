import { createRenderer, type Limits, type RenderResult, type ResolvedOptions } from "../../shared-render/index.ts";
import { nodeHost } from "../host.ts";
import { concerning } from "./failure.ts";
import type { Inputs } from "./inputs.ts";
import { displayName } from "./names.ts";

export function renderFile(
  path: string,
  options: ResolvedOptions,
  inputs: Inputs,
  limits: Limits,
): Promise<RenderResult> {
  return concerning(displayName(path), async () => {
    const document = await inputs.open(path);
    return createRenderer(nodeHost, limits).render(document, options);
  });
}

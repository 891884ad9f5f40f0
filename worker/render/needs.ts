import type { Needs } from "../../shared-render/index.ts";
import { inlineSource } from "../sources/source.ts";
import { jsonOf } from "./artifact.ts";
import type { Artifacts } from "./artifacts.ts";

/** Unpacking a drawing is as costly as a small render, so it runs where renders do. */
export async function findNeeds(
  artifacts: Artifacts,
  drawing: Uint8Array,
  isPrivate: boolean,
  inputBytes: number,
): Promise<Needs> {
  const source = { ...(await inlineSource(drawing)), isPrivate };
  return jsonOf((await artifacts.compute({ sources: [source], work: { kind: "needs", inputBytes } })).body);
}

import type { RenderResult } from "../../shared-render/index.ts";
import { fitWarnings } from "../header-values.ts";
import type { Entry } from "../storage/edge-cache.ts";

export interface ArtifactDetails {
  contentType: string;
  width?: number;
  height?: number;
  warnings: string[];
  /** Further response headers. */
  headers?: Record<string, string>;
}

/** A finished output. */
export type Artifact = Entry<ArtifactDetails>;

export function toArtifact(
  { body, contentType, width, height, warnings, savedTheme }: RenderResult,
  headers?: Record<string, string>,
): Artifact {
  return {
    body,
    details: {
      contentType,
      width,
      height,
      warnings: fitWarnings(warnings),
      headers: { ...headers, "X-Saved-Theme": savedTheme },
    },
  };
}

export function jsonArtifact(value: unknown): Artifact {
  return {
    body: new TextEncoder().encode(JSON.stringify(value)),
    details: { contentType: "application/json", warnings: [] },
  };
}

export function jsonOf<Value>(body: Uint8Array): Value {
  return JSON.parse(new TextDecoder().decode(body));
}

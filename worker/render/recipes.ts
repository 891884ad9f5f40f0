import {
  type DiffRequest,
  type Renderer,
  type RenderResult,
  type ResolvedOptions,
  renderDiff,
  type SceneDocument,
} from "../../shared-render/index.ts";
import { fitWarnings } from "../header-values.ts";
import type { Source } from "../sources/source.ts";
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

/** How to make an output, and what it depends on. */
export interface Recipe {
  sources: Source[];
  /** With the sources' content, all that decides the output. JSON in a fixed order. */
  variant: unknown;
  /** Gets a document for each source. Runs only when nothing is cached. */
  make(renderer: Renderer, documents: SceneDocument[]): Promise<Artifact>;
}

export function toArtifact(
  { body, contentType, width, height, warnings }: RenderResult,
  headers?: Record<string, string>,
): Artifact {
  return { body, details: { contentType, width, height, warnings: fitWarnings(warnings), headers } };
}

export function renderRecipe(source: Source, options: ResolvedOptions): Recipe {
  return {
    sources: [source],
    variant: options,
    make: async (renderer, [document]) => toArtifact(await renderer.render(document, options)),
  };
}

export function diffRecipe(older: Source, newer: Source, request: DiffRequest): Recipe {
  return {
    sources: [older, newer],
    variant: ["diff", request],
    async make(renderer, [before, after]) {
      const result = await renderDiff(renderer, before, after, request);
      const counts = (["added", "removed", "modified", "unchanged"] as const).map(
        (status) => `${status}=${result[status]}`,
      );
      return toArtifact(result, { "X-Diff": counts.join(", ") });
    },
  };
}

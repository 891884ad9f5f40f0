import {
  type DiffOptions,
  diffDocuments,
  type ResolvedOptions,
  SCENE_CONTENT_TYPE,
  type SceneDocument,
  serializeDocument,
} from "../../shared-render/index.ts";
import type { Services } from "../services.ts";
import type { Source } from "../sources/source.ts";
import { type Artifact, type Recipe, renderArtifact } from "./artifact.ts";
import { fitWarnings } from "./warnings.ts";

export interface DiffRequest extends Required<DiffOptions> {
  /** Absent for an `.excalidraw` file. */
  options?: ResolvedOptions;
}

function sceneArtifact(document: SceneDocument): Artifact {
  const body = new TextEncoder().encode(serializeDocument(document));
  return { body, details: { contentType: SCENE_CONTENT_TYPE, warnings: fitWarnings(document.warnings) } };
}

export function diffRecipe(services: Services, older: Source, newer: Source, request: DiffRequest): Recipe {
  const { hideUnchanged, tags, options } = request;
  return {
    sources: [older, newer],
    variant: ["diff", hideUnchanged, tags, options],
    async make([before, after]) {
      const { renderer } = services;
      const { document, ...counts } = await diffDocuments(before, after, request, renderer);
      const { body, details } = options ? await renderArtifact(services, document, options) : sceneArtifact(document);
      const summary = Object.entries(counts).map(([status, count]) => `${status}=${count}`);
      return { body, details: { ...details, headers: { "X-Diff": summary.join(", ") } } };
    },
  };
}

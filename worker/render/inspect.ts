/** The work behind `/lint`, `/describe` and the MCP tools. Each kind gives plain JSON. */
import { Buffer } from "node:buffer";
import {
  afterLint,
  type DescribeResult,
  type DiffCounts,
  describeDocument,
  diffDocuments,
  type LintResult,
  lintDocument,
  type PreviewOptions,
  type Renderer,
  type RuleName,
  renderPreview,
  type SceneDocument,
  unreportedWarnings,
  withFindings,
} from "../../shared-render/index.ts";

export type InspectWork =
  | { kind: "lint"; ignore: RuleName[] }
  | { kind: "describe"; frame: string | undefined }
  | { kind: "preview"; ignore: RuleName[]; marks: boolean; view: PreviewOptions }
  | { kind: "diff-preview"; hideUnchanged: boolean; view: PreviewOptions };

export interface Preview {
  /** In base64. */
  png: string;
  width: number;
  height: number;
  warnings: string[];
}

export interface InspectResults {
  lint: LintResult;
  describe: DescribeResult;
  preview: Preview & LintResult;
  "diff-preview": Preview & DiffCounts;
}

async function previewOf(renderer: Renderer, document: SceneDocument, view: PreviewOptions): Promise<Preview> {
  const { body, width, height, warnings } = await renderPreview(renderer, document, view);
  return { png: Buffer.from(body).toString("base64"), width, height, warnings };
}

/** A diff has two documents, the old one first. */
export async function inspect(
  renderer: Renderer,
  [document, newer]: SceneDocument[],
  work: InspectWork,
): Promise<InspectResults[InspectWork["kind"]]> {
  switch (work.kind) {
    case "lint":
      return lintDocument(renderer, document, work.ignore);
    case "describe":
      return describeDocument(renderer, document, work.frame);
    case "preview": {
      const { findings, warnings } = await lintDocument(renderer, document, work.ignore);
      const shown = work.marks ? await withFindings(renderer, document, findings, work.view) : document;
      const preview = await previewOf(afterLint(renderer), shown, work.view);
      return {
        ...preview,
        findings,
        warnings: [...warnings, ...unreportedWarnings(preview.warnings, { findings, warnings })],
      };
    }
    case "diff-preview": {
      const options = { hideUnchanged: work.hideUnchanged, frame: work.view.frame };
      const { document: changes, ...counts } = await diffDocuments(document, newer, options, renderer);
      return { ...counts, ...(await previewOf(renderer, changes, work.view)) };
    }
  }
}

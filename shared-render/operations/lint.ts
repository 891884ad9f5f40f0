import type { SceneDocument } from "../containers/document.ts";
import type { Finding } from "../lint/index.ts";
import { RULE_NAMES, resolveRules } from "../lint/names.ts";
import type { Renderer } from "./renderer.ts";

export interface LintResult {
  /** Errors come first. */
  findings: Finding[];
  /** What was substituted in reading the drawing, or was not checked. */
  warnings: string[];
}

/** Finds what would make a person redo a drawing. */
export async function lintDocument(renderer: Renderer, document: SceneDocument, ignore?: unknown): Promise<LintResult> {
  const ignored = resolveRules(ignore);
  const rules = RULE_NAMES.filter((rule) => !ignored.includes(rule));
  const [{ findFaults }, { Inspection }] = await Promise.all([
    import("../lint/index.ts"),
    import("../lint/inspection.ts"),
  ]);
  const { scene, typesetter, warnings } = await renderer.prepare(document);
  const findings = findFaults(new Inspection(document, scene, typesetter), rules, warnings);
  return { findings, warnings: unreportedWarnings(warnings.list(), { findings, warnings: [] }) };
}

/** Those of a render's warnings that a result does not hold already, as a warning or as a finding. */
export function unreportedWarnings(warnings: readonly string[], result: LintResult): string[] {
  const told = new Set([...result.warnings, ...result.findings.map(({ message }) => message)]);
  return warnings.filter((warning) => !told.has(warning));
}

/** The drawing with its findings marked on it, to be rendered like any other. The marks are sized for the view. */
export async function withFindings(
  renderer: Renderer,
  document: SceneDocument,
  findings: readonly Finding[],
  view: { frame?: string; elements?: readonly string[] } = {},
): Promise<SceneDocument> {
  const isCloseUp = view.frame !== undefined || Boolean(view.elements?.length);
  return (await import("./mark-findings.ts")).markFindings(document, findings, renderer, isCloseUp);
}

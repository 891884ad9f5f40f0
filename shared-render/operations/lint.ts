import type { SceneDocument } from "../containers/document.ts";
import type { Finding } from "../lint/index.ts";
import { RULE_NAMES, resolveRules } from "../lint/names.ts";
import { resolveOptions } from "../options.ts";
import { draftOf } from "./draft.ts";
import { finishDraft, type Renderer } from "./renderer.ts";
import { settleOptions } from "./settle-options.ts";

export interface LintResult {
  /** Errors come first. */
  findings: Finding[];
  /** What was substituted in reading the drawing, or was not checked. */
  warnings: string[];
}

/** Finds what would make a person redo a drawing. `padding` is that of the picture, if it is not the usual one. */
export async function lintDocument(
  renderer: Renderer,
  document: SceneDocument,
  ignore?: unknown,
  padding?: number,
): Promise<LintResult> {
  const ignored = resolveRules(ignore);
  const rules = RULE_NAMES.filter((rule) => !ignored.includes(rule));
  const [{ findFaults }, { Inspection }] = await Promise.all([
    import("../lint/index.ts"),
    import("../lint/inspection.ts"),
  ]);
  const { scene, warnings, ...tools } = await renderer.prepare(document);
  const options = settleOptions(resolveOptions({ padding }), document);
  const findings = findFaults(new Inspection(document, scene, tools, options.padding), rules, warnings);
  for (const { message } of findings) warnings.withdraw(message);
  return { findings, warnings: warnings.list() };
}

/** For drawing what was linted. Lint has told of what reading the drawing warns of, so that is not counted again. */
export function afterLint(renderer: Renderer): Renderer {
  const prepare: Renderer["prepare"] = async (document) => {
    const prepared = await renderer.prepare(document);
    prepared.warnings.takeAll();
    for (const warning of document.warnings) prepared.warnings.add(warning);
    return prepared;
  };
  const draft: Renderer["draft"] = async (document, options) => {
    const { scene, ...job } = await prepare(document);
    return draftOf(document, scene, options, job);
  };
  return {
    ...renderer,
    prepare,
    draft,
    render: async (document, options) => finishDraft(await draft(document, options)),
  };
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

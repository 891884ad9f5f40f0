/** A vault's preamble defines commands for all its formulas. Each formula carries it, so that no render keeps it. */
import { isLive, isObject, type SceneDocument } from "./document.ts";
import { type FormulaInset, fileHolding, formula, insetOf, type NoteInset } from "./inset.ts";

/** An escaped sign, a comment, or the spaces that start a line. */
const IDLE = /(\\.)|%.*|^\s+/gm;

/** Without what would only use up its limit. */
export function compactPreamble(source: string): string {
  return source.replace(IDLE, "$1");
}

/** By file id. A formula may be in its element alone. */
function insetsWithFormulas({ elements, files }: SceneDocument): Map<string, FormulaInset | NoteInset> {
  const insets = new Map<string, FormulaInset | NoteInset>();
  for (const element of elements) {
    if (!isLive(element) || typeof element.fileId !== "string" || element.fileId === "__proto__") continue;
    const { fileId, customData } = element;
    const latex = !files[fileId] && isObject(customData) && customData.latex;
    const inset = typeof latex === "string" ? formula(latex) : insetOf(files[fileId]);
    if (inset?.kind === "formula" || (inset?.kind === "note" && inset.formulas.length > 0)) insets.set(fileId, inset);
  }
  return insets;
}

export function hasFormulas(document: SceneDocument): boolean {
  return insetsWithFormulas(document).size > 0;
}

/** Changes `document`. */
export function applyPreamble(document: SceneDocument, preamble: string): void {
  for (const [fileId, inset] of insetsWithFormulas(document))
    document.files[fileId] = fileHolding({ ...inset, preamble });
}

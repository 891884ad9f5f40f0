/** Finds what would make a person redo a drawing. Each rule is a file in `rules/`. */
import { type Box, heightOf, isFiniteBox, widthOf } from "../geometry/box.ts";
import type { Warnings } from "../warnings.ts";
import { Causes } from "./causes.ts";
import type { Fault, Severity } from "./fault.ts";
import type { Inspection } from "./inspection.ts";
import type { RuleName } from "./names.ts";
import { arrowDetached } from "./rules/arrow-detached.ts";
import { arrowLoose } from "./rules/arrow-loose.ts";
import { arrowThroughShape } from "./rules/arrow-through-shape.ts";
import { cutOff } from "./rules/cut-off.ts";
import { deadReference } from "./rules/dead-reference.ts";
import { duplicateId } from "./rules/duplicate-id.ts";
import { editorDrops } from "./rules/editor-drops.ts";
import { editorRefuses } from "./rules/editor-refuses.ts";
import { lowContrast } from "./rules/low-contrast.ts";
import { shapeOverlap } from "./rules/shape-overlap.ts";
import { smallText } from "./rules/small-text.ts";
import { strayElement } from "./rules/stray-element.ts";
import { textCrossed } from "./rules/text-crossed.ts";
import { textHidden } from "./rules/text-hidden.ts";
import { textOverflow } from "./rules/text-overflow.ts";
import { textOverlap } from "./rules/text-overlap.ts";
import { unusableElement } from "./rules/unusable-element.ts";
import { wordBroken } from "./rules/word-broken.ts";

/** Causes come before their effects. The rules are generators, so that each stops when enough has been found. */
const RULES: Record<RuleName, (inspection: Inspection) => Generator<Fault>> = {
  "shape-overlap": shapeOverlap,
  "arrow-detached": arrowDetached,
  "arrow-loose": arrowLoose,
  "arrow-through-shape": arrowThroughShape,
  "text-hidden": textHidden,
  "text-overflow": textOverflow,
  "text-overlap": textOverlap,
  "text-crossed": textCrossed,
  "word-broken": wordBroken,
  "cut-off": cutOff,
  "dead-reference": deadReference,
  "duplicate-id": duplicateId,
  "unusable-element": unusableElement,
  "low-contrast": lowContrast,
  "small-text": smallText,
  "stray-element": strayElement,
  "editor-drops": editorDrops,
  "editor-refuses": editorRefuses,
};

export interface Finding {
  rule: RuleName;
  severity: Severity;
  /** Says what is wrong, with the numbers that mend it. */
  message: string;
  /** Up to 50 ids. `#3` is the third element of the file, if that has none. */
  elements: string[];
  /** Where it is, in the drawing's coordinates. All zero for what has no place. */
  box: { x: number; y: number; width: number; height: number };
}

/** For each rule and severity. */
const MAX_FINDINGS = 100;
const MAX_IDS = 50;
const CROWDED = "Too many elements lie on top of each other, so";

function placeOf(box: Box): Finding["box"] {
  if (!isFiniteBox(box)) return { x: 0, y: 0, width: 0, height: 0 };
  const [x, y, width, height] = [box.left, box.top, widthOf(box), heightOf(box)].map((side) => Math.round(side) + 0);
  return { x, y, width, height };
}

function faultsOf(rule: RuleName, inspection: Inspection, causes: Causes, warnings: Warnings): Fault[] {
  const faults: Fault[] = [];
  const counts = { error: 0, warning: 0 };
  inspection.renewAllowance();
  for (const fault of RULES[rule](inspection)) {
    // Once the allowance is spent, searches find no neighbours, which a rule could mistake for a fault.
    if (inspection.allowance.left < 0) break;
    if (causes.absorbs(fault, rule)) continue;
    const { severity } = fault;
    if (++counts[severity] <= MAX_FINDINGS) faults.push(fault);
    else warnings.add(`Only the first ${MAX_FINDINGS} ${severity}s of the rule "${rule}" are listed.`);
    if (counts.error > MAX_FINDINGS) break;
  }
  if (inspection.allowance.left < 0) {
    warnings.add(`${CROWDED} the rule "${rule}" did not check them all.`);
  }
  return faults;
}

/** Errors come first. */
export function findFaults(inspection: Inspection, rules: readonly RuleName[], warnings: Warnings): Finding[] {
  if (inspection.allowance.left < 0) warnings.add(`${CROWDED} what lies in what is not fully known.`);
  const causes = new Causes(inspection);
  return (Object.keys(RULES) as RuleName[])
    .filter((rule) => rules.includes(rule))
    .flatMap((rule) => faultsOf(rule, inspection, causes, warnings).map((fault) => ({ rule, fault })))
    .map(({ rule, fault }) => ({
      rule,
      severity: fault.severity,
      message: causes.messageOf(fault),
      elements: [...new Set(fault.elements)].slice(0, MAX_IDS),
      box: placeOf(fault.box),
    }))
    .sort((a, b) => Number(b.severity === "error") - Number(a.severity === "error"));
}

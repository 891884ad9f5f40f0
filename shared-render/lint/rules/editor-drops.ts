/** Shorthand in what claims to be a file for the editor. It is drawn here, but the editor loses it on opening. */
import { append } from "../../lists.ts";
import { isLinear, type SceneElement } from "../../read/scene.ts";
import type { Fault } from "../fault.ts";
import type { Inspection } from "../inspection.ts";
import { boxOfListed, type Listed, recordsOf } from "../records.ts";

export const HOW_TO_COMPLETE = "`excaledge complete` writes it out in full.";

function lossOf(element: SceneElement, listed: ReadonlySet<unknown>): string | undefined {
  const { record, label } = element;
  if (
    !isLinear(element) &&
    element.type !== "freedraw" &&
    element.type !== "stickynote" &&
    !record.width &&
    !record.height
  ) {
    return 'the size of elements that have no "width" and "height"';
  }
  if (element.type === "text" && typeof record.fontFamily === "string") return "fonts that are given by name";
  if (label && !listed.has(label.record)) return 'the "label" or "text" of shapes and arrows';
  if (isLinear(element) && (record.start || record.end)) return 'the "start" and "end" of arrows';
  return undefined;
}

export function* editorDrops(inspection: Inspection): Generator<Fault> {
  if (inspection.document.declaredType !== "excalidraw") return;
  const listed = new Set(inspection.document.elements);
  const losses = new Map<string, Listed[]>();
  for (const each of recordsOf(inspection)) {
    const loss = each.element && lossOf(each.element, listed);
    if (loss) append(losses, loss, each);
  }
  for (const [loss, lost] of losses) {
    yield {
      severity: "warning",
      message: `Excalidraw's editor drops ${loss}, of which this file has ${lost.length}. ${HOW_TO_COMPLETE}`,
      elements: lost.map(({ id }) => id),
      box: boxOfListed(lost[0]),
    };
  }
}

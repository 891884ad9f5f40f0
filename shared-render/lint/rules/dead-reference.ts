/** A reference to an element or an image that the file does not hold. */
import { isObject, type JsonObject } from "../../containers/document.ts";
import { quote } from "../../errors.ts";
import { toId, toList } from "../../read/fields.ts";
import { endId, inlineEnd } from "../../read/shorthand.ts";
import { ENDS } from "../../survey/index.ts";
import type { Fault, Severity } from "../fault.ts";
import type { Inspection } from "../inspection.ts";
import { boxOfListed, recordsOf } from "../records.ts";

type Reference = [field: string, id: string | undefined, severity: Severity];

/** The editor's ids are 21 random letters, digits and dashes. Programs choose words. */
function isEditorId(id: string): boolean {
  return /[\w-]{20}$/.test(id) && /[A-Z]/.test(id) && !/[a-z]{12}/.test(id);
}

function referencesOf(record: JsonObject): Reference[] {
  return [
    ...ENDS.map((end): Reference => [record[end] ? end : `${end}Binding`, endId(record, end), "error"]),
    ["containerId", toId(record.containerId), "error"],
    ["frameId", toId(record.frameId), "warning"],
    ...toList(record.children).map((id): Reference => ["children", toId(id), "error"]),
    // The editor itself leaves the arrows that were deleted in this list, so only a lost label counts.
    ...toList(record.boundElements)
      .filter(isObject)
      .filter(({ type }) => type === "text" || record.updated === undefined)
      .map(({ id }): Reference => ["boundElements", toId(id), "warning"]),
  ];
}

export function* deadReference(inspection: Inspection): Generator<Fault> {
  const { files, linkedFiles } = inspection.document;
  const records = recordsOf(inspection);
  const described = records.flatMap(({ record }) => ENDS.map((end) => toId(inlineEnd(record, end)?.id)));
  const ids = new Set([...records.map(({ id }) => id), ...described]);
  const linked = new Set(linkedFiles.map(({ fileId }) => fileId));
  for (const each of records) {
    const { record, id, element } = each;
    // Many elements may name one lost frame, and images go missing together. Each is one cause.
    const faultOf = (severity: Severity, complaint: string, cause: string = complaint): Fault => ({
      severity: inspection.isByHand ? "warning" : severity,
      message: `The ${element ? inspection.name(element) : `element ${quote(id)}`} ${complaint}.`,
      elements: [id],
      box: boxOfListed(each),
      parts: element ? [{ element }] : [],
      cause,
    });
    for (const [field, target, severity] of referencesOf(record)) {
      if (target === undefined || ids.has(target)) continue;
      // Copying part of a drawing in the editor leaves such references, and they do no harm.
      if (inspection.isByHand && isEditorId(target)) continue;
      yield faultOf(severity, `names ${quote(target)} in "${field}", but no element has that id`);
    }
    if (element?.type === "image" && !Object.hasOwn(files, element.fileId) && !linked.has(element.fileId)) {
      yield faultOf("error", `shows the file ${quote(element.fileId)}, which is not in "files"`, "files");
    }
  }
}

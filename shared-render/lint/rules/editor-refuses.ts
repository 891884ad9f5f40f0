/** A file that is read here, but that the editor will not open. A bare list is shorthand, and does not claim to be one. */
import { NOWHERE } from "../../geometry/box.ts";
import type { Fault } from "../fault.ts";
import type { Inspection } from "../inspection.ts";
import { boxOfListed, type Listed, recordsOf } from "../records.ts";
import { HOW_TO_COMPLETE } from "./editor-drops.ts";

function refusal(cause: string, culprits: readonly Listed[] = []): Fault {
  const box = culprits.length > 0 ? boxOfListed(culprits[0]) : NOWHERE;
  return { severity: "warning", message: `${cause} ${HOW_TO_COMPLETE}`, elements: culprits.map(({ id }) => id), box };
}

export function* editorRefuses(inspection: Inspection): Generator<Fault> {
  const { container, declaredType, syntaxWarning } = inspection.document;
  if (container !== "json" || declaredType === undefined) return;
  if (declaredType !== "excalidraw") {
    yield refusal('Excalidraw opens a file only if it has "type": "excalidraw".');
    return;
  }
  if (syntaxWarning) yield refusal(syntaxWarning);
  const pointless = recordsOf(inspection).filter(
    ({ record }) => (record.type === "arrow" || record.type === "line") && !Array.isArray(record.points),
  );
  if (pointless.length > 0)
    yield refusal('Excalidraw opens no file in which a line or an arrow lacks "points".', pointless);
}

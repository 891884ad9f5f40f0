/** A file that is read here, but that the editor will not open. A bare list is shorthand, and does not claim to be one. */
import { NOWHERE } from "../../geometry/box.ts";
import type { Fault } from "../fault.ts";
import type { Inspection } from "../inspection.ts";
import { HOW_TO_COMPLETE } from "./editor-drops.ts";

export function* editorRefuses({ document, warnings }: Inspection): Generator<Fault> {
  const { container, declaredType } = document;
  if (container !== "json" || declaredType === undefined) return;
  const causes = warnings.filter((warning) => warning.endsWith("Excalidraw will not open it."));
  if (declaredType !== "excalidraw") causes.push('Excalidraw opens a file only if it has "type": "excalidraw".');
  for (const cause of causes) {
    yield { severity: "warning", message: `${cause} ${HOW_TO_COMPLETE}`, elements: [], box: NOWHERE };
  }
}

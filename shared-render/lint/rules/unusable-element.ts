/** An element that is left out of the picture, or that has a value which had to be replaced. Reading warned of it. */
import type { Fault } from "../fault.ts";
import type { Inspection } from "../inspection.ts";
import { boxOfListed, recordsOf } from "../records.ts";

export function* unusableElement(inspection: Inspection): Generator<Fault> {
  const records = new Map(recordsOf(inspection).map((each) => [each.position, each]));
  for (const { position, kind, message } of inspection.scene.complaints) {
    const listed = records.get(position);
    const severity = kind === "left-out" ? "error" : "warning";
    if (listed) yield { severity, message, elements: [listed.id], box: boxOfListed(listed) };
  }
}

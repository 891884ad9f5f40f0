/** An element that is left out of the picture, or that has a value which had to be replaced. Reading warned of it. */
import { quote } from "../../errors.ts";
import type { Fault } from "../fault.ts";
import type { Inspection } from "../inspection.ts";
import { boxOfListed, recordsOf } from "../records.ts";

/** As `Fields.warn` words it. */
const COMPLAINT = /^Element (".*?"|\d+) (is left out|has an unusable|has points that)/;

export function* unusableElement(inspection: Inspection): Generator<Fault> {
  const subjectOf = (id: string): string => (/^#\d+$/.test(id) ? id.slice(1) : quote(id));
  const records = new Map(recordsOf(inspection).map((each) => [subjectOf(each.id), each]));
  for (const message of inspection.warnings) {
    const [, subject, complaint] = COMPLAINT.exec(message) ?? [];
    const listed = records.get(subject);
    if (!listed) continue;
    const severity = complaint === "is left out" ? "error" : "warning";
    yield { severity, message, elements: [listed.id], box: boxOfListed(listed) };
  }
}

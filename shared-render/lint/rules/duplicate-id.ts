/** Elements that share an id. Every reference to it means the first. */
import { quote } from "../../errors.ts";
import type { Fault } from "../fault.ts";
import type { Inspection } from "../inspection.ts";
import { boxOfListed, type Listed, recordsOf } from "../records.ts";

export function* duplicateId(inspection: Inspection): Generator<Fault> {
  const firsts = new Map<string, Listed>();
  for (const each of recordsOf(inspection)) {
    const first = firsts.get(each.id);
    if (!first) {
      firsts.set(each.id, each);
      continue;
    }
    const [one, other] = [first, each].map(({ element }) => element?.type ?? "element");
    yield {
      severity: "error",
      message: `The id ${quote(each.id)} of this ${other} is taken by an earlier ${one}; give it another.`,
      elements: [each.id],
      box: boxOfListed(each),
    };
  }
}

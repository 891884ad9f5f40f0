/** An arrow that ends far from the element that it is bound to. The editor moves it there at the first touch. */

import { isObject } from "../../containers/document.ts";
import { around, union } from "../../geometry/box.ts";
import { toNumber } from "../../read/fields.ts";
import { deepestIn, gapTo } from "../../survey/body.ts";
import { ARROW_REACH, pointedAt, TOUCH } from "../../survey/ends.ts";
import { ENDS } from "../../survey/index.ts";
import { at, type Fault, px } from "../fault.ts";
import type { Inspection } from "../inspection.ts";

const ERROR_THRESHOLD = 64;
/** Beyond the gap that the binding itself asks for. */
const SLACK = 8;

export function* arrowDetached(inspection: Inspection): Generator<Fault> {
  for (const line of inspection.strokes) {
    for (const [index, end] of ENDS.entries()) {
      const target = inspection.boundTo(line, end);
      if (!target) continue;
      const binding = line.element.record[`${end}Binding`];
      const wanted = Math.min(toNumber(isObject(binding) && binding.gap) ?? 0, ERROR_THRESHOLD);
      const tip = line.ends[index];
      const gap = gapTo(target, tip);
      if (gap <= Math.max(ARROW_REACH, wanted + SLACK)) continue;
      // The messages of a sequence diagram end on a lifeline, and are bound to its head.
      const isBelow = Math.abs(tip[0] - target.center[0]) < ARROW_REACH / 2;
      if (isBelow && inspection.meetsLine(line, tip, ({ width, endArrowhead }) => width < SLACK && !endArrowhead))
        continue;
      // A person may have led it to something else, and the old binding does not show.
      const isLedOn = inspection.isByHand && pointedAt(inspection, line, index, ARROW_REACH);
      const verb = deepestIn(target, line.course).depth > TOUCH ? "beyond" : "from";
      yield {
        severity: gap > ERROR_THRESHOLD && !isLedOn ? "error" : "warning",
        message: `The ${end} of ${inspection.name(line.element)}, at ${at(tip)}, is ${px(gap)} ${verb} ${inspection.name(target.element)}, which it is bound to and whose middle is at ${at(target.center)}. An arrow without points, width and height finds its own way.`,
        elements: inspection.idsOf(line, target),
        box: around(tip, ARROW_REACH / 2),
        parts: [line, target],
        scope: union(target.box, around(tip, TOUCH)),
      };
    }
  }
}

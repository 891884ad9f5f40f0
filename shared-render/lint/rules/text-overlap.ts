/** Text on top of text. */
import { centerOf, grow, intersection, union } from "../../geometry/box.ts";
import { distance } from "../../geometry/matrix.ts";
import { isFrame } from "../../read/scene.ts";
import { type Body, overlapOf } from "../../survey/body.ts";
import { type Fault, px } from "../fault.ts";
import { areGrouped, type InkedText, type Inspection, OUTLINE_COST } from "../inspection.ts";

/** In em of the smaller text. */
const NOTICEABLE = 0.2;
const ASCENDER_REACH = 0.2;
const SHADOW_OFFSET = 0.3;
const CLEARANCE = 8;

function collide(a: InkedText, b: InkedText, em: number): boolean {
  const isShadow = a.writing.element.text === b.writing.element.text;
  if (isShadow && distance(centerOf(a.box), centerOf(b.box)) < SHADOW_OFFSET * em) return false;
  // With its ascenders and descenders, which a line between two others runs into.
  const tall = (line: Body): Body => ({
    ...line,
    halfHeight: line.halfHeight + ASCENDER_REACH * em,
    box: grow(line.box, ASCENDER_REACH * em),
  });
  return a.lines.map(tall).some((line) => b.lines.some((other) => overlapOf(line, other) > NOTICEABLE * em));
}

export function* textOverlap(inspection: Inspection): Generator<Fault> {
  for (const upper of inspection.lettering) {
    for (const lower of inspection.letteringNear(upper.box)) {
      const [over, under] = [upper.writing, lower.writing];
      if (under.order >= over.order) continue;
      inspection.allowance.left -= 2 * OUTLINE_COST * upper.lines.length * lower.lines.length;
      if (inspection.allowance.left < 0) return;
      if (!collide(upper, lower, Math.min(over.element.fontSize, under.element.fontSize))) continue;
      const shared = intersection(upper.box, lower.box);
      if (inspection.isCovered(centerOf(shared), under.order, over.order)) continue;
      if (inspection.isByHand && areGrouped(over.element, under.element)) continue;
      const [across, down] = [
        Math.min(upper.box.right - lower.box.left, lower.box.right - upper.box.left),
        Math.min(upper.box.bottom - lower.box.top, lower.box.bottom - upper.box.top),
      ].map((depth) => px(depth + CLEARANCE));
      const zoneLabel = [over, under].find((text) => inspection.isZoneLabel(text));
      const advice = zoneLabel
        ? inspection.zoneAdvice(zoneLabel)
        : `move them ${across} apart sideways, or ${down} up or down`;
      yield {
        severity:
          inspection.isByHand && [over, under].some(({ owner }) => owner && isFrame(owner)) ? "warning" : "error",
        message: `The ${inspection.name(over.element)} lies on the ${inspection.name(under.element)}; ${advice}.`,
        elements: inspection.idsOf(over, under),
        box: union(upper.box, lower.box),
        parts: [over, under],
      };
    }
  }
}

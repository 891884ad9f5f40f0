/** Text under a filled shape that is painted after it. */
import { deepestIn, gapTo, pointOf, reachOutOf } from "../../survey/body.ts";
import { isOpaque } from "../../survey/ink.ts";
import type { Fault } from "../fault.ts";
import { areGrouped, type Inspection } from "../inspection.ts";
import { areInPile } from "./shape-overlap.ts";

export function* textHidden(inspection: Inspection): Generator<Fault> {
  for (const { writing, lines, box } of inspection.lettering) {
    const { element, owner } = writing;
    const near = inspection.shapesNear(box, lines.length);
    const midlines = lines.map((line) => [pointOf(line, -line.halfWidth, 0), pointOf(line, line.halfWidth, 0)]);
    const cover = near.find(
      (shape) =>
        shape.order > writing.order &&
        isOpaque(shape) &&
        lines.some(
          ({ center }, row) => gapTo(shape, center) < 0 || deepestIn(shape, midlines[row]).depth > element.fontSize / 2,
        ),
    );
    if (!cover || (inspection.isByHand && areGrouped(element, cover.element))) continue;
    const under = near.filter((shape) => shape.order <= writing.order);
    const card = inspection.holderOf(writing, under);
    if (card && areInPile(card, cover, inspection)) continue;
    const isLostLabel = owner !== undefined && lines.every((line) => reachOutOf(cover, line) <= 0);
    const advice = inspection.isZoneLabel(writing)
      ? inspection.zoneAdvice(writing)
      : `list ${owner ? inspection.name(owner, writing) : "the text"} after that shape, or move it`;
    yield {
      severity: inspection.isByHand && !isLostLabel ? "warning" : "error",
      message: `The ${inspection.name(element)} is hidden under ${inspection.name(cover.element, writing)}; ${advice}.`,
      elements: inspection.idsOf(writing, cover),
      box,
      parts: [writing, cover],
    };
  }
}

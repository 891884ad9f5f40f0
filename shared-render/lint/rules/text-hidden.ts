/** Text under a filled shape that is painted after it. */
import { gapTo } from "../../survey/body.ts";
import { isOpaque } from "../../survey/ink.ts";
import type { Fault } from "../fault.ts";
import { areGrouped, type Inspection } from "../inspection.ts";
import { areInPile } from "./shape-overlap.ts";

export function* textHidden(inspection: Inspection): Generator<Fault> {
  for (const { writing, lines, box } of inspection.inked) {
    const near = inspection.shapesNear(box, lines.length);
    const cover = near.find(
      (shape) => shape.order > writing.order && isOpaque(shape) && lines.some(({ center }) => gapTo(shape, center) < 0),
    );
    if (!cover) continue;
    const { element, owner } = writing;
    if (inspection.isByHand && areGrouped(element, cover.element)) continue;
    const under = near.filter((shape) => shape.order <= writing.order);
    const card = inspection.holderOf(writing, under);
    if (card && areInPile(card, cover, inspection)) continue;
    yield {
      severity: inspection.isByHand ? "warning" : "error",
      message: `The ${inspection.name(element)} is hidden under ${inspection.name(cover.element, writing)}; list ${owner ? inspection.name(owner, writing) : "the text"} after that shape, or move it.`,
      elements: inspection.idsOf(writing, cover),
      box,
    };
  }
}

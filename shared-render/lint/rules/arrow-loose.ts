/** An arrow whose head points at nothing. */
import { boxOf } from "../../draw/footprint.ts";
import { lowest, neighboursAmong } from "../../geometry/neighbours.ts";
import { gapTo } from "../../survey/body.ts";
import { ARROW_REACH, around, pointedAt } from "../../survey/ends.ts";
import { ENDS } from "../../survey/index.ts";
import { at, type Fault, px } from "../fault.ts";
import type { Inspection } from "../inspection.ts";

const REACH = 1.25 * ARROW_REACH;
/** How far to look for the shape that may have been meant. */
const SEARCH_RADIUS = 400;

export function* arrowLoose(inspection: Inspection): Generator<Fault> {
  // Without shapes to join, arrows are axes, vectors or ornaments.
  if (inspection.shapes.length === 0) return;
  const pens = inspection.scene.elements.flatMap((element) =>
    element.type === "freedraw" ? { box: boxOf(element) } : [],
  );
  const pensNear = neighboursAmong(pens, inspection.allowance);
  for (const arrow of inspection.strokes) {
    const { startArrowhead, endArrowhead, isGrouped } = arrow.element;
    const isHeld = (end: number): boolean =>
      Boolean(inspection.boundTo(arrow, ENDS[end]) ?? pointedAt(inspection, arrow, end, REACH));
    for (const [end, head] of [startArrowhead, endArrowhead].entries()) {
      const tip = arrow.ends[end];
      if (!head || isHeld(end) || inspection.meetsLine(arrow, tip) || pensNear(around(tip, REACH)).length > 0) continue;
      // An arrow that leaves no shape either is part of an icon if it is grouped, and an axis if it starts on another.
      if (
        !isHeld(1 - end) &&
        (isGrouped || inspection.meetsLine(arrow, arrow.ends[1 - end], ({ type }) => type === "arrow"))
      )
        continue;
      const nearest = lowest(inspection.shapesNear(around(tip, SEARCH_RADIUS)), (shape) =>
        gapTo(shape, tip) > 0 && gapTo(shape, arrow.ends[1 - end]) > REACH ? gapTo(shape, tip) : Infinity,
      );
      const hint = nearest ? `; ${inspection.name(nearest.element)} is ${px(gapTo(nearest, tip))} away` : "";
      yield {
        severity: "warning",
        message: `The ${inspection.name(arrow.element)} points at nothing, at ${at(tip)}${hint}.`,
        elements: inspection.idsOf(arrow),
        box: around(tip, ARROW_REACH / 2),
      };
    }
  }
}

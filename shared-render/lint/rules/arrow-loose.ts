/** An arrow that was meant to connect, and whose head reaches nothing. A pointer into empty space is no fault. */
import { around, overlaps, union } from "../../geometry/box.ts";
import { distance } from "../../geometry/matrix.ts";
import { lowest } from "../../geometry/neighbours.ts";
import { deepestIn, gapTo } from "../../survey/body.ts";
import { ARROW_REACH, pointedAt, TOUCH } from "../../survey/ends.ts";
import { ENDS, type Line, type Shape } from "../../survey/index.ts";
import { at, type Fault, px } from "../fault.ts";
import type { Inspection } from "../inspection.ts";

/** How far from a head the shape that was meant may lie. A pointer is no longer than this, either. */
const NEAR = 160;

function targetOf(arrow: Line, end: number, inspection: Inspection): Shape | undefined {
  const seen = pointedAt(inspection, arrow, end, ARROW_REACH);
  const isReached = seen && gapTo(seen, arrow.ends[end]) <= ARROW_REACH;
  return inspection.boundTo(arrow, ENDS[end]) ?? (isReached ? seen : undefined);
}

/** The node that a head runs towards or has just left behind. */
function missedBy(arrow: Line, end: number, inspection: Inspection): Shape | undefined {
  const [tip, tail] = [arrow.ends[end], arrow.ends[1 - end]];
  const track = [arrow.beyond(end, -NEAR), arrow.beyond(end, NEAR)];
  return lowest(inspection.shapesNear(around(tip, NEAR)), (shape) => {
    const isOnTrack = deepestIn(shape, track).depth > 0 || gapTo(shape, tip) < 2 * ARROW_REACH;
    return inspection.isNode(shape) && isOnTrack && gapTo(shape, tail) > ARROW_REACH ? gapTo(shape, tip) : Infinity;
  });
}

/** Too long for a pointer, and coming from somewhere. One that a person drew must also leave the drawing. */
function isAstray(arrow: Line, end: number, inspection: Inspection): boolean {
  const [tip, tail] = [arrow.ends[end], arrow.ends[1 - end]];
  if (distance(tip, tail) <= NEAR) return false;
  const hasSource =
    targetOf(arrow, 1 - end, inspection) !== undefined ||
    inspection.meetsLine(arrow, tail, ({ endArrowhead }) => !endArrowhead);
  if (!inspection.isByHand) return hasSource;
  return (hasSource || arrow.hasHead(1 - end)) && !overlaps(inspection.boxWithoutArrows, around(tip, ARROW_REACH));
}

export function* arrowLoose(inspection: Inspection): Generator<Fault> {
  for (const arrow of inspection.strokes) {
    for (const [end, tip] of arrow.ends.entries()) {
      if (!arrow.hasHead(end) || targetOf(arrow, end, inspection) || inspection.meetsLine(arrow, tip)) continue;
      const missed = inspection.isByHand ? undefined : missedBy(arrow, end, inspection);
      if (!missed && !isAstray(arrow, end, inspection)) continue;
      const verb = missed && deepestIn(missed, arrow.course).depth > TOUCH ? "overshoots" : "misses";
      const fault = missed
        ? `${verb} ${inspection.name(missed.element)} by ${px(gapTo(missed, tip))}`
        : "points at nothing";
      yield {
        severity: "warning",
        message: `The ${inspection.name(arrow.element)} ${fault}; its head is at ${at(tip)}.`,
        elements: inspection.idsOf(arrow, ...(missed ? [missed] : [])),
        box: around(tip, ARROW_REACH / 2),
        parts: missed ? [arrow, missed] : [arrow],
        scope: missed && union(missed.box, around(tip, TOUCH)),
      };
    }
  }
}

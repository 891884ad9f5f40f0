/** An arrow that runs through a shape which it does not connect. It may cross a container on its way. */
import { deepestIn, gapTo } from "../../survey/body.ts";
import { ENDS, type Shape } from "../../survey/index.ts";
import { isOpaque } from "../../survey/ink.ts";
import { type Fault, px } from "../fault.ts";
import { areGrouped, type Inspection, isVisible, type Stroke } from "../inspection.ts";

/** A shallower crossing only touches the shape, and is ignored. */
const NOTICEABLE = 5;
const ERROR_THRESHOLD = 12;
/** An end this near to a shape may be meant for it. */
const END_REACH = 12;
const MIN_BLANK_SIZE = 40;
const MAX_TAG_HEIGHT = 50;

/** A filled shape on top of an arrow, with nothing bound to it, may serve as the arrow's label or number. */
function mayBeTag(arrow: Stroke, shape: Shape, { connected }: Inspection): boolean {
  return !connected.has(shape) && shape.order > arrow.order && isOpaque(shape);
}

function isInTheWay(arrow: Stroke, shape: Shape, inspection: Inspection): boolean {
  const { element, halfWidth, halfHeight } = shape;
  if (!isVisible(element) || inspection.containers.has(shape) || areGrouped(element, arrow.element)) return false;
  if (ENDS.some((end) => inspection.boundTo(arrow, end) === shape)) return false;
  if (arrow.ends.some((end) => gapTo(shape, end) < END_REACH)) return false;
  if (mayBeTag(arrow, shape, inspection) && (element.strokeColor.a === 0 || 2 * halfHeight < MAX_TAG_HEIGHT))
    return false;
  const standsAlone = !element.isGrouped && 2 * Math.min(halfWidth, halfHeight) >= MIN_BLANK_SIZE;
  return inspection.words.has(shape) || inspection.connected.has(shape) || standsAlone;
}

export function* arrowThroughShape(inspection: Inspection): Generator<Fault> {
  for (const arrow of inspection.strokes) {
    if (arrow.element.type !== "arrow") continue;
    for (const shape of inspection.shapesNear(arrow.box, arrow.course.length)) {
      if (!isInTheWay(arrow, shape, inspection)) continue;
      const { depth } = deepestIn(shape, arrow.course);
      if (depth < NOTICEABLE) continue;
      const [left, top, right, bottom] = Object.values(shape.box).map(Math.round);
      const text = inspection.words.get(shape);
      const sparesText = text && (deepestIn(text, arrow.course).depth === 0 || mayBeTag(arrow, shape, inspection));
      const mayBeMeant = !text || (inspection.isByHand && sparesText);
      yield {
        severity: depth >= ERROR_THRESHOLD && !mayBeMeant ? "error" : "warning",
        message: `The ${inspection.name(arrow.element)} runs ${px(depth)} deep through ${inspection.name(shape.element)}; move that, or give the arrow points that avoid x ${left} to ${right}, y ${top} to ${bottom}.`,
        elements: inspection.idsOf(arrow, shape),
        box: shape.box,
      };
    }
  }
}

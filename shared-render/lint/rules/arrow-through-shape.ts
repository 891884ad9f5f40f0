/** An arrow that runs through a shape, or whose head is under one. It may cross a container on its way. */
import { wholePixels } from "../../geometry/box.ts";
import { deepestIn, gapTo } from "../../survey/body.ts";
import { around, TOUCH } from "../../survey/ends.ts";
import { ENDS, type Line, type Shape } from "../../survey/index.ts";
import { isOpaque } from "../../survey/ink.ts";
import { at, type Fault, px } from "../fault.ts";
import { areGrouped, type Inspection, isVisible } from "../inspection.ts";

/** A shallower crossing only touches the shape, and is ignored. */
const NOTICEABLE = 5;
const MIN_BLANK_SIZE = 40;
const MAX_TAG_HEIGHT = 50;
/** Under a cover this far back from its tip, too little is left of a head. */
const HEAD_LENGTH = 18;

const covers = (shape: Shape, arrow: Line): boolean => shape.order > arrow.order && isOpaque(shape);

/** A filled shape on top of an arrow, with nothing bound to it, serves as the arrow's label or number. */
function isTag(arrow: Line, shape: Shape, { connected, isByHand }: Inspection): boolean {
  const looksLikeOne = isByHand || shape.element.strokeColor.a === 0 || 2 * shape.halfHeight < MAX_TAG_HEIGHT;
  return looksLikeOne && !connected.has(shape) && covers(shape, arrow);
}

function crossesWords(arrow: Line, shape: Shape, inspection: Inspection): boolean {
  const text = inspection.inkOf(inspection.words.get(shape));
  return text?.lines.some((line) => deepestIn(line, arrow.course).depth > 0) ?? false;
}

function hiddenHead(arrow: Line, end: number, inspection: Inspection): Fault | undefined {
  const [tip, neck] = [arrow.ends[end], arrow.beyond(end, -HEAD_LENGTH)];
  const cover = inspection
    .shapesNear(around(tip, 0))
    .find((shape) => covers(shape, arrow) && gapTo(shape, tip) < -NOTICEABLE && gapTo(shape, neck) < 0);
  if (!arrow.hasHead(end) || !cover || areGrouped(cover.element, arrow.element)) return undefined;
  const advice = inspection.containers.has(cover) ? "list that shape first" : "end it at the outline";
  return {
    severity: inspection.isByHand ? "warning" : "error",
    message: `The head of ${inspection.name(arrow.element)}, at ${at(tip)}, is hidden under ${inspection.name(cover.element)}; ${advice}.`,
    elements: inspection.idsOf(arrow, cover),
    box: around(tip, HEAD_LENGTH),
    parts: [arrow, cover],
  };
}

function crossing(arrow: Line, shape: Shape, inspection: Inspection): Fault | undefined {
  const { element, halfWidth, halfHeight } = shape;
  if (!isVisible(element) || inspection.containers.has(shape) || areGrouped(element, arrow.element)) return undefined;
  const { isByHand } = inspection;
  const standsAlone = !element.isGrouped && 2 * Math.min(halfWidth, halfHeight) >= MIN_BLANK_SIZE;
  if (!inspection.isNode(shape) && !standsAlone) return undefined;
  const { depth } = deepestIn(shape, arrow.course);
  if (depth < NOTICEABLE) return undefined;
  const gaps = arrow.ends.map((tip) => gapTo(shape, tip));
  const isOnWords = crossesWords(arrow, shape, inspection);
  const [name, other] = [inspection.name(arrow.element), inspection.name(element)];
  const fault = { elements: inspection.idsOf(arrow, shape), box: shape.box, parts: [arrow, shape] };

  const end = gaps.findLastIndex((gap, each) => gap < TOUCH || inspection.boundTo(arrow, ENDS[each]) === shape);
  if (end >= 0) {
    // An arrow may point at something in its target, but must not come out on the far side or run over its name.
    const comesOut = depth + Math.min(gaps[end], 0) >= TOUCH;
    const isWrong = isByHand ? comesOut && isOnWords : comesOut || (isOnWords && !covers(shape, arrow));
    const isUnseen = covers(shape, arrow) && !arrow.hasHead(end);
    if (!isWrong || isUnseen || Math.max(...gaps) < -TOUCH) return undefined;
    const message = `The ${name} runs through ${other} to its ${ENDS[end]} at ${at(arrow.ends[end])}; stop it at the near side, or leave out its points.`;
    return { ...fault, severity: isByHand ? "warning" : "error", message };
  }
  const isLabelPatch =
    !inspection.words.has(shape) &&
    inspection.textsNear(around(shape.center, 0)).some(({ owner }) => owner === arrow.element);
  if (isLabelPatch || isTag(arrow, shape, inspection)) return undefined;
  const { left, top, right, bottom } = wholePixels(shape.box);
  return {
    ...fault,
    severity: depth >= TOUCH && inspection.words.has(shape) && (!isByHand || isOnWords) ? "error" : "warning",
    message: `The ${name} runs ${px(depth)} deep through ${other}; move that, or give the arrow points that avoid x ${left} to ${right}, y ${top} to ${bottom}.`,
  };
}

export function* arrowThroughShape(inspection: Inspection): Generator<Fault> {
  for (const arrow of inspection.strokes) {
    if (arrow.element.type !== "arrow") continue;
    const shapes = inspection.shapesNear(arrow.box, arrow.course.length);
    yield* [0, 1].flatMap((end) => hiddenHead(arrow, end, inspection) ?? []);
    yield* shapes.flatMap((shape) => crossing(arrow, shape, inspection) ?? []);
  }
}

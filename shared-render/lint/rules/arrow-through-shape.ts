/** An arrow that runs through a shape, lies under one, or runs against another arrow. It may cross a container. */

import { around, grow, wholePixels } from "../../geometry/box.ts";
import { distance, type Point } from "../../geometry/matrix.ts";
import { MAX_TAG_HEIGHT, MAX_TAG_WIDTH } from "../../layout/placement.ts";
import { deepestIn, gapTo } from "../../survey/body.ts";
import { TOUCH } from "../../survey/ends.ts";
import { ENDS, type Line, type Shape } from "../../survey/index.ts";
import { isOpaque } from "../../survey/ink.ts";
import { at, type Fault, px } from "../fault.ts";
import { areGrouped, type Inspection, isVisible } from "../inspection.ts";

/** A shallower crossing only touches the shape, and is ignored. */
const NOTICEABLE = 5;
const MIN_BLANK_SIZE = 40;
/** Under a cover this far back from its tip, too little is left of a head. */
const HEAD_LENGTH = 12;
/** Two arrows this near to each other, for this long, look like one. */
const SAME_TRACK = 3;
const MIN_SHARED_LENGTH = 40;
/** Pairs of segments that take as long to compare as one step of the allowance. */
const SEGMENTS_PER_STEP = 20;

const covers = (shape: Shape, arrow: Line): boolean => shape.order > arrow.order && isOpaque(shape);

/** A filled shape on top of an arrow, with nothing bound to it, serves as the arrow's label or number. */
function isTag(arrow: Line, shape: Shape, { connected, isByHand }: Inspection): boolean {
  const isSmall = 2 * shape.halfHeight < MAX_TAG_HEIGHT && 2 * shape.halfWidth <= MAX_TAG_WIDTH;
  const looksLikeOne = isByHand || shape.element.strokeColor.a === 0 || isSmall;
  return looksLikeOne && !connected.has(shape) && covers(shape, arrow);
}

function crossesWords(arrow: Line, shape: Shape, inspection: Inspection): boolean {
  const text = inspection.inkOf(inspection.words.get(shape));
  return text?.lines.some((line) => deepestIn(line, arrow.course).depth > 0) ?? false;
}

function hiddenHead(arrow: Line, end: number, inspection: Inspection): Fault | undefined {
  const [tip, neck] = [arrow.ends[end], arrow.beyond(end, -HEAD_LENGTH)];
  const cover = inspection
    .shapesNear(around(tip))
    .find((shape) => covers(shape, arrow) && gapTo(shape, tip) < -NOTICEABLE && gapTo(shape, neck) < 0);
  if (!arrow.hasHead(end) || !cover || areGrouped(cover.element, arrow.element)) return undefined;
  const isZone = inspection.containers.has(cover);
  const advice = isZone ? "list that shape first" : "end it at the outline";
  return {
    severity: inspection.isByHand ? "warning" : "error",
    message: `The head of ${inspection.name(arrow.element)}, at ${at(tip)}, is hidden under ${inspection.name(cover.element)}; ${advice}.`,
    elements: inspection.idsOf(arrow, cover),
    box: around(tip, HEAD_LENGTH),
    parts: [arrow, cover],
    ...(isZone ? { cause: cover } : { scope: cover.box }),
  };
}

function underZone(arrow: Line, zone: Shape, inspection: Inspection): Fault | undefined {
  if (!covers(zone, arrow) || ENDS.some((end) => inspection.boundTo(arrow, end) === zone)) return undefined;
  const { depth, point } = deepestIn(zone, arrow.course);
  if (depth < TOUCH) return undefined;
  return {
    severity: inspection.isByHand ? "warning" : "error",
    message: `The ${inspection.name(arrow.element)} is hidden under ${inspection.name(zone.element)} at ${at(point)}; list that shape first.`,
    elements: inspection.idsOf(arrow, zone),
    box: around(point, TOUCH),
    parts: [arrow, zone],
    cause: zone,
  };
}

/** The segments of an arrow with one head, from its tail on. */
function segmentsOf(arrow: Line): [Point, Point][] {
  if (arrow.hasHead(0) === arrow.hasHead(1) || !isVisible(arrow.element)) return [];
  const course = arrow.hasHead(1) ? arrow.course : arrow.course.toReversed();
  return course.slice(1).map((point, index) => [course[index], point]);
}

/** For how long the second segment runs back along the first. */
function opposedLength([from, to]: [Point, Point], other: [Point, Point]): number {
  const length = distance(from, to);
  const [dx, dy] = [(to[0] - from[0]) / length, (to[1] - from[1]) / length];
  if (!other.every(([x, y]) => Math.abs((x - from[0]) * dy - (y - from[1]) * dx) <= SAME_TRACK)) return 0;
  const [far, near] = other.map(([x, y]) => (x - from[0]) * dx + (y - from[1]) * dy);
  return Math.max(0, Math.min(far, length) - Math.max(near, 0));
}

/** Arrows that run the same way may merge. Opposite ones cannot be told apart. */
function* opposed(arrow: Line, inspection: Inspection): Generator<Fault> {
  const own = segmentsOf(arrow);
  for (const other of own.length > 0 ? inspection.linesNear(grow(arrow.box, SAME_TRACK)) : []) {
    if (other.order >= arrow.order || areGrouped(arrow.element, other.element)) continue;
    inspection.allowance.left -= (own.length * other.course.length) / SEGMENTS_PER_STEP;
    if (inspection.allowance.left < 0) return;
    let shared = 0;
    for (const theirs of segmentsOf(other)) for (const ours of own) shared += opposedLength(ours, theirs);
    if (shared < MIN_SHARED_LENGTH) continue;
    yield {
      severity: "warning",
      message: `The ${inspection.name(arrow.element)} runs against ${inspection.name(other.element)} on one line for ${px(shared)}; move them apart, or leave out their points.`,
      elements: inspection.idsOf(arrow, other),
      box: arrow.box,
    };
  }
}

function crossing(arrow: Line, shape: Shape, inspection: Inspection): Fault | undefined {
  const { element, halfWidth, halfHeight } = shape;
  if (!isVisible(element) || areGrouped(element, arrow.element)) return undefined;
  if (inspection.containers.has(shape)) return underZone(arrow, shape, inspection);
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
    return { ...fault, severity: isByHand ? "warning" : "error", message, scope: shape.box };
  }
  const isLabelPatch =
    !inspection.words.has(shape) &&
    inspection.textsNear(around(shape.center)).some(({ owner }) => owner === arrow.element);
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
    yield* opposed(arrow, inspection);
  }
}

/** Text that spills out of its shape or frame, and a label that is too long for its arrow. */
import { centerOf, overlaps, union } from "../../geometry/box.ts";
import { polylineLength } from "../../geometry/matrix.ts";
import { lowest } from "../../geometry/neighbours.ts";
import { LABEL_PADDING } from "../../layout/fit-text.ts";
import { isFrame, isLinear } from "../../read/scene.ts";
import { areaOf, gapTo, overlapOf, pointOf, reachOutOf } from "../../survey/body.ts";
import type { Shape } from "../../survey/index.ts";
import { isOpaque } from "../../survey/ink.ts";
import { at, type Fault, px } from "../fault.ts";
import { areGrouped, type InkedText, type Inspection, isVisible, OUTLINE_COST, sizeOfText } from "../inspection.ts";

/** In pixels. Capitals are taller than the ink that is allowed for, and outlines wobble. */
const TOUCHING = 2;
/** In em. */
const ERROR_THRESHOLD = 0.5;
/** How many times wider than its text each form has to be. */
const ROOM = { rectangle: 1, ellipse: Math.SQRT2, diamond: 2 };
/** What has to show of an arrow, on both sides of its label together. */
const ARROW_STUBS = 60;
/** With less than this between its label and its tip, a head is hard to make out. */
const MIN_HEAD = 15;

/** The shape that a loose text was written into: the smallest that has its middle or its first letter in it. */
export function writtenInto({ writing, lines, box }: InkedText, inspection: Inspection): Shape | undefined {
  const { fontSize, textAlign } = writing.element;
  const start = pointOf(lines[0], fontSize / 2 - lines[0].halfWidth, 0);
  const holds = (shape: Shape): boolean =>
    isVisible(shape.element) &&
    shape.element.type !== "image" &&
    !(shape.order > writing.order && isOpaque(shape)) &&
    shape.halfWidth > fontSize &&
    shape.halfHeight > fontSize / 2 &&
    (gapTo(shape, centerOf(box)) < -fontSize / 2 || (textAlign === "left" && gapTo(shape, start) < -fontSize / 2));
  return lowest(inspection.shapesNear(box), (shape) => (holds(shape) ? areaOf(shape) : Infinity));
}

function adviceFor(text: InkedText, shape: Shape, reach: number): string {
  const [width, height] = sizeOfText(text);
  const sides = [
    ["width", width, 2 * shape.halfWidth],
    ["height", height, 2 * shape.halfHeight],
  ] as const;
  const lacking = sides.flatMap(([side, size, given]) => {
    const needed = (size + 2 * LABEL_PADDING) * ROOM[shape.form];
    return needed > given ? `a ${side} of ${px(needed)}, and has ${Math.round(given)}` : [];
  });
  if (lacking.length > 0) return `, which needs ${lacking.join("; and ")}`;
  return `${reach > 0 ? ` by ${px(reach)}` : ""}; it would fit if centred on ${at(shape.center)}`;
}

function spillFrom(text: InkedText, shape: Shape | undefined, inspection: Inspection): Fault | undefined {
  if (!shape || !isVisible(shape.element)) return undefined;
  const { writing, lines, box } = text;
  const { fontSize } = writing.element;
  const reach = lines.reduce((most, line) => Math.max(most, reachOutOf(shape, line)), -Infinity);
  // A program has not seen its text touch the outline.
  if (reach <= (inspection.isByHand ? inspection.tolerance * fontSize : -TOUCHING)) return undefined;
  const isItsName = inspection.words.get(shape) === writing && !inspection.containers.has(shape);
  // A logo's lettering lies across its parts.
  const isLettering = areGrouped(writing.element, shape.element) && sizeOfText(text)[0] <= 2 * shape.halfWidth;
  if (inspection.isByHand && !isItsName && !writing.owner && isLettering) return undefined;
  const isAside = inspection.isByHand && !writing.owner && (!isItsName || shape.element.isGrouped);
  const verb = isFrame(shape.element)
    ? "runs over the edge of"
    : reach > 0
      ? "spills out of"
      : "touches the outline of";
  const advice = adviceFor(text, shape, reach);
  return {
    severity: reach < ERROR_THRESHOLD * fontSize || isAside ? "warning" : "error",
    message: `The ${inspection.name(writing.element)} ${verb} ${inspection.name(shape.element, writing)}${advice}.`,
    elements: inspection.idsOf(writing, shape),
    box: inspection.containers.has(shape) ? box : union(box, shape.box),
    parts: [writing, shape],
  };
}

function spillFromArrow(text: InkedText, inspection: Inspection): Fault | undefined {
  const { writing, lines, box } = text;
  const line = inspection.linesNear(writing.box).find(({ element }) => element === writing.owner);
  if (!line || !isVisible(line.element)) return undefined;
  // The arrow is not drawn within the label's box and its padding.
  const stubs = line.ends.map((end) => gapTo(writing, end) - LABEL_PADDING);
  const isHeadLost = stubs.some((stub, end) => line.hasHead(end) && stub < (inspection.isByHand ? 0 : MIN_HEAD));
  const shapes = inspection.shapesNear(box, OUTLINE_COST * lines.length).filter((shape) => {
    const isNode = inspection.words.has(shape) && !inspection.containers.has(shape) && isVisible(shape.element);
    const isAround = line.ends.every((end) => gapTo(shape, end) < 0);
    return (
      isNode &&
      !isAround &&
      lines.some((ink) => overlapOf(shape, ink) > inspection.tolerance * writing.element.fontSize)
    );
  });
  const isGone = stubs.every((stub) => stub < 0);
  if (!isHeadLost && !isGone && shapes.length === 0) return undefined;
  const [[x, y], [endX, endY]] = line.ends;
  const axis = Math.abs(endX - x) > Math.abs(endY - y) ? 0 : 1;
  const [claimed, size] = [2 * [writing.halfWidth, writing.halfHeight][axis], sizeOfText(text)[axis]];
  const length = polylineLength(line.course);
  let advice = `is too long for it: the arrow needs ${px(size + ARROW_STUBS)}, and has ${Math.round(length)}`;
  if (!isHeadLost && !isGone)
    advice = `lies on ${inspection.name(shapes[0].element)}; move that away from ${at(writing.center)}`;
  else if (size + ARROW_STUBS <= length)
    advice =
      claimed > size + 1
        ? `blanks it out: it has a ${["width", "height"][axis]} of ${Math.round(claimed)}, and its text needs ${px(size)}`
        : 'covers its head; move it along with "labelPosition", or lead the arrow farther out';
  return {
    severity: isGone && !inspection.isByHand ? "error" : "warning",
    message: `The label of ${inspection.name(line.element)} ${advice}.`,
    elements: inspection.idsOf(line, writing, ...shapes),
    box,
    parts: [line, ...shapes],
  };
}

export function* textOverflow(inspection: Inspection): Generator<Fault> {
  for (const text of inspection.inked) {
    const { owner, element } = text.writing;
    const frame = inspection.shapeOf((owner ?? element).frame);
    const own =
      owner && isLinear(owner)
        ? spillFromArrow(text, inspection)
        : spillFrom(text, owner ? inspection.shapeOf(owner) : writtenInto(text, inspection), inspection);
    const fault = own ?? (frame && overlaps(frame.box, text.box) ? spillFrom(text, frame, inspection) : undefined);
    if (fault) yield fault;
  }
}

/** A line, an arrowhead or a shape's outline that runs through a text or a frame's name. */

import { around, encloses, grow } from "../../geometry/box.ts";
import { between, distance, type Point, rotation, transformPoint } from "../../geometry/matrix.ts";
import { LABEL_PADDING } from "../../layout/fit-text.ts";
import { textBoxOf } from "../../layout/placement.ts";
import { isFrame } from "../../read/scene.ts";
import { deepestIn, gapTo, outlineOf } from "../../survey/body.ts";
import type { Line, Shape } from "../../survey/index.ts";
import { opacityOf } from "../../survey/ink.ts";
import { at, type Fault } from "../fault.ts";
import { areGrouped, type InkedText, type Inspection, isVisible, OUTLINE_COST } from "../inspection.ts";
import { writtenInto } from "./text-overflow.ts";

/** A fainter line is a grid or a highlighter. */
const MIN_OPACITY = 0.45;
/** Of the usual arrowhead, in pixels and radians. The others are shorter. */
const BARB_LENGTH = 25;
const SHORT_BARB_LENGTH = 15;
const BARB_ANGLE = Math.PI / 9;

/** A plain line along a text and hardly longer. */
function strikesOut({ element, ends }: Line, { writing, lines }: InkedText): boolean {
  return (
    element.type === "line" && lines.some((line) => ends.every((end) => gapTo(line, end) < writing.element.fontSize))
  );
}

/** The rear half of each barb, since a tip may touch the text that it points at. */
function barbsOf(line: Line): Point[][] {
  const { startArrowhead, endArrowhead, points } = line.element;
  return [startArrowhead, endArrowhead].flatMap((head, end) => {
    const [tip, [last, previous]] = [line.ends[end], end === 0 ? points : points.slice(-2)];
    const length = Math.min(head === "arrow" ? BARB_LENGTH : SHORT_BARB_LENGTH, distance(last, previous) / 2);
    return (head ? [-BARB_ANGLE, BARB_ANGLE] : []).map((angle) => {
      const barb = transformPoint(rotation(angle, tip), ...line.beyond(end, -length));
      return [between(tip, barb, 0.5), barb];
    });
  });
}

function adviceFor({ writing }: InkedText, { element }: Line | Shape, inspection: Inspection): string {
  if (inspection.isZoneLabel(writing)) return inspection.zoneAdvice(writing);
  if (writing.owner?.type === "arrow") return 'move one of them, or give the label a "labelPosition" from 0 to 1';
  const couldBeLabel = element.type === "arrow" && !element.label && !writing.owner;
  return `move one of them${couldBeLabel ? ", or make it the arrow's label" : ""}`;
}

function crossingOf(text: InkedText, by: Line | Shape, courses: Point[][], inspection: Inspection): Fault | undefined {
  const [{ writing, lines, box }, { element, order }] = [text, by];
  if (element === writing.owner || element.strokeColor.a * opacityOf(element) < MIN_OPACITY) return undefined;
  if (areGrouped(element, writing.element)) return undefined;
  const gap = element.type === "arrow" ? textBoxOf(element) : undefined;
  const crossing = courses
    .flatMap((course) => lines.map((line) => deepestIn(line, course)))
    .find(
      ({ depth, point }) =>
        depth > inspection.tolerance * writing.element.fontSize &&
        !(gap && encloses(grow(gap, LABEL_PADDING), around(point))) &&
        !inspection.isCovered(point, Math.min(order, writing.order)),
    );
  if (!crossing) return undefined;
  return {
    severity: "warning",
    message: `The ${inspection.name(writing.element)} is crossed by ${inspection.name(element)} at ${at(crossing.point)}; ${adviceFor(text, by, inspection)}.`,
    elements: inspection.idsOf(writing, by),
    box,
    parts: [writing, by],
  };
}

export function* textCrossed(inspection: Inspection): Generator<Fault> {
  for (const text of inspection.lettering) {
    const { owner, center } = text.writing;
    const cost = OUTLINE_COST * text.lines.length;
    for (const line of inspection.linesNear(grow(text.box, BARB_LENGTH / 2), cost)) {
      const isOrnament = inspection.isByHand && line.element.type === "line" && inspection.iconOf(line.element);
      if (isOrnament || strikesOut(line, text)) continue;
      const fault = crossingOf(text, line, [line.course, ...barbsOf(line)], inspection);
      if (fault) yield fault;
    }
    // A label goes where its shape or arrow goes, and a text that leaves its own shape is `text-overflow`.
    const isPlaced = owner && (isFrame(owner) || inspection.isZoneLabel(text.writing));
    if (owner && !isPlaced) continue;
    const own = owner ? undefined : writtenInto(text, inspection);
    for (const shape of inspection.shapesNear(text.box, cost)) {
      const isOther = shape !== own && (isPlaced || gapTo(shape, center) > 0) && shape.element.type !== "image";
      const fault = isOther && isVisible(shape.element) && crossingOf(text, shape, [outlineOf(shape)], inspection);
      if (fault) yield fault;
    }
  }
}

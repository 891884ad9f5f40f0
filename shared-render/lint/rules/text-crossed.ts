/** A line, an arrow or a shape's outline that runs through a text. */
import { textBoxOf } from "../../draw/footprint.ts";
import { boxAround, encloses, grow } from "../../geometry/box.ts";
import type { Point } from "../../geometry/matrix.ts";
import { LABEL_PADDING } from "../../layout/fit-text.ts";
import type { SceneElement } from "../../read/scene.ts";
import { deepestIn, gapTo, outlineOf } from "../../survey/body.ts";
import { opacityOf } from "../../survey/ink.ts";
import { at, type Fault } from "../fault.ts";
import { areGrouped, type InkedText, type Inspection, isVisible, OUTLINE_COST, type Stroke } from "../inspection.ts";
import { writtenInto } from "./text-overflow.ts";

/** In em. An underline or an arrow's tip may touch the letters. */
const NOTICEABLE = 0.2;
/** A fainter line is a grid or a highlighter. */
const MIN_OPACITY = 0.45;

/** A plain line along a text and hardly longer. */
function strikesOut({ element, ends }: Stroke, { lines }: InkedText, em: number): boolean {
  return element.type === "line" && lines.some((line) => ends.every((end) => gapTo(line, end) < em));
}

function crossingOf(
  text: InkedText,
  { element, order }: { element: SceneElement; order: number },
  course: readonly Point[],
  inspection: Inspection,
): Fault | undefined {
  const { writing, lines, box } = text;
  if (element === writing.owner || element.strokeColor.a * opacityOf(element) < MIN_OPACITY) return undefined;
  if (areGrouped(element, writing.element)) return undefined;
  const gap = element.type === "arrow" ? textBoxOf(element) : undefined;
  const crossing = lines
    .map((line) => deepestIn(line, course))
    .find(
      ({ depth, point }) =>
        depth > NOTICEABLE * writing.element.fontSize &&
        !(gap && encloses(grow(gap, LABEL_PADDING), boxAround([point]))) &&
        !inspection.isCovered(point, Math.min(order, writing.order)),
    );
  if (!crossing) return undefined;
  const couldBeLabel = element.type === "arrow" && !element.label && !writing.owner;
  const slides = writing.owner?.type === "arrow" ? ', or give the label a "labelPosition" from 0 to 1' : "";
  const hint = couldBeLabel ? ", or make it the arrow's label" : slides;
  return {
    severity: "warning",
    message: `The ${inspection.name(writing.element)} is crossed by ${inspection.name(element)} at ${at(crossing.point)}; move one of them${hint}.`,
    elements: inspection.idsOf(writing, { element }),
    box,
  };
}

export function* textCrossed(inspection: Inspection): Generator<Fault> {
  for (const text of inspection.inked) {
    const { owner, element, center } = text.writing;
    const cost = OUTLINE_COST * text.lines.length;
    for (const stroke of inspection.strokesNear(text.box, cost)) {
      const fault = !strikesOut(stroke, text, element.fontSize) && crossingOf(text, stroke, stroke.course, inspection);
      if (fault) yield fault;
    }
    // A label goes where its shape or arrow goes, and a text that leaves its own shape is `text-overflow`.
    if (owner) continue;
    const own = writtenInto(text, inspection);
    for (const shape of inspection.shapesNear(text.box, cost)) {
      const isOther =
        shape !== own && gapTo(shape, center) > 0 && shape.element.type !== "image" && isVisible(shape.element);
      const fault = isOther && crossingOf(text, shape, outlineOf(shape), inspection);
      if (fault) yield fault;
    }
  }
}

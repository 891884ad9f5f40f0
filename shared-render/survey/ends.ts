/** What a reader takes the end of a line to point at, whether or not the file binds it. */
import { type Box, boxAt, grow } from "../geometry/box.ts";
import type { Point } from "../geometry/matrix.ts";
import { lowest } from "../geometry/neighbours.ts";
import { areaOf, gapTo } from "./body.ts";
import type { Line, Shape, Survey } from "./index.ts";

/** An end this near to a shape's outline or to a text points at it. */
export const ARROW_REACH = 32;
/** An end inside an unfilled shape points at that shape only if nothing is nearer. */
const INSIDE_SCORE = 2 * ARROW_REACH;

export function around([x, y]: Point, reach: number): Box {
  return grow(boxAt(x, y, 0, 0), reach);
}

/** `end` is 0 for the start of the line, and 1 for its end. */
export function pointedAt(survey: Survey, { element, ends }: Line, end: number, reach: number): Shape | undefined {
  const [tip, other] = [ends[end], ends[1 - end]];
  const scoreOf = (shape: Shape): number => {
    if (shape.element === element.label) return Infinity;
    const gap = gapTo(shape, tip);
    const isText = shape.element.type === "text";
    // A shape that contains the whole line is not its target, unless the line ends at its outline.
    if (gap < 0 && gapTo(shape, other) < 0) return gap > -reach / 4 && !isText ? reach : Infinity;
    // A text in or beside a shape is more likely the target's name than the target.
    if (isText) return gap <= reach ? reach + Math.max(gap, 0) : Infinity;
    if (Math.abs(gap) <= reach) return Math.abs(gap);
    return gap < 0 ? INSIDE_SCORE + areaOf(shape) : Infinity;
  };
  const box = around(tip, reach);
  return lowest([...survey.shapesNear(box), ...survey.textsNear(box)], scoreOf);
}

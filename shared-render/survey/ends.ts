/** What a reader takes the end of a line to point at, whether or not the file binds it. */
import { around } from "../geometry/box.ts";
import { lowest } from "../geometry/neighbours.ts";
import { areaOf, gapTo } from "./body.ts";
import { isLineLabel, type Line, type Shape, type Survey } from "./index.ts";

/** An arrow that stops this far from what it runs towards still points at it. */
export const ARROW_REACH = 40;
/** An end this near to something touches it, whichever way it runs. */
export const TOUCH = 12;
/** Cosines of the angle between an end's direction and the shortest way to a shape. */
const STRAIGHT_AT = 0.9;
const TOWARDS = 0.2;

/** `end` is 0 for the start of the line, and 1 for its end. What a head aims straight at may be twice `reach` away. */
export function pointedAt(survey: Survey, line: Line, end: number, reach: number): Shape | undefined {
  const [tip, other, ahead] = [line.ends[end], line.ends[1 - end], line.beyond(end, 1)];
  const box = around(tip, 2 * reach);
  const shapes = survey.shapesNear(box);
  const entered = shapes.find(
    (shape) => gapTo(shape, tip) < 0 && gapTo(shape, other) > 0 && !survey.holdsShapes(shape),
  );
  const scoreOf = (shape: Shape): number => {
    const gap = gapTo(shape, tip);
    // An end that has entered a shape is not meant for that shape's neighbours.
    if (isLineLabel(shape) || (entered && gap >= 0 && gapTo(entered, shape.center) > 0)) return Infinity;
    const isText = shape.element.type === "text";
    // A shape that contains the whole line is not its target, unless the line ends at its outline.
    if (gap < 0 && gapTo(shape, other) < 0) return gap > -reach / 4 && !isText ? reach : Infinity;
    // An end well inside a shape points at that shape only if nothing else is near.
    if (gap < 0 && !isText) return gap >= -reach ? -2 * gap : 3 * reach + areaOf(shape);
    const aim = gap - gapTo(shape, ahead);
    const limit =
      gap <= TOUCH ? reach : aim > STRAIGHT_AT && line.hasHead(end) ? 2 * reach : aim > TOWARDS ? reach : reach / 2;
    if (gap > limit) return Infinity;
    // A text in or beside a shape is more likely the target's name than the target.
    return isText ? reach + Math.max(gap, 0) : gap;
  };
  const best = lowest([...shapes, ...survey.textsNear(box)], scoreOf);
  if (best && scoreOf(best) <= TOUCH) return best;
  // An icon's box is only a rough outline, so an end anywhere in it touches the icon.
  const own = survey.iconOf(line.element);
  const icon = lowest(survey.iconsNear(box), (each) => (each === own ? Infinity : scoreOf(each)));
  return icon && (!best || Math.min(scoreOf(icon), Math.max(gapTo(icon, tip), TOUCH)) < scoreOf(best)) ? icon : best;
}

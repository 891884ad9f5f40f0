import { boxAt, centerOf } from "../geometry/box.ts";
import { between, distance, type Point, rotation, transformPoint } from "../geometry/matrix.ts";
import { setPoints } from "../read/linear-element.ts";
import type { LinearElement, SceneElement } from "../read/scene.ts";

/** Between an arrow's end and the shape it points at. */
const GAP = 6;
const LOOP_REACH = 40;
/** An elbow's segment may be this far off the axis. */
const ELBOW_TOLERANCE = 1;

function middleOf({ x, y, width, height }: SceneElement): Point {
  return centerOf(boxAt(x, y, width, height));
}

/** Where the line from a shape's middle to `target` leaves it. */
function exitPoint(shape: SceneElement, target: Point): Point {
  const middle = middleOf(shape);
  const [x, y] = transformPoint(rotation(-shape.angle, middle, [0, 0]), ...target);
  const across = Math.abs(x) / (shape.width / 2 + GAP);
  const down = Math.abs(y) / (shape.height / 2 + GAP);
  let reach = Math.max(across, down);
  if (shape.type === "ellipse") reach = Math.hypot(across, down);
  if (shape.type === "diamond") reach = across + down;
  return between(middle, target, 1 / reach);
}

function courseBetween(from: SceneElement, to: SceneElement, isElbow: boolean): Point[] {
  const [start, end] = [middleOf(from), middleOf(to)];
  if (distance(start, end) < 1) {
    const above: Point = [start[0], from.y - LOOP_REACH];
    const beside: Point = [to.x + to.width + LOOP_REACH, end[1]];
    return [exitPoint(from, above), above, [beside[0], above[1]], beside, exitPoint(to, beside)];
  }
  if (!isElbow) return [exitPoint(from, end), exitPoint(to, start)];
  const isAcross = Math.abs(end[0] - start[0]) >= Math.abs(end[1] - start[1]);
  return [
    exitPoint(from, isAcross ? [end[0], start[1]] : [start[0], end[1]]),
    exitPoint(to, isAcross ? [start[0], end[1]] : [end[0], start[1]]),
  ];
}

/** Runs an arrow from the edge of one element to the edge of another. */
export function connect(arrow: LinearElement, [from, to]: [SceneElement, SceneElement]): void {
  Object.assign(arrow, { x: 0, y: 0, angle: 0 });
  setPoints(arrow, courseBetween(from, to, arrow.isElbow));
}

/** Replaces a slanted elbow arrow's course by one with two right angles. */
export function squareElbow(arrow: LinearElement): void {
  const { points } = arrow;
  const isSlanted = ([x, y]: Point, index: number): boolean =>
    index > 0 && Math.min(Math.abs(x - points[index - 1][0]), Math.abs(y - points[index - 1][1])) >= ELBOW_TOLERANCE;
  if (!points.some(isSlanted)) return;
  const [x, y] = points[points.length - 1];
  const isAcross = Math.abs(x) > Math.abs(y);
  setPoints(arrow, [[0, 0], isAcross ? [x / 2, 0] : [0, y / 2], isAcross ? [x / 2, y] : [x, y / 2], [x, y]]);
}

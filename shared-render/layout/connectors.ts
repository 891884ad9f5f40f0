import { boxAt, centerOf, encloses } from "../geometry/box.ts";
import { between, distance, type Point, rotation, transformPoint } from "../geometry/matrix.ts";
import { setPoints } from "../read/linear-element.ts";
import { isLinear, type LinearElement, type SceneElement } from "../read/scene.ts";
import { extentOf } from "./placement.ts";

/** Between an arrow's end and the shape it points at. */
export const GAP = 6;
const LOOP_REACH = 40;
const FAN_GAP = 36;
/** An elbow's segment may be this far off the axis. */
const ELBOW_TOLERANCE = 1;

export function middleOf({ x, y, width, height }: SceneElement): Point {
  return centerOf(boxAt(x, y, width, height));
}

export function contains(outer: SceneElement, inner: SceneElement): boolean {
  return !isLinear(outer) && !isLinear(inner) && encloses(extentOf(outer), extentOf(inner));
}

/** How far out a point lies: 0 at a shape's middle, and 1 where arrows end. */
export function reachOf(shape: SceneElement, point: Point): number {
  const [x, y] = transformPoint(rotation(-shape.angle, middleOf(shape), [0, 0]), ...point);
  const across = Math.abs(x) / (shape.width / 2 + GAP);
  const down = Math.abs(y) / (shape.height / 2 + GAP);
  if (shape.type === "ellipse") return Math.hypot(across, down);
  return shape.type === "diamond" ? across + down : Math.max(across, down);
}

/** Where the line from a shape's middle to `target` leaves it. */
function exitPoint(shape: SceneElement, target: Point): Point {
  return between(middleOf(shape), target, 1 / (reachOf(shape, target) || 1));
}

/** Round the top right corner, which leaves the middles of the sides to other arrows. */
function loopAt(shape: SceneElement): Point[] {
  const [x, y] = middleOf(shape);
  const start = exitPoint(shape, [x + shape.width / 4, shape.y]);
  const end = exitPoint(shape, [shape.x + shape.width, y - shape.height / 4]);
  const [top, right] = [shape.y - LOOP_REACH, shape.x + shape.width + LOOP_REACH];
  return [start, [start[0], top], [right, top], [right, end[1]], end];
}

/** Two right angles, halfway along the axis given. */
function squared(start: Point, end: Point, isAcross: boolean): Point[] {
  const [x, y] = between(start, end, 0.5);
  return [start, isAcross ? [x, start[1]] : [start[0], y], isAcross ? [x, end[1]] : [end[0], y], end];
}

/** It meets both shapes head on, across the wider of the gaps between them. */
function elbowBetween(from: SceneElement, to: SceneElement): Point[] {
  const [start, end] = [middleOf(from), middleOf(to)];
  const [across, down] = [Math.abs(end[0] - start[0]), Math.abs(end[1] - start[1])];
  const isAcross = across - (from.width + to.width) / 2 >= down - (from.height + to.height) / 2;
  const tail = exitPoint(from, isAcross ? [end[0], start[1]] : [start[0], end[1]]);
  const head = exitPoint(to, isAcross ? [start[0], end[1]] : [end[0], start[1]]);
  return Math.min(across, down) < ELBOW_TOLERANCE ? [tail, head] : squared(tail, head, isAcross);
}

/** From a shape's outline to the near side of a shape inside it. */
function inwards(outer: SceneElement, inner: SceneElement, isElbow: boolean): Point[] {
  const edge = exitPoint(outer, middleOf(inner));
  const tip = exitPoint(inner, edge);
  return isElbow ? squared(edge, tip, Math.abs(tip[0] - edge[0]) > Math.abs(tip[1] - edge[1])) : [edge, tip];
}

/** `bend` is a point to go by, on the way from one middle to the other. */
function courseBetween(from: SceneElement, to: SceneElement, isElbow: boolean, bend: Point | undefined): Point[] {
  const [start, end] = [middleOf(from), middleOf(to)];
  if (distance(start, end) < 1) return loopAt(from);
  if (contains(from, to)) return inwards(from, to, isElbow);
  if (contains(to, from)) return inwards(to, from, isElbow).reverse();
  if (isElbow) return elbowBetween(from, to);
  return bend ? [exitPoint(from, bend), bend, exitPoint(to, bend)] : [exitPoint(from, end), exitPoint(to, start)];
}

/** Runs an arrow from the edge of one element to the edge of another. */
export function connect(arrow: LinearElement, [from, to]: [SceneElement, SceneElement], bend?: Point): void {
  Object.assign(arrow, { x: 0, y: 0, angle: 0 });
  if (bend) arrow.maxRadius ??= Infinity;
  setPoints(arrow, courseBetween(from, to, arrow.isElbow, bend));
}

/** Bows apart the straight arrows that join the same two elements, so far that their labels clear each other. */
export function fanOut(arrows: readonly LinearElement[]): void {
  const numbers = new Map<SceneElement, number>();
  const bundles = new Map<string, LinearElement[]>();
  for (const arrow of arrows) {
    if (!arrow.joins || arrow.isElbow || arrow.points.length > 2) continue;
    for (const end of arrow.joins) numbers.set(end, numbers.get(end) ?? numbers.size);
    const pair = String(arrow.joins.map((end) => numbers.get(end)).sort());
    const bundle = bundles.get(pair) ?? [];
    bundles.set(pair, bundle);
    bundle.push(arrow);
  }
  for (const bundle of bundles.values()) {
    const [{ x, y, points }] = bundle;
    const length = distance(points[0], points[1]);
    if (bundle.length === 1 || length === 0) continue;
    const [sideX, sideY] = [points[1][1] / length, -points[1][0] / length];
    const breadthOf = ({ label }: LinearElement): number =>
      label ? Math.abs(sideX) * label.width + Math.abs(sideY) * label.height : 0;
    const spacing = FAN_GAP + bundle.reduce((most, arrow) => Math.max(most, breadthOf(arrow)), 0);
    bundle.forEach((arrow, index) => {
      const offset = ((bundle.length - 1) / 2 - index) * spacing;
      const bend: Point = [x + points[1][0] / 2 + sideX * offset, y + points[1][1] / 2 + sideY * offset];
      if (arrow.joins) connect(arrow, arrow.joins, bend);
    });
  }
}

/** Replaces a slanted elbow arrow's course by one with two right angles. */
export function squareElbow(arrow: LinearElement): void {
  const { points } = arrow;
  const isSlanted = ([x, y]: Point, index: number): boolean =>
    index > 0 && Math.min(Math.abs(x - points[index - 1][0]), Math.abs(y - points[index - 1][1])) >= ELBOW_TOLERANCE;
  if (!points.some(isSlanted)) return;
  const [x, y] = points[points.length - 1];
  setPoints(arrow, squared([0, 0], [x, y], Math.abs(x) > Math.abs(y)));
}

import { boxAround, heightOf, widthOf } from "../geometry/box.ts";
import { distance, type Point } from "../geometry/matrix.ts";
import { LOOP_GAP, readBase } from "./base-element.ts";
import { BrokenElement, type Fields, MAX_COORDINATE } from "./fields.ts";
import { ARROWHEADS, type Arrowhead, type LinearElement } from "./scene.ts";

const RENAMED_ARROWHEADS = new Map<unknown, Arrowhead>([
  ["dot", "circle"],
  ["crowfoot_one", "cardinality_one"],
  ["crowfoot_many", "cardinality_many"],
  ["crowfoot_one_or_many", "cardinality_one_or_many"],
]);
/** The editor removes longer lines when it opens a file; they come from a fault in it. */
const MAX_LINE_LENGTH = 75_000;

function readArrowhead(fields: Fields, name: string): Arrowhead | undefined {
  const value = fields.raw[name];
  if (!value || value === "none") return undefined;
  return RENAMED_ARROWHEADS.get(value) ?? fields.choice(name, ARROWHEADS) ?? "arrow";
}

export function isLoop(points: readonly Point[]): boolean {
  return points.length > 2 && distance(points[0], points[points.length - 1]) <= LOOP_GAP;
}

/** Gives an element these points, which are relative to its position, and moves it to the first of them. */
export function setPoints(element: LinearElement, points: Point[]): void {
  const [x, y] = points[0];
  const box = boxAround(points);
  element.x += x;
  element.y += y;
  element.width = widthOf(box);
  element.height = heightOf(box);
  element.points = x === 0 && y === 0 ? points : points.map((point) => [point[0] - x, point[1] - y]);
}

export function readLinear(fields: Fields, type: LinearElement["type"]): LinearElement {
  const isArrow = type === "arrow";
  const points = fields.points();
  const element: LinearElement = Object.assign(readBase(fields, type), {
    // The points say which way a line runs, so a negative size must not move it.
    x: fields.number("x", MAX_COORDINATE) ?? 0,
    y: fields.number("y", MAX_COORDINATE) ?? 0,
    points,
    isElbow: isArrow && fields.flag("elbowed"),
    startArrowhead: isArrow ? readArrowhead(fields, "startArrowhead") : undefined,
    endArrowhead: isArrow ? readArrowhead(fields, "endArrowhead") : undefined,
    isBound: false,
    joins: undefined,
    isDetour: false,
  });
  if (isArrow && fields.raw.endArrowhead === undefined) element.endArrowhead = "arrow";
  const diagonal: Point = [fields.number("width") ?? 0, fields.number("height") ?? 0];
  setPoints(element, points.length > 1 ? points : [[0, 0], diagonal]);
  if (Math.max(element.width, element.height) > MAX_LINE_LENGTH) {
    throw new BrokenElement(`it spans more than ${MAX_LINE_LENGTH} pixels, and the editor removes such lines too`);
  }
  return element;
}

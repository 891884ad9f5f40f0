/** Measures and moves the raw elements of one library item. */
import { isObject, type JsonObject } from "./document.ts";

export interface Extent {
  left: number;
  top: number;
  width: number;
  height: number;
}

type Point = [x: number, y: number];

/** Beyond this, sums of sizes would lose their precision or overflow. */
const MAX_COORDINATE = 1e9;
const FRAME_LABEL_HEIGHT = 24;

function numberOf(value: unknown): number {
  const number = typeof value === "number" || typeof value === "string" ? Number(value) : 0;
  return Math.abs(number) < MAX_COORDINATE ? number : 0;
}

function extentOfPoints(points: Point[]): Extent {
  let [left, top] = points[0];
  let [right, bottom] = points[0];
  for (const [x, y] of points) {
    left = Math.min(left, x);
    right = Math.max(right, x);
    top = Math.min(top, y);
    bottom = Math.max(bottom, y);
  }
  return { left, top, width: right - left, height: bottom - top };
}

/** Relative to the element's position, before it is turned. */
function outlineOf(element: JsonObject): Point[] {
  const points = Array.isArray(element.points) ? element.points.filter(Array.isArray) : [];
  if (points.length > 0) return points.map(([x, y]) => [numberOf(x), numberOf(y)]);
  const top = element.type === "frame" || element.type === "magicframe" ? -FRAME_LABEL_HEIGHT : 0;
  const [width, height] = [numberOf(element.width), numberOf(element.height)];
  return [0, width].flatMap((x) => [top, height].map((y): Point => [x, y]));
}

function turnedOutlineOf(element: JsonObject): Point[] {
  const outline = outlineOf(element);
  const { left, top, width, height } = extentOfPoints(outline);
  const [middleX, middleY] = [left + width / 2, top + height / 2];
  const [cos, sin] = [Math.cos(numberOf(element.angle)), Math.sin(numberOf(element.angle))];
  return outline.map(([x, y]) => [
    numberOf(element.x) + middleX + (x - middleX) * cos - (y - middleY) * sin,
    numberOf(element.y) + middleY + (x - middleX) * sin + (y - middleY) * cos,
  ]);
}

/** Near enough for a layout: curves and strokes may reach a little further. */
export function extentOf(elements: JsonObject[]): Extent {
  return extentOfPoints(elements.flatMap(turnedOutlineOf));
}

const REFERENCE_FIELDS = [
  ...["id", "containerId", "frameId", "groupIds", "boundElementIds", "boundElements"],
  ...["startBinding", "endBinding", "start", "end", "elementId"],
];

function withPrefixedIds(value: unknown, prefix: string): unknown {
  if (typeof value === "string" || typeof value === "number") return value === "" ? value : prefix + value;
  if (Array.isArray(value)) return value.map((item) => withPrefixedIds(item, prefix));
  if (!isObject(value)) return value;
  const copy = { ...value };
  for (const field of REFERENCE_FIELDS) if (field in copy) copy[field] = withPrefixedIds(copy[field], prefix);
  return copy;
}

/** A moved copy. Items are often copies of each other, so ids get a prefix and stacking indices are dropped. */
export function placeElement({ index: _, ...element }: JsonObject, prefix: string, dx: number, dy: number): JsonObject {
  return {
    ...(withPrefixedIds(element, prefix) as JsonObject),
    x: numberOf(element.x) + dx,
    y: numberOf(element.y) + dy,
  };
}

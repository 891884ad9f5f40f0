/** Which points a filled or stroked path paints, worked out only near one box. */
import { type Box, centerOf, grow, overlaps, segmentEnters } from "./box.ts";
import { flattenCurve } from "./cubic.ts";
import type { Point } from "./matrix.ts";
import { CLOSE, hullOf, LINE, MOVE, type Path, VERB_SIZE } from "./path.ts";

type Edge = readonly [from: Point, to: Point];

/** A fill rule, or the width of a stroke. */
export type PaintStyle = "nonzero" | "evenodd" | number;

export interface Region {
  style: PaintStyle;
  /** Only those that decide something about the box. */
  edges: Edge[];
}

/** How far a straight edge may stray from its curve, in pixels. */
const FLATNESS = 0.25;

/** True or false if the answer is the same for the whole box. */
export function regionOf({ verbs, coords }: Path, style: PaintStyle, box: Box): Region | boolean {
  const isFill = typeof style === "string";
  const near = isFill ? box : grow(box, style / 2);
  const edges: Edge[] = [];
  let start: Point = [0, 0];
  let pen = start;
  const lineTo = (x: number, y: number): void => {
    const from = pen;
    pen = [x, y];
    if (Math.max(from[1], y) >= near.top && Math.min(from[1], y) <= near.bottom) edges.push([from, pen]);
  };
  let at = 0;
  for (const verb of verbs) {
    const end = at + VERB_SIZE[verb];
    if (verb === CLOSE || (verb === MOVE && isFill && at > 0)) lineTo(...start);
    if (verb === MOVE) pen = start = [coords[at], coords[at + 1]];
    // Away from the box, a curve and its chord leave the same points inside.
    else if (verb !== LINE && verb !== CLOSE && overlaps(hullOf(coords, at - 2, end), near))
      flattenCurve(coords, at - 2, end, FLATNESS, lineTo);
    else if (verb !== CLOSE) lineTo(coords[end - 2], coords[end - 1]);
    at = end;
  }
  if (isFill) lineTo(...start);
  return regionWithin({ style, edges }, box);
}

/** The same region, for a box that lies in the one that it was made for. */
export function regionWithin({ style, edges }: Region, box: Box): Region | boolean {
  if (typeof style === "number") {
    const near = grow(box, style / 2);
    const entering = edges.filter(([from, to]) => segmentEnters(from, to, near));
    return entering.length > 0 && { style, edges: entering };
  }
  // A fill is tested along a ray to the right.
  const crossable = edges.filter(
    ([from, to]) =>
      Math.max(from[1], to[1]) >= box.top &&
      Math.min(from[1], to[1]) <= box.bottom &&
      Math.max(from[0], to[0]) >= box.left,
  );
  const region = { style, edges: crossable };
  return crossable.some(([from, to]) => segmentEnters(from, to, box)) ? region : contains(region, centerOf(box));
}

function isWithinReach([[fromX, fromY], [toX, toY]]: Edge, [x, y]: Point, reach: number): boolean {
  const dx = toX - fromX;
  const dy = toY - fromY;
  const along = Math.min(Math.max(((x - fromX) * dx + (y - fromY) * dy) / (dx * dx + dy * dy) || 0, 0), 1);
  return (fromX + along * dx - x) ** 2 + (fromY + along * dy - y) ** 2 <= reach * reach;
}

export function contains({ style, edges }: Region, point: Point): boolean {
  if (typeof style === "number") return edges.some((edge) => isWithinReach(edge, point, style / 2));
  const [x, y] = point;
  let winding = 0;
  for (const [from, to] of edges) {
    if (from[1] <= y === to[1] <= y) continue;
    const crossing = from[0] + ((y - from[1]) * (to[0] - from[0])) / (to[1] - from[1]);
    if (crossing > x) winding += to[1] > from[1] ? 1 : -1;
  }
  return style === "nonzero" ? winding !== 0 : winding % 2 !== 0;
}

/** A turned rectangle, ellipse or diamond, and how far points and lines are from its outline. */
import { type Box, boxAround, overlaps } from "../geometry/box.ts";
import { between, distance, type Point } from "../geometry/matrix.ts";

export interface Body {
  form: "rectangle" | "ellipse" | "diamond";
  center: Point;
  halfWidth: number;
  halfHeight: number;
  cos: number;
  sin: number;
  box: Box;
}

/** Keeps a flat shape from dividing by zero. */
const MIN_HALF_SIZE = 1e-3;
const ELLIPSE_SIDES = 24;
const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;
/** In pixels. */
const PRECISION = 0.25;

/** Many times quicker than `Math.hypot`. */
const lengthOf = (x: number, y: number): number => Math.sqrt(x * x + y * y);

export function bodyAt(form: Body["form"], center: Point, width: number, height: number, angle: number): Body {
  const halfWidth = Math.max(width / 2, MIN_HALF_SIZE);
  const halfHeight = Math.max(height / 2, MIN_HALF_SIZE);
  const cos = Math.cos(angle);
  const sin = Math.sin(angle);
  const across = Math.abs(halfWidth * cos) + Math.abs(halfHeight * sin);
  const down = Math.abs(halfWidth * sin) + Math.abs(halfHeight * cos);
  const box = { left: center[0] - across, top: center[1] - down, right: center[0] + across, bottom: center[1] + down };
  return { form, center, halfWidth, halfHeight, cos, sin, box };
}

export function areaOf({ halfWidth, halfHeight }: Body): number {
  return 4 * halfWidth * halfHeight;
}

/** The point that lies `x` and `y` from the middle, along the body's own axes. */
export function pointOf({ center, cos, sin }: Body, x: number, y: number): Point {
  return [center[0] + x * cos - y * sin, center[1] + x * sin + y * cos];
}

/** The distance to the outline, negative inside. For an ellipse it is exact only near the outline. */
export function gapTo({ form, center, halfWidth, halfHeight, cos, sin }: Body, point: Point): number {
  const dx = point[0] - center[0];
  const dy = point[1] - center[1];
  const x = Math.abs(dx * cos + dy * sin);
  const y = Math.abs(dy * cos - dx * sin);
  const across = x - halfWidth;
  const down = y - halfHeight;
  const toBox = across > 0 && down > 0 ? lengthOf(across, down) : Math.max(across, down);
  if (form === "rectangle") return toBox;
  const u = x / halfWidth;
  const v = y / halfHeight;
  if (form === "diamond") return Math.max(toBox, (u + v - 1) / lengthOf(1 / halfWidth, 1 / halfHeight));
  const reach = lengthOf(u, v);
  return reach === 0 ? toBox : Math.max(toBox, (reach * (reach - 1)) / lengthOf(u / halfWidth, v / halfHeight));
}

/** A closed ring of points. */
export function outlineOf(body: Body): Point[] {
  const sides = body.form === "ellipse" ? ELLIPSE_SIDES : 4;
  const [start, radius] = body.form === "rectangle" ? [0.5, Math.SQRT2] : [0, 1];
  return Array.from({ length: sides + 1 }, (_, step) => {
    const turn = (2 * Math.PI * (step + start)) / sides;
    return pointOf(body, radius * body.halfWidth * Math.cos(turn), radius * body.halfHeight * Math.sin(turn));
  });
}

/** How far `inner` reaches out of `outer`. Negative when it lies inside. */
export function reachOutOf(outer: Body, inner: Body): number {
  return outlineOf(inner).reduce((most, point) => Math.max(most, gapTo(outer, point)), -Infinity);
}

/** A golden-section search. Bodies are convex, so along a segment the gap falls once and then rises. */
function nearestOnSegment(body: Body, from: Point, to: Point): Point {
  const gapAt = (share: number): number => gapTo(body, between(from, to, share));
  let [near, far, best] = [0, 1, 1 - GOLDEN_RATIO];
  let bestGap = gapAt(best);
  for (let length = distance(from, to); length > PRECISION; length *= GOLDEN_RATIO) {
    const probe = near + GOLDEN_RATIO * (far - near);
    const gap = gapAt(probe);
    if (gap < bestGap) {
      near = best;
      best = probe;
      bestGap = gap;
    } else {
      far = near;
      near = probe;
    }
  }
  return between(from, to, best);
}

/** The point of a course that lies deepest in a body. The depth is 0 when the course stays outside. */
export function deepestIn(body: Body, course: readonly Point[]): { depth: number; point: Point } {
  let deepest = { depth: 0, point: course[0] };
  for (let i = 1; i < course.length; i++) {
    if (!overlaps(boxAround([course[i - 1], course[i]]), body.box)) continue;
    const point = nearestOnSegment(body, course[i - 1], course[i]);
    const depth = -gapTo(body, point);
    if (depth > deepest.depth) deepest = { depth, point };
  }
  return deepest;
}

/** How deep two bodies are in each other. */
export function overlapOf(a: Body, b: Body): number {
  if (!overlaps(a.box, b.box)) return 0;
  return Math.max(deepestIn(a, outlineOf(b)).depth, deepestIn(b, outlineOf(a)).depth, -gapTo(a, b.center));
}

/** Finds for each tag the spot near its change that covers the least. */

import { boxOf, isFilled } from "../draw/footprint.ts";
import { areaOf, type Box, boxAt, centerOf, grow, intersection, overlaps } from "../geometry/box.ts";
import { between, distance, type Point, polylineLength } from "../geometry/matrix.ts";
import { courseOf, textBoxOf } from "../layout/placement.ts";
import type { SceneElement } from "../read/scene.ts";

/** What covering a square pixel of each kind costs. */
const COST = { tag: 1000, text: 8, line: 3, image: 1, highlight: 0.4, fill: 0.03 };
/** What each tag's height of distance costs, as a share of the tag's area. */
const DISTANCE_COST = 0.1;
/** Breaks ties in favour of the spots listed first. */
const PREFERENCE_COST = 0.001;
/** The distances tried, in tag heights. */
const RINGS = [0, 1.2, 2.4, 4, 6];
const STOPS_ON_A_LINE = [0.5, 0.35, 0.65, 0.2, 0.8];
const ARROWHEAD_REACH = 14;
const MAX_NEIGHBOURS = 300;

export interface Spot {
  box: Box;
  /** The point of the change that the tag is nearest to. */
  anchor: Point;
  /** From the change, in tag heights. */
  ring: number;
}

function coveredArea(tag: Box, other: Box | undefined): number {
  if (!other || !overlaps(tag, other)) return 0;
  return areaOf(intersection(tag, other));
}

/** Liang and Barsky's clipping, for the length only. */
function coveredLength(tag: Box, from: Point, to: Point): number {
  let [enter, leave] = [0, 1];
  for (const axis of [0, 1]) {
    const [least, most] = axis === 0 ? [tag.left, tag.right] : [tag.top, tag.bottom];
    const step = to[axis] - from[axis];
    if (step === 0 && (from[axis] < least || from[axis] > most)) return 0;
    if (step === 0) continue;
    const [a, b] = [(least - from[axis]) / step, (most - from[axis]) / step];
    enter = Math.max(enter, Math.min(a, b));
    leave = Math.min(leave, Math.max(a, b));
  }
  return Math.max(0, leave - enter) * distance(from, to);
}

function pointAt(course: readonly Point[], share: number): Point {
  let left = polylineLength(course) * share;
  for (let i = 1; i < course.length; i++) {
    const step = distance(course[i - 1], course[i]);
    if (left < step) return between(course[i - 1], course[i], left / step);
    left -= step;
  }
  return course[0];
}

function headsOf(element: SceneElement, course: readonly Point[]): Box[] {
  if (element.type !== "arrow") return [];
  const tips = [element.startArrowhead && course[0], element.endArrowhead && course.at(-1)];
  return tips.flatMap((tip) => (tip ? grow(boxAt(...tip, 0, 0), ARROWHEAD_REACH) : []));
}

function spotsAround(target: Box, width: number, height: number, ring: number, gap: number): Spot[] {
  const reach = grow(target, gap + ring * height);
  const [x, y] = centerOf(target);
  const [above, below, before] = [reach.top - height, reach.bottom, reach.left - width];
  const corners: Point[] = [
    ...[above, below].flatMap((top) =>
      [target.left, x - width / 2, target.right - width].map((left): Point => [left, top]),
    ),
    ...[reach.right, before].flatMap((left) =>
      [target.top, y - height / 2, target.bottom - height].map((top): Point => [left, top]),
    ),
  ];
  return corners.map(([left, top]) => ({
    box: boxAt(left, top, width, height),
    anchor: [
      Math.min(Math.max(left + width / 2, target.left), target.right),
      Math.min(Math.max(top + height / 2, target.top), target.bottom),
    ],
    ring,
  }));
}

export class TagPlacer {
  readonly #elements: { element: SceneElement; box: Box }[];
  readonly #highlights: readonly Box[];
  readonly #gap: number;
  readonly #tags: Box[] = [];

  constructor(elements: readonly SceneElement[], highlights: readonly Box[], gap: number) {
    this.#elements = elements.map((element) => ({ element, box: grow(boxOf(element), ARROWHEAD_REACH) }));
    this.#highlights = highlights;
    this.#gap = gap;
  }

  /** Beside a box, or along a line. */
  place(target: Box | Point[], width: number, height: number): Spot {
    const targets = Array.isArray(target)
      ? STOPS_ON_A_LINE.map((share) => grow(boxAt(...pointAt(target, share), 0, 0), this.#gap))
      : [target];
    const spots = RINGS.flatMap((ring) => targets.flatMap((each) => spotsAround(each, width, height, ring, this.#gap)));
    const reach = targets.map((each) => grow(each, 2 * this.#gap + Math.max(...RINGS) * height + width));
    const near = this.#elements.filter(({ box }) => reach.some((each) => overlaps(each, box)));
    let best = spots[0];
    let lowest = Infinity;
    for (const [rank, spot] of spots.entries()) {
      const handicap = (spot.ring * DISTANCE_COST + rank * PREFERENCE_COST) * width * height;
      if (handicap >= lowest) break;
      const cost = handicap + this.#costOf(grow(spot.box, this.#gap / 2), near);
      if (cost < lowest) [best, lowest] = [spot, cost];
    }
    const spot = { ...best };
    // In a crowd every spot may be taken. Tags never cover each other, so this one goes on top of the pile.
    for (let other = this.#tagAt(spot.box); other; other = this.#tagAt(spot.box)) {
      spot.box = boxAt(spot.box.left, other.top - this.#gap - height, width, height);
      spot.ring++;
    }
    this.#tags.push(spot.box);
    return spot;
  }

  #tagAt(box: Box): Box | undefined {
    return this.#tags.find((tag) => overlaps(tag, box));
  }

  #costOf(tag: Box, near: readonly { element: SceneElement; box: Box }[]): number {
    let cost = 0;
    for (const other of this.#tags) cost += COST.tag * coveredArea(tag, other);
    for (const highlight of this.#highlights) cost += COST.highlight * coveredArea(tag, highlight);
    let neighbours = 0;
    for (const { element, box } of near) {
      if (!overlaps(tag, box)) continue;
      if (++neighbours > MAX_NEIGHBOURS) break;
      cost += COST.text * coveredArea(tag, textBoxOf(element));
      if (element.type === "text") continue;
      if (isFilled(element))
        cost += COST[element.type === "image" ? "image" : "fill"] * coveredArea(tag, boxOf(element));
      const course = courseOf(element);
      for (const head of headsOf(element, course)) cost += COST.image * coveredArea(tag, head);
      for (let i = 1; i < course.length; i++)
        cost += COST.line * this.#gap * coveredLength(tag, course[i - 1], course[i]);
    }
    return cost;
  }
}

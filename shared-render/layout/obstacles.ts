/** What arrows and their labels must keep clear of, indexed by place. */

import { around, type Box, boxAround, cornersOf, encloses, grow } from "../geometry/box.ts";
import { between, distance, type Point } from "../geometry/matrix.ts";
import { type Allowance, type Neighbours, neighboursAmong } from "../geometry/neighbours.ts";
import { isLoop } from "../read/linear-element.ts";
import { isFrame, isLinear, type LinearElement, type SceneElement } from "../read/scene.ts";
import { courseOf, extentOf, MAX_ICON_SIZE, MAX_TAG_HEIGHT, MAX_TAG_WIDTH, textBoxOf } from "./placement.ts";

/**
 * A `text` is anything that is kept clear by its box, such as an icon. A `label` belongs to an arrow. A `tip` is an end
 * of an arrow, or a tag on one: better missed, but no fault.
 */
interface Area {
  kind: "shape" | "text" | "label" | "tip";
  owner: SceneElement;
  box: Box;
}

/** A straight piece of a line or an arrow, or of the border of a frame or a container. */
export interface Segment {
  kind: "line" | "border";
  owner: SceneElement;
  box: Box;
  from: Point;
  to: Point;
}

export type Obstacle = Area | Segment;

/** In steps of the allowance: indexing one point of a line. */
const POINT_COST = 20;
const HEAD_RADIUS = 13;
const TAIL_RADIUS = 6;
/** A shape that sticks out of another by less than this still lies in it. */
const NESTING_SLACK = 5;
/** How many obstacles are gathered before they are indexed. */
const BATCH = 32;

export function isSegment(obstacle: Obstacle): obstacle is Segment {
  return obstacle.kind === "line" || obstacle.kind === "border";
}

function segmentsOf(kind: Segment["kind"], owner: SceneElement, course: readonly Point[]): Segment[] {
  return course.slice(1).map((to, at) => ({ kind, owner, box: boxAround([course[at], to]), from: course[at], to }));
}

function tipAt(owner: LinearElement, tip: Point, previous: Point, hasHead: boolean): Area {
  const radius = hasHead ? HEAD_RADIUS : TAIL_RADIUS;
  const middle = between(tip, previous, radius / Math.max(radius, distance(tip, previous)));
  return { kind: "tip", owner, box: around(middle, radius) };
}

function isVisible({ type, opacity, strokeColor, backgroundColor }: SceneElement): boolean {
  return opacity > 0 && (type === "image" || strokeColor.a > 0 || Boolean(backgroundColor?.a));
}

/** A line's pieces and tips, without its label. */
function obstaclesOfLine(line: LinearElement): Obstacle[] {
  if (!isVisible(line)) return [];
  const course = courseOf(line);
  const segments = segmentsOf("line", line, course);
  const isIcon = isLoop(line.points) && Math.max(line.width, line.height) <= MAX_ICON_SIZE;
  if (line.type !== "arrow") return isIcon ? [{ kind: "text", owner: line, box: boxAround(course) }] : segments;
  const [first, last] = [segments[0], segments[segments.length - 1]];
  const tail = tipAt(line, first.from, first.to, line.startArrowhead !== undefined);
  return [...segments, tail, tipAt(line, last.to, last.from, line.endArrowhead !== undefined)];
}

function looksLikeTag({ backgroundColor, strokeColor, width, height }: SceneElement): boolean {
  return backgroundColor !== undefined && height < MAX_TAG_HEIGHT && (width <= MAX_TAG_WIDTH || strokeColor.a === 0);
}

function textsOf(owner: SceneElement): Area[] {
  const text = owner.type === "text" ? owner : owner.label;
  const shows = isFrame(owner) ? owner.shows.name && owner.name !== "" : text && isVisible(text);
  const box = shows && textBoxOf(owner);
  return box ? [{ kind: "text", owner: text ?? owner, box }] : [];
}

/** Shapes and texts. A frame, or a shape around one that has words or arrows, is only its border and its name. */
export function obstaclesOfAreas(
  elements: readonly SceneElement[],
  joined: ReadonlySet<SceneElement>,
  allowance: Allowance,
): Obstacle[] {
  const areas = elements.filter((element) => !isLinear(element) && element.type !== "freedraw");
  const texts = areas.filter(({ type }) => type === "text").flatMap(textsOf);
  const shapes = areas
    .filter(({ type }) => type !== "text")
    .map((owner): Area => ({ kind: "shape", owner, box: extentOf(owner) }));
  const textsNear = neighboursAmong(texts, allowance);
  const holdsText = (box: Box): boolean => textsNear(box).some((text) => encloses(box, text.box));
  const nodes = shapes.filter(({ owner, box }) => owner.label || joined.has(owner) || holdsText(box));
  const nodesNear = neighboursAmong(nodes, allowance);
  const isContainer = ({ box }: Area): boolean =>
    nodesNear(box).some(
      (node) => encloses(grow(box, NESTING_SLACK), node.box) && !encloses(grow(node.box, 4 * NESTING_SLACK), box),
    );
  const afterArrows = new Set(elements.slice(elements.findIndex(({ type }) => type === "arrow")));
  const ofShapes = shapes.flatMap((shape): Obstacle[] => {
    const { owner, box } = shape;
    if (!isVisible(owner) && !isFrame(owner)) return textsOf(owner);
    if (looksLikeTag(owner) && afterArrows.has(owner) && !joined.has(owner)) return [{ kind: "tip", owner, box }];
    if (!isFrame(owner) && !isContainer(shape)) return [shape];
    const isBox = owner.type !== "ellipse" && owner.type !== "diamond";
    return [...textsOf(owner), ...segmentsOf("border", owner, isBox ? [...cornersOf(box), [box.left, box.top]] : [])];
  });
  return [...texts, ...ofShapes];
}

/** An index that grows. Indexes cannot be added to, so it keeps a few, and merges those of a like size. */
export class Obstacles {
  readonly #allowance: Allowance;
  readonly #levels: { items: Obstacle[]; near: Neighbours<Obstacle> }[] = [];
  readonly #ofLines = new Map<LinearElement, Obstacle[]>();
  readonly #removed = new Set<Obstacle>();

  constructor(areas: Obstacle[], allowance: Allowance) {
    this.#allowance = allowance;
    this.#add(areas);
  }

  #add(obstacles: Obstacle[]): void {
    let items = obstacles;
    while ((this.#levels.at(-1)?.items.length ?? Infinity) < Math.max(BATCH, 2 * items.length)) {
      items = items.concat(this.#levels.pop()?.items ?? []);
    }
    this.#levels.push({ items, near: neighboursAmong(items, this.#allowance) });
  }

  /** Counts work that is about to be done, and tells whether it may be. */
  spend(steps: number): boolean {
    this.#allowance.left -= steps;
    return this.#allowance.left >= 0;
  }

  /** Notes where a line and its label are now. */
  put(line: LinearElement, withLabel: boolean): void {
    if (!this.spend(POINT_COST * line.points.length)) return;
    for (const old of this.#ofLines.get(line) ?? []) this.#removed.add(old);
    const obstacles = obstaclesOfLine(line);
    const box = withLabel && textBoxOf(line);
    if (box) obstacles.push({ kind: "label", owner: line, box });
    this.#ofLines.set(line, obstacles);
    this.#add(obstacles);
  }

  /** What touches `box`, other than the parts of `arrow`. `cost` is the work that the caller will do for each. */
  near(box: Box, arrow: LinearElement, cost: number): Obstacle[] {
    const found: Obstacle[] = [];
    for (const level of this.#levels) {
      for (const each of level.near(box, cost)) if (each.owner !== arrow && !this.#removed.has(each)) found.push(each);
    }
    return found;
  }
}

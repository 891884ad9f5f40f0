/**
 * Moves what the file left open out of the way: the course of an arrow that has no points, and the place of a label.
 * What is clear stays as it is. The rest is routed an arrow at a time, each one an obstacle to those after it.
 */
import { type Box, encloses, grow, intersection, union } from "../geometry/box.ts";
import { type Point, polylineLength } from "../geometry/matrix.ts";
import { setPoints } from "../read/linear-element.ts";
import { type FrameElement, isLinear, type LinearElement, type Scene, type SceneElement } from "../read/scene.ts";
import type { Typesetter } from "../text/typesetter.ts";
import { conflictsOf, THROUGH_SHAPE } from "./conflicts.ts";
import { findDetour } from "./detour.ts";
import { narrowed } from "./fit-text.ts";
import { boxOf, hasLooseLabel, Obstacles, obstaclesOfAreas } from "./obstacles.ts";
import { FAULT, labelCost, slideLabel } from "./place-label.ts";

type Connector = LinearElement & { joins: [SceneElement, SceneElement] };

/** How far beyond its ends a detour is looked for: near by first, and further if shapes are still in the way. */
const MARGINS = [120, 500, 2000];
const LABEL_MARGIN = 8;

/** Routing does not lead an arrow to a line, nor from a shape to one inside it. */
function isConnector(line: LinearElement): line is Connector {
  if (!line.joins || line.joins.some(isLinear)) return false;
  const [from, to] = line.joins.map(boxOf);
  return !encloses(from, to) && !encloses(to, from);
}

class Router {
  readonly #obstacles: Obstacles;
  readonly #typesetter: Typesetter;
  /** The arrows whose labels had no stated place. */
  readonly #loose: ReadonlySet<LinearElement>;
  readonly #unsized: ReadonlySet<FrameElement>;

  constructor(
    obstacles: Obstacles,
    loose: ReadonlySet<LinearElement>,
    unsized: ReadonlySet<FrameElement>,
    typesetter: Typesetter,
  ) {
    this.#obstacles = obstacles;
    this.#loose = loose;
    this.#unsized = unsized;
    this.#typesetter = typesetter;
  }

  #labelCost(arrow: LinearElement): number {
    return arrow.label ? labelCost(arrow, arrow.label, this.#obstacles) : 0;
  }

  /** 0 when both the course and the label are clear. */
  faultsOf(arrow: LinearElement): number {
    return conflictsOf(arrow, this.#obstacles) + Number(this.#labelCost(arrow) >= FAULT);
  }

  /** Slides a label that lies on something, and wraps it if only that makes it fit. */
  placeLabel(arrow: LinearElement, isNewCourse: boolean = false): void {
    const { label } = arrow;
    if (!label || !this.#loose.has(arrow)) return;
    const cost = isNewCourse ? Infinity : this.#labelCost(arrow);
    if (cost === 0) return;
    const wide = { ...label };
    slideLabel(arrow, wide, this.#obstacles);
    const wideCost = labelCost(arrow, wide, this.#obstacles);
    if (wideCost < cost) arrow.label = wide;
    if (wideCost < FAULT) return;
    const narrow = narrowed(label, this.#typesetter);
    if (narrow.text !== label.text) slideLabel(arrow, narrow, this.#obstacles);
    if (narrow.text !== label.text && labelCost(arrow, narrow, this.#obstacles) < FAULT) arrow.label = narrow;
  }

  /** A frame that has a size cuts its arrows off, so they stay inside it. */
  #windowOf({ joins, frame }: Connector, margin: number): Box {
    const ends = joins.map(boxOf).reduce(union);
    const bounds = frame?.shows.clip && !this.#unsized.has(frame) ? grow(boxOf(frame), -LABEL_MARGIN) : undefined;
    return bounds && encloses(grow(bounds, LABEL_MARGIN), ends)
      ? intersection(grow(ends, margin), bounds)
      : grow(ends, margin);
  }

  /** Gives an arrow the detour with the fewest faults, if that has fewer than its present course. */
  reroute(arrow: Connector): void {
    const { label } = arrow;
    const rooms: Point[] = [[0, 0]];
    if (label) rooms.push([label.width / 2 + LABEL_MARGIN, label.height / 2 + LABEL_MARGIN]);
    let [best, fewest] = [{ ...arrow }, this.faultsOf(arrow)];
    for (const [round, margin] of MARGINS.entries()) {
      for (const room of rooms) {
        if (fewest < (round < 2 ? 1 : THROUGH_SHAPE)) break;
        const course = findDetour(arrow, arrow.joins, this.#windowOf(arrow, margin), room, this.#obstacles);
        if (!course) continue;
        Object.assign(arrow, { x: 0, y: 0, isElbow: true, label });
        setPoints(arrow, course);
        this.placeLabel(arrow, true);
        const faults = this.faultsOf(arrow);
        if (faults < fewest && this.#obstacles.allowance.left >= 0) [best, fewest] = [{ ...arrow }, faults];
      }
    }
    Object.assign(arrow, best);
  }
}

/** `unsized` are the frames that will grow around their arrows. */
export function routeArrows(scene: Scene, unsized: ReadonlySet<FrameElement>, typesetter: Typesetter): void {
  const lines = scene.elements.filter(isLinear);
  if (!lines.some((line) => line.joins || hasLooseLabel(line))) return;
  const allowance = scene.budget.routing;
  const joined = new Set(lines.flatMap(({ joins }) => joins ?? []));
  const loose = new Set(lines.filter(hasLooseLabel));
  const obstacles = new Obstacles(obstaclesOfAreas(scene.elements, joined, allowance), allowance);
  const router = new Router(obstacles, loose, unsized, typesetter);

  // An arrow that another points at stays. Of two on one stretch, the elbow gives way, or else the longer.
  const connectors = lines.filter(isConnector).filter((arrow) => !joined.has(arrow));
  connectors.sort(
    (a, b) => Number(a.isElbow) - Number(b.isElbow) || polylineLength(a.points) - polylineLength(b.points),
  );
  const movable = new Set<LinearElement>(connectors);
  const blocked = new Set<LinearElement>();
  for (const line of lines) if (!movable.has(line)) obstacles.put(line, !loose.has(line));
  for (const arrow of connectors) {
    if (conflictsOf(arrow, obstacles) > 0) blocked.add(arrow);
    else obstacles.put(arrow, !loose.has(arrow));
  }
  for (const arrow of loose) {
    if (blocked.has(arrow)) continue;
    router.placeLabel(arrow);
    obstacles.put(arrow, true);
  }
  const detoured = connectors.filter((arrow) => blocked.has(arrow));
  // The second time round, each arrow sees those that came after it.
  for (const arrow of [...detoured, ...detoured, ...connectors.filter((arrow) => !blocked.has(arrow))]) {
    if (!blocked.delete(arrow)) router.placeLabel(arrow);
    router.reroute(arrow);
    obstacles.put(arrow, true);
  }
  if (allowance.left < 0) {
    scene.warnings.add("There are too many arrows to route them all; some run straight through what is in their way.");
  }
}

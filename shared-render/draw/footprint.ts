/** Where an element lies on the canvas, near enough to mark it and to keep tags off it. */

import { type Box, boxAround, boxAt, intersection, overlaps, union } from "../geometry/box.ts";
import { type Point, transformPoint } from "../geometry/matrix.ts";
import { labelAnchor, leg } from "../layout/label-anchor.ts";
import { isFrame, isLinear, type SceneElement } from "../read/scene.ts";
import { boundsOf, localBox, placementOf } from "./context.ts";

const CURVE_SAMPLES = 16;
const SAMPLES_PER_LEG = 8;
/** A line with more points than this follows them closely, and is thinned to about as many. */
const MAX_POINTS = 32;
const FRAME_TITLE_HEIGHT = 21;
/** A generous width for a character of a frame's title. */
const FRAME_TITLE_ADVANCE = 8;

function ring(corners: number, width: number, height: number): Point[] {
  return Array.from({ length: corners + 1 }, (_, step) => {
    const turn = (2 * Math.PI * step) / corners;
    return [((1 + Math.cos(turn)) * width) / 2, ((1 + Math.sin(turn)) * height) / 2];
  });
}

function localCourse(element: SceneElement): Point[] {
  const { width, height } = element;
  if (element.type === "ellipse") return ring(CURVE_SAMPLES, width, height);
  if (element.type === "diamond") return ring(4, width, height);
  if (!("points" in element))
    return [
      [0, 0],
      [width, 0],
      [width, height],
      [0, height],
      [0, 0],
    ];
  const { points } = element;
  const isCurve = isLinear(element) && element.maxRadius !== undefined && !element.isElbow;
  if (isCurve && points.length > 2 && points.length < MAX_POINTS / 2) {
    return [points[0], ...points.slice(1).flatMap((_, index) => leg(element, index, SAMPLES_PER_LEG).slice(1))];
  }
  const stride = Math.ceil(points.length / MAX_POINTS);
  return points.filter((_, index) => index % stride === 0 || index === points.length - 1);
}

function place(element: SceneElement, points: readonly Point[]): Point[] {
  const placement = placementOf(element, "points" in element ? boxAround(element.points) : localBox(element));
  return points.map((point) => transformPoint(placement, ...point));
}

/** A line's course, or a shape's outline. */
export function courseOf(element: SceneElement): Point[] {
  return place(element, localCourse(element));
}

/** The room taken by the text that an element is or carries. */
export function textBoxOf(element: SceneElement): Box | undefined {
  const { label } = element;
  if (element.type === "text") return boundsOf(element);
  if (isFrame(element)) {
    const width = Math.min(element.width, element.name.length * FRAME_TITLE_ADVANCE);
    return boxAt(element.x, element.y - FRAME_TITLE_HEIGHT, width, FRAME_TITLE_HEIGHT);
  }
  if (!label || !isLinear(element)) return label && boundsOf(label);
  const [[x, y]] = place(element, [labelAnchor(element, label.labelPosition)]);
  return boxAt(x - label.width / 2, y - label.height / 2, label.width, label.height);
}

function unclippedBox(element: SceneElement): Box {
  const outline = boxAround(courseOf(element));
  const box = "points" in element ? union(outline, boxAround(place(element, element.points))) : outline;
  return union(box, textBoxOf(element) ?? box);
}

const boxes = new WeakMap<SceneElement, Box>();

/** Holds what shows of an element and its label. */
export function boxOf(element: SceneElement): Box {
  let box = boxes.get(element);
  if (!box) {
    box = unclippedBox(element);
    const frameBox = element.frame && boundsOf(element.frame);
    if (frameBox && overlaps(frameBox, box)) box = intersection(frameBox, box);
    boxes.set(element, box);
  }
  return box;
}

/** Whether it hides what lies under it. */
export function isFilled(element: SceneElement): boolean {
  if (element.type === "image") return true;
  return (
    element.type !== "text" && element.type !== "arrow" && !isFrame(element) && Boolean(element.backgroundColor?.a)
  );
}

/** Where an element lies on the canvas, before it is sketched. */
import { type Box, boxAround, boxAt, centerOf, transformBox } from "../geometry/box.ts";
import { type Matrix, type Point, rotation, transformPoint } from "../geometry/matrix.ts";
import { type ElementBase, isFrame, isLinear, type SceneElement } from "../read/scene.ts";
import { isCurved, labelAnchor, leg } from "./label-anchor.ts";

const CURVE_SAMPLES = 16;
const SAMPLES_PER_LEG = 8;
/** A line with more points than this follows them closely, and is thinned to about as many. */
const MAX_POINTS = 32;
const FRAME_TITLE_HEIGHT = 21;
/** A generous width for a character of a frame's title. */
const FRAME_TITLE_ADVANCE = 8;

/** A filled shape this small may be meant to lie on an arrow as its tag. Routing and lint must agree on that. */
export const MAX_TAG_HEIGHT = 50;
export const MAX_TAG_WIDTH = 60;
/** What is larger may be a zone or a diagram, and no icon. */
export const MAX_ICON_SIZE = 200;

export function localBox({ width, height }: ElementBase): Box {
  return boxAt(0, 0, width, height);
}

/** From an element's own coordinates to the scene's. It turns about the middle of `extent`. */
export function placementOf(element: ElementBase, extent: Box = localBox(element)): Matrix {
  const [x, y] = centerOf(extent);
  return rotation(element.angle, [x, y], [element.x + x, element.y + y]);
}

export function boundsOf(element: ElementBase): Box {
  return transformBox(placementOf(element), localBox(element));
}

function localExtent(element: SceneElement): Box {
  return "points" in element ? boxAround(element.points) : localBox(element);
}

/** The box around an element's corners or points. */
export function extentOf(element: SceneElement): Box {
  const { x, y, angle } = element;
  const box = localExtent(element);
  if (angle !== 0) return transformBox(placementOf(element, box), box);
  return { left: x + box.left, top: y + box.top, right: x + box.right, bottom: y + box.bottom };
}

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
  if (isLinear(element) && isCurved(element) && points.length > 2 && points.length < MAX_POINTS / 2) {
    return [points[0], ...points.slice(1).flatMap((_, index) => leg(element, index, SAMPLES_PER_LEG).slice(1))];
  }
  const stride = Math.ceil(points.length / MAX_POINTS);
  return points.filter((_, index) => index % stride === 0 || index === points.length - 1);
}

export function place(element: SceneElement, points: readonly Point[]): Point[] {
  const placement = placementOf(element, localExtent(element));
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
  return boxAbout(place(element, [labelAnchor(element, label.labelPosition)])[0], label);
}

/** An upright element's box, if it had this middle. */
export function boxAbout([x, y]: Point, { width, height }: ElementBase): Box {
  return boxAt(x - width / 2, y - height / 2, width, height);
}

/** Where an element lies on the canvas, near enough to mark it and to keep tags off it. */

import { type Box, boxAround, intersection, overlaps, union } from "../geometry/box.ts";
import { boundsOf, courseOf, place, textBoxOf } from "../layout/placement.ts";
import { isFrame, type SceneElement } from "../read/scene.ts";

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

/**
 * The layout stage finds the sizes and courses that a file left out, which takes fonts.
 * It changes the Scene in place and leaves alone whatever the editor has already measured.
 */
import { type Box, boxAround, boxAt, grow, heightOf, transformBox, union, widthOf } from "../geometry/box.ts";
import { translation } from "../geometry/matrix.ts";
import { type FrameElement, isLinear, type Scene, type SceneElement } from "../read/scene.ts";
import type { Typesetter } from "../text/typesetter.ts";
import { connect, squareElbow } from "./connectors.ts";
import { fitFreeText, fitLabel } from "./fit-text.ts";

const FRAME_PADDING = 10;

function fitText(element: SceneElement, typesetter: Typesetter): void {
  if (element.type === "text" && element.sizing !== "given") fitFreeText(element, typesetter);
  if (element.label && element.label.sizing !== "given") fitLabel(element, element.label, typesetter);
}

function extentOf(element: SceneElement): Box {
  if (!("points" in element)) return boxAt(element.x, element.y, element.width, element.height);
  return transformBox(translation(element.x, element.y), boxAround(element.points));
}

/** Puts a frame that has no size around its children. */
function fitFrames(elements: readonly SceneElement[]): void {
  const boxes = new Map<FrameElement, Box>();
  for (const element of elements) {
    const { frame } = element;
    if (!frame || frame.width > 0 || frame.height > 0) continue;
    const box = grow(extentOf(element), FRAME_PADDING);
    boxes.set(frame, union(boxes.get(frame) ?? box, box));
  }
  for (const [frame, box] of boxes) {
    Object.assign(frame, { x: box.left, y: box.top, width: widthOf(box), height: heightOf(box) });
  }
}

export function layOut({ elements }: Scene, typesetter: Typesetter): void {
  for (const element of elements) if (!isLinear(element)) fitText(element, typesetter);
  for (const element of elements.filter(isLinear)) {
    if (element.joins) connect(element, element.joins);
    if (element.isElbow && (element.joins || !element.isBound)) squareElbow(element);
    fitText(element, typesetter);
  }
  fitFrames(elements);
}

/**
 * The layout stage finds the sizes and courses that a file left out, which takes fonts.
 * It changes the Scene in place and leaves alone whatever the editor has already measured.
 */

import { type Box, grow, heightOf, union, widthOf } from "../geometry/box.ts";
import type { Budget } from "../limits.ts";
import {
  type FrameElement,
  isFrame,
  isLinear,
  type LinearElement,
  type Scene,
  type SceneElement,
} from "../read/scene.ts";
import type { Typesetter } from "../text/typesetter.ts";
import type { Warnings } from "../warnings.ts";
import { connect, fanOut, squareElbow } from "./connectors.ts";
import { fitFreeText, fitLabel } from "./fit-text.ts";
import { extentOf, textBoxOf } from "./placement.ts";
import { routeArrows } from "./route.ts";

const FRAME_PADDING = 10;

function fitText(element: SceneElement, typesetter: Typesetter): void {
  if (element.type === "text" && element.sizing !== "given") fitFreeText(element, typesetter);
  if (element.label && element.label.sizing !== "given") fitLabel(element, element.label, typesetter);
}

/** With a label that was measured here, since nothing else has left room for it. */
function roomOf(element: SceneElement): Box {
  const box = extentOf(element);
  const label = isLinear(element) && element.label?.sizing !== "given" && textBoxOf(element);
  return label ? union(box, label) : box;
}

/** Puts each of `frames` around its children. */
function fitFrames(frames: ReadonlySet<FrameElement>, elements: readonly SceneElement[]): void {
  const boxes = new Map<FrameElement, Box>();
  for (const element of elements) {
    const { frame } = element;
    if (!frame || !frames.has(frame)) continue;
    const box = grow(roomOf(element), FRAME_PADDING);
    boxes.set(frame, union(boxes.get(frame) ?? box, box));
  }
  for (const [frame, box] of boxes) {
    Object.assign(frame, { x: box.left, y: box.top, width: widthOf(box), height: heightOf(box) });
  }
}

function join(arrow: LinearElement, typesetter: Typesetter): void {
  if (arrow.joins) connect(arrow, arrow.joins);
  else if (arrow.isElbow && !arrow.isBound) squareElbow(arrow);
  fitText(arrow, typesetter);
}

/** An arrow needs its ends in place, and a frame its children. So an arrow to a frame, or to an arrow, waits its turn. */
function turnOf(element: SceneElement): number {
  const ends = (isLinear(element) && element.joins) || [];
  return ends.some(isLinear) ? 2 : Number(ends.some(isFrame));
}

export function layOut(scene: Scene, typesetter: Typesetter, budget: Budget, warnings: Warnings): void {
  const { elements } = scene;
  const unsized = new Set(scene.frames.filter(({ width, height }) => width === 0 && height === 0));
  for (const element of elements) if (!isLinear(element)) fitText(element, typesetter);
  const early = elements.filter((element) => turnOf(element) === 0);
  for (const arrow of early.filter(isLinear)) join(arrow, typesetter);
  fanOut(early.filter(isLinear));
  fitFrames(unsized, early);
  const late = elements.filter(isLinear).filter((arrow) => turnOf(arrow) > 0);
  for (const arrow of late.sort((a, b) => turnOf(a) - turnOf(b))) join(arrow, typesetter);
  if (!routeArrows(elements, unsized, typesetter, budget.routing))
    warnings.add("Routing the arrows is too much work; some arrows and labels are left on what is in their way.");
  // A frame would cut off a detour of its own arrows.
  fitFrames(unsized, early);
}

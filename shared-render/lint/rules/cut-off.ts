/** Ink that the edge of the picture cuts off. As in Excalidraw, that edge allows for neither stroke widths nor real text sizes. */
import { boxOf } from "../../draw/footprint.ts";
import { drawPenStroke } from "../../draw/pen.ts";
import { type Box, grow, NOWHERE, union } from "../../geometry/box.ts";
import { inkBox } from "../../picture.ts";
import type { SceneElement } from "../../read/scene.ts";
import { type Fault, px } from "../fault.ts";
import { type Inspection, isVisible, sizeOfText } from "../inspection.ts";

/** In pixels. */
const NOTICEABLE = 4;
/** In stroke widths, more than any pen's ink reaches from its course. */
const PEN_REACH = 5;

function reachOutOf(outer: Box, { left, top, right, bottom }: Box): number {
  return Math.max(outer.left - left, outer.top - top, right - outer.right, bottom - outer.bottom);
}

export function* cutOff(inspection: Inspection): Generator<Fault> {
  const { scene, padding, context } = inspection;
  if (scene.isMask) return;
  const isFree = ({ frame }: SceneElement): boolean => !frame?.shows.clip;
  const texts = inspection.inked.filter(({ writing }) => isFree(writing.owner ?? writing.element));
  const roots = scene.elements.filter(isFree);
  // The picture does grow for a text whose size is known to be a guess.
  const guessed = texts.flatMap(({ writing, box }) => (writing.element.isFromEditor ? [] : box));
  const bounds = [...roots.map(boxOf), ...guessed].reduce(union, NOWHERE);

  const inkOf = (element: SceneElement): Box => {
    const isAtEdge = reachOutOf(bounds, boxOf(element)) + PEN_REACH * element.strokeWidth > padding;
    if (element.type === "freedraw" && isAtEdge)
      return drawPenStroke(element, context).marks.map(inkBox).reduce(union, NOWHERE);
    const isOutlined = element.type !== "text" && element.type !== "image" && element.strokeColor.a > 0;
    return grow(boxOf(element), isOutlined ? element.strokeWidth / 2 : 0);
  };
  const inks = [
    ...texts.map((text) => ({ part: text.writing, box: text.box, size: sizeOfText(text) })),
    ...roots.filter(isVisible).map((element) => ({ part: { element }, box: inkOf(element), size: undefined })),
  ];
  const cut = inks.filter(({ box }) => reachOutOf(bounds, box) > padding + NOTICEABLE);
  // The worst comes first, so that its padding is enough for all.
  for (const { part, box, size } of cut.sort((a, b) => reachOutOf(bounds, b.box) - reachOutOf(bounds, a.box))) {
    const resize = size ? `give it a size of ${Math.ceil(size[0])} by ${px(size[1])} or none, or ` : "";
    yield {
      severity: "warning",
      message: `The edge of the picture cuts off the ${inspection.name(part.element)}; ${resize}render with a padding of ${px(reachOutOf(bounds, box))}.`,
      elements: inspection.idsOf(part),
      box,
      parts: [part],
      cause: "edge",
    };
  }
}

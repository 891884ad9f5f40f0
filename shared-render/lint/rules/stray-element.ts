/** A few elements far from all the others, which leave most of the picture empty. */
import { boxOf } from "../../draw/footprint.ts";
import { type Box, centerOf, heightOf, NOWHERE, union, widthOf } from "../../geometry/box.ts";
import { isFrame, type SceneElement } from "../../read/scene.ts";
import { at, type Fault, px } from "../fault.ts";
import type { Inspection } from "../inspection.ts";

const MIN_GAP = 600;
/** More than this many, or than this share, are a drawing of their own. */
const MAX_STRAYS = 8;
const STRAY_SHARE = 1 / 3;

/** Where a box begins and ends, seen from each side of the picture. */
const SPANS: ((box: Box) => [number, number])[] = [
  ({ left, right }) => [left, right],
  ({ left, right }) => [-right, -left],
  ({ top, bottom }) => [top, bottom],
  ({ top, bottom }) => [-bottom, -top],
];

const boxOfAll = (elements: readonly SceneElement[]): Box => elements.map(boxOf).reduce(union, NOWHERE);

/** The outermost elements on one side, if the gap after them is larger than all the rest. */
function outliersOnSide(
  side: (typeof SPANS)[number],
  elements: readonly SceneElement[],
): [SceneElement[], number] | undefined {
  const spans = elements
    .map((element) => ({ element, span: side(boxOf(element)) }))
    .sort((a, b) => a.span[0] - b.span[0]);
  const sorted = spans.map(({ element }) => element);
  let reach = -Infinity;
  for (let count = 1; count <= Math.min(MAX_STRAYS, STRAY_SHARE * elements.length); count++) {
    reach = Math.max(reach, spans[count - 1].span[1]);
    const gap = spans[count].span[0] - reach;
    if (gap < MIN_GAP) continue;
    const rest = boxOfAll(sorted.slice(count));
    if (gap > Math.max(widthOf(rest), heightOf(rest))) return [sorted.slice(0, count), gap];
  }
  return undefined;
}

export function* strayElement(inspection: Inspection): Generator<Fault> {
  let { elements } = inspection.scene;
  // Strays on one side make the rest seem larger from the other, so each side is tried again without them.
  for (const side of [...SPANS, ...SPANS]) {
    const [strays, gap] = outliersOnSide(side, elements) ?? [[], 0];
    if (strays.length === 0 || strays.some(isFrame)) continue;
    elements = elements.filter((element) => !strays.includes(element));
    const box = boxOfAll(strays);
    const others = strays.length > 1 ? `, with ${strays.length - 1} more,` : "";
    yield {
      severity: "warning",
      message: `The ${inspection.name(strays[0])} at ${at(centerOf(box))}${others} is ${px(gap)} from the rest of the drawing, which lies around ${at(centerOf(boxOfAll(elements)))}.`,
      elements: strays.map((element) => inspection.idOf(element)),
      box,
    };
  }
}

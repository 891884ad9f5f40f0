/** Text whose colour is too near that of what is behind it. */
import { blend, type Color, toHex, WHITE } from "../../color.ts";
import { boxOf } from "../../draw/footprint.ts";
import { centerOf } from "../../geometry/box.ts";
import { neighboursAmong } from "../../geometry/neighbours.ts";
import { backdropAt, contrastOf } from "../../survey/ink.ts";
import type { Fault } from "../fault.ts";
import type { Inspection } from "../inspection.ts";

/** WCAG asks for 3 or more, but the editor's own orange has 2.5 on white, and reads well. */
const POOR = 2;
const ILLEGIBLE = 1.5;
/** Dark ink does better than white on a backdrop that is lighter than this. */
const MIDDLE_GREY = 128;
const BROAD_STROKE = 4;

export function* lowContrast(inspection: Inspection): Generator<Fault> {
  const { background, elements } = inspection.scene;
  const canvas: Color = blend(WHITE, background, background.a);
  // The outline of a filled or broad stroke is not followed, so the colour of a text on one is not judged.
  const patches = elements.flatMap((element, order) => {
    const isPatch = "points" in element && (element.backgroundColor || element.strokeWidth >= BROAD_STROKE);
    return isPatch && element.type !== "arrow" ? { box: boxOf(element), order } : [];
  });
  const patchesNear = neighboursAmong(patches, inspection.allowance);
  for (const { writing, box } of inspection.inked) {
    const backdrop = backdropAt(centerOf(box), writing, inspection.shapesNear(box), canvas);
    const contrast = backdrop ? contrastOf(writing, backdrop) : Infinity;
    if (!backdrop || contrast >= POOR) continue;
    const isBehind = ({ order }: { order: number }): boolean =>
      order < writing.order && !inspection.isCovered(centerOf(box), order, writing.order);
    if (patchesNear(box).some(isBehind)) continue;
    if (inspection.isCovered(centerOf(box), writing.order)) continue;
    const { element } = writing;
    const [r, g, b] = [backdrop.r, backdrop.g, backdrop.b].map(Math.round);
    const ink =
      toHex(element.strokeColor) + (element.opacity < 1 ? ` at opacity ${Math.round(element.opacity * 100)}` : "");
    const better = (r + 2 * g + b) / 4 > MIDDLE_GREY ? "#1e1e1e" : "#ffffff";
    yield {
      severity:
        contrast < ILLEGIBLE && !(inspection.isByHand && (element.opacity < 1 || element.isGrouped))
          ? "error"
          : "warning",
      message: `The ${inspection.name(element)} is ${ink} on ${toHex({ r, g, b, a: 1 })}: a contrast of ${contrast.toFixed(1)}, where 3 is needed. Give the text the strokeColor ${better}.`,
      elements: inspection.idsOf(writing),
      box,
    };
  }
}

/** A text or an arrow whose colour is too near that of what is behind it. */

import { blend, type Color, colorDistance, toHex, WHITE } from "../../color.ts";
import { boxOf } from "../../draw/footprint.ts";
import { around, type Box, centerOf } from "../../geometry/box.ts";
import { between, type Point } from "../../geometry/matrix.ts";
import { neighboursAmong } from "../../geometry/neighbours.ts";
import { backdropAt, contrastOf, opacityOf } from "../../survey/ink.ts";
import type { Fault, Part } from "../fault.ts";
import { type Inspection, isVisible } from "../inspection.ts";

/** The contrast below which each is a warning, and an error. WCAG asks for 3, but the editor's own orange has 2.5. */
const LIMITS = { text: [2, 1.5], arrow: [1.5, 1.25] };
const ENOUGH = 3;
/** Of 255, in some channel. */
const VIVID = 96;
const OPACITIES = [40, 50, 60, 70, 80, 90, 100];
/** Dark ink does better than white on a backdrop that is lighter than this. */
const MIDDLE_GREY = 128;
const BROAD_STROKE = 4;

function adviceFor({ element, owner }: Part, backdrop: Color): string {
  const isFaded = opacityOf(element) < 1;
  const opacity = OPACITIES.find((each) => contrastOf(element.strokeColor, each / 100, backdrop) >= ENOUGH);
  if (isFaded && opacity)
    return `${element.opacity * 100 < opacity ? "it" : "its frame"} an opacity of ${opacity} or more`;
  const color = (backdrop.r + 2 * backdrop.g + backdrop.b) / 4 > MIDDLE_GREY ? "#1e1e1e" : "#ffffff";
  // A shape's own `strokeColor` would change its outline too.
  const change = owner?.record.label ? `its "label" a "strokeColor" of` : "it the strokeColor";
  return `${change} ${color}${isFaded ? " and an opacity of 100" : ""}`;
}

export function* lowContrast(inspection: Inspection): Generator<Fault> {
  const { background, elements } = inspection.scene;
  const canvas: Color = blend(WHITE, background, background.a);
  // The outline of a pen stroke, or of a filled or broad line, is not followed. So what lies on one is not judged.
  const patches = elements.flatMap((element, order) => {
    const isBroad = element.type === "line" && (element.backgroundColor || element.strokeWidth >= BROAD_STROKE);
    return isBroad || element.type === "freedraw" ? { box: boxOf(element), order } : [];
  });
  const patchesNear = neighboursAmong(patches, inspection.allowance);

  function* judge(part: Part & { order: number }, point: Point, box: Box): Generator<Fault> {
    const { element, order } = part;
    const backdrop = backdropAt(point, order, inspection.shapesNear(around(point)), canvas);
    if (!backdrop) return;
    const [poor, illegible] = LIMITS[element.type === "text" ? "text" : "arrow"];
    // A person saw how faint it is. So fading is a choice, and so is a light colour that stands out by its hue.
    const wasSeen = inspection.isByHand && isVisible(element);
    const contrast = contrastOf(element.strokeColor, wasSeen ? 1 : opacityOf(element), backdrop);
    const isVivid = wasSeen && colorDistance(element.strokeColor, backdrop) > VIVID;
    if (contrast >= (isVivid ? illegible : poor) || inspection.isCovered(point, order)) return;
    if (patchesNear(box).some((patch) => patch.order < order && !inspection.isCovered(point, patch.order, order)))
      return;
    const [r, g, b] = [backdrop.r, backdrop.g, backdrop.b].map(Math.round);
    const fading = opacityOf(element) < 1 ? ` at opacity ${Math.round(opacityOf(element) * 100)}` : "";
    const colors = `${element.strokeColor.a > 0 ? toHex(element.strokeColor) : "transparent"}${fading} on ${toHex({ r, g, b, a: 1 })}`;
    yield {
      severity: contrast < illegible && !(inspection.isByHand && element.isGrouped) ? "error" : "warning",
      message: `The ${inspection.name(element)} is ${colors}: a contrast of ${contrast.toFixed(1)}, where ${ENOUGH} is needed. Give ${adviceFor(part, backdrop)}.`,
      elements: inspection.idsOf(part),
      box,
      parts: [part],
      cause: colors,
    };
  }

  for (const { writing, box } of inspection.inked) yield* judge(writing, centerOf(box), box);
  for (const line of inspection.lines) {
    const { element, course, box } = line;
    const connects = inspection.boundTo(line, "start") ?? inspection.boundTo(line, "end");
    if (!connects && (element.type !== "arrow" || element.isGrouped)) continue;
    const middle = Math.floor(course.length / 2);
    yield* judge(line, between(course[middle - 1], course[middle], 0.5), box);
  }
}

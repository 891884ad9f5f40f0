/** Text that cannot be read when the picture, or the frame that it is in, fills a screen. */

import { boxOf } from "../../draw/footprint.ts";
import { heightOf, NOWHERE, union, widthOf } from "../../geometry/box.ts";
import { append } from "../../lists.ts";
import { MIN_READABLE_SIZE } from "../../survey/index.ts";
import { type Fault, px, quoted } from "../fault.ts";
import type { InkedText, Inspection } from "../inspection.ts";

/** A picture is taken to be shrunk to this width. A tall one is scrolled, so it may be twice as high. */
const SCREEN_WIDTH = 1600;

export function* smallText(inspection: Inspection): Generator<Fault> {
  const whole = inspection.scene.elements.map(boxOf).reduce(union, NOWHERE);
  const byScale = new Map<number, InkedText[]>();
  for (const text of inspection.inked) {
    const { element, owner } = text.writing;
    const view = inspection.shapeOf((owner ?? element).frame)?.box ?? whole;
    const scale = Math.min(1, SCREEN_WIDTH / widthOf(view), (2 * SCREEN_WIDTH) / heightOf(view));
    // A person's board is read by zooming in.
    const shown = inspection.isByHand ? 1 : scale;
    if (element.fontSize * shown < MIN_READABLE_SIZE) append(byScale, shown, text);
  }
  for (const [scale, texts] of byScale) {
    const [{ writing, box }] = texts.sort((a, b) => a.writing.element.fontSize - b.writing.element.fontSize);
    const { text, fontSize } = writing.element;
    const shrunk = scale < 1 ? `, or ${(fontSize * scale).toFixed(1)} once the picture is shrunk to a screen` : "";
    const others = texts.length > 1 ? `, as do ${texts.length - 1} more texts` : "";
    yield {
      severity: "warning",
      message: `The text ${quoted(text)} has a font size of ${Number(fontSize.toFixed(1))}${shrunk}. It needs ${px(MIN_READABLE_SIZE / scale)}${others}.`,
      elements: texts.flatMap((each) => inspection.idsOf(each.writing)),
      box,
    };
  }
}

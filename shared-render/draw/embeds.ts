import { BLACK, type Color } from "../color.ts";
import { compose, translation } from "../geometry/matrix.ts";
import { placementOf } from "../layout/placement.ts";
import type { EmbedElement, ShapeElement } from "../read/scene.ts";
import { HELVETICA } from "../text/families.ts";
import { wrapText } from "../text/wrap.ts";
import { type DrawContext, type Drawing, grey, themed } from "./context.ts";
import { drawShape } from "./shapes.ts";
import { drawTextBlock } from "./text.ts";

const BLANK_FILL = grey(0xd3);
const IFRAME_FILL: Color = { r: 0xf4, g: 0xf4, b: 0xf6, a: 1 };
const CAPTION_MARGIN = 10;
/** A caption's font size is the width divided by its length, counted as at least and at most this. */
const MIN_CAPTION_LENGTH = 2;
const MAX_CAPTION_LENGTH = 30;

/** The rectangle that stands in for the page. It never goes wholly invisible. */
function standIn(element: EmbedElement): ShapeElement {
  const shape: ShapeElement = { ...element, type: "rectangle" };
  const isFilled = Boolean(element.backgroundColor?.a);
  const isStroked = element.strokeColor.a > 0;
  if (!isFilled && !isStroked) return { ...shape, roughness: 0, backgroundColor: BLANK_FILL, fillStyle: "solid" };
  if (element.type === "iframe" && !isFilled) shape.backgroundColor = IFRAME_FILL;
  if (element.type === "iframe" && !isStroked) shape.strokeColor = BLACK;
  return shape;
}

export function drawEmbed(element: EmbedElement, context: DrawContext): Drawing {
  return drawShape(standIn(element), context);
}

export function drawEmbedCaption(element: EmbedElement, context: DrawContext): Drawing {
  const { caption, width, height, strokeColor } = element;
  const fontSize = width / Math.min(Math.max(caption.length, MIN_CAPTION_LENGTH), MAX_CAPTION_LENGTH);
  const { lineHeight } = HELVETICA;
  const lines = wrapText(caption, width - 2 * CAPTION_MARGIN, (text) =>
    context.typesetter.measure(text, HELVETICA, fontSize),
  );
  const block = {
    text: lines.join("\n"),
    family: HELVETICA,
    fontSize,
    lineHeight,
    textAlign: "center",
    width,
  } as const;
  const placement = compose(placementOf(element), translation(0, (height - lines.length * fontSize * lineHeight) / 2));
  return drawTextBlock(block, themed(strokeColor.a ? strokeColor : BLACK), placement, context);
}

import { fade } from "../color.ts";
import { boxAt, transformBox, union } from "../geometry/box.ts";
import { compose, type Matrix } from "../geometry/matrix.ts";
import { ALIGNMENT, narrowingOf } from "../layout/fit-text.ts";
import { localBox, placementOf } from "../layout/placement.ts";
import type { Paint, VectorMark } from "../picture.ts";
import type { TextElement } from "../read/scene.ts";
import { startsRightToLeft } from "../text/direction.ts";
import { EM } from "../text/glyph.ts";
import { type DrawContext, type Drawing, themed, unthemed } from "./context.ts";

/** Lines of text in a box that starts at the origin. */
export type TextBlock = Pick<TextElement, "text" | "family" | "fontSize" | "lineHeight" | "textAlign" | "width">;

/** Draws a block of text. The bounds are those of its lines, whatever size the block claims. */
export function drawTextBlock(block: TextBlock, paint: Paint, placement: Matrix, context: DrawContext): Drawing {
  const { text, family, fontSize } = block;
  const rightToLeft = startsRightToLeft(text);
  const spacing = fontSize * block.lineHeight;
  const unit = fontSize / EM;
  const anchor = ALIGNMENT[block.textAlign];
  const narrowing = narrowingOf(block, context.typesetter);
  const marks: VectorMark[] = [];
  let extent = boxAt(block.width * anchor, 0, 0, 0);
  text.split("\n").forEach((content, index) => {
    if (content.trim() === "") return;
    const line = context.typesetter.shape(content, family, rightToLeft);
    const width = line.width * unit * narrowing;
    const left = (block.width - width) * anchor;
    const baseline = (index + 0.5) * spacing + line.family.baselineDrop * fontSize;
    const matrix = compose(placement, [narrowing, 0, 0, 1, left, baseline]);
    extent = union(extent, boxAt(left, index * spacing, width, spacing));
    marks.push({ kind: "text", line, fontSize, matrix, anchor, paint });
    // Emoji become plain shapes over the blank that holds their place in the text.
    for (const { glyph, x, y, color, scale } of line.colorLayers) {
      context.budget.spend("pathSegments", glyph.path.verbs.length);
      const path = glyph.path
        .copy()
        .transform(compose(matrix, [unit * scale, 0, 0, unit * scale, x * unit, -y * unit]));
      marks.push({ kind: "fill", path, rule: "nonzero", paint: unthemed(fade(color, paint.light.a)) });
    }
  });
  return { marks, bounds: transformBox(placement, extent) };
}

export function drawText(element: TextElement, context: DrawContext): Drawing {
  const placement = placementOf(element);
  const { marks, bounds } = drawTextBlock(element, themed(element.strokeColor), placement, context);
  return {
    marks,
    bounds: transformBox(placement, localBox(element)),
    overflow: element.isFromEditor ? undefined : bounds,
  };
}

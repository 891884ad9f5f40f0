import { type Box, centerOf, isFiniteBox, transformBox, union } from "../geometry/box.ts";
import { rotation } from "../geometry/matrix.ts";
import { isEmbed, isFrame, type SceneElement } from "../read/scene.ts";
import type { DrawContext, Drawing, DrawnFigure } from "./context.ts";
import { drawEmbed, drawEmbedCaption } from "./embeds.ts";
import { toFigure } from "./figures.ts";
import { frameClipOf } from "./frame-clip.ts";
import { drawFrameBorder, drawFrameTitle } from "./frames.ts";
import { drawImage } from "./images.ts";
import { drawLine } from "./lines.ts";
import { drawPenStroke } from "./pen.ts";
import { drawShape } from "./shapes.ts";
import { drawStickyNote } from "./sticky-notes.ts";
import { drawText } from "./text.ts";

/** An element with its label or title, ready to be put on any number of pictures. */
export interface DrawnElement {
  element: SceneElement;
  figures: DrawnFigure[];
  bounds: Box;
  overflow: Box | undefined;
}

/** The element, or its label, that one of its figures draws. */
export function sourceOf({ element, figures }: DrawnElement, figure: DrawnFigure): SceneElement {
  return element.label && figure === figures.at(-1) ? element.label : element;
}

function drawAlone(element: SceneElement, context: DrawContext): Drawing {
  switch (element.type) {
    case "rectangle":
    case "diamond":
    case "ellipse":
      return drawShape(element, context);
    case "line":
    case "arrow":
      return drawLine(element, context);
    case "freedraw":
      return drawPenStroke(element, context);
    case "text":
      return drawText(element, context);
    case "image":
      return drawImage(element, context);
    case "stickynote":
      return drawStickyNote(element, context);
    case "embeddable":
    case "iframe":
      return drawEmbed(element, context);
    case "frame":
    case "magicframe":
      return drawFrameBorder(element);
  }
}

export function drawElement(element: SceneElement, context: DrawContext): DrawnElement {
  const { label, link, frame } = element;
  const drawing = drawAlone(element, context);
  if (!isFiniteBox(drawing.bounds)) throw new Error("its geometry is degenerate");
  const clip = frameClipOf(element, drawing);
  const frameOpacity = frame?.opacity ?? 1;
  const figures: DrawnFigure[] = [toFigure(drawing, element.opacity * frameOpacity, link, clip)];
  let { bounds, overflow } = drawing;
  if (element.type === "image" && element.inset) figures[0].slot = element;
  if (isFrame(element) && element.shows.name) {
    const title = drawFrameTitle(element, context);
    figures.unshift(toFigure(title, 1, undefined, undefined));
    bounds = union(bounds, title.bounds);
  }
  if (isEmbed(element) && element.width > 0 && element.height > 0) {
    figures.push(toFigure(drawEmbedCaption(element, context), frameOpacity, link, clip));
  }
  if (label) {
    const text = drawText(label, context);
    figures.push(toFigure(text, label.opacity * frameOpacity, label.link ?? link, clip));
    // The editor also makes room for an arrow's label as if it turned against the arrow.
    if (element.type === "arrow")
      bounds = union(bounds, transformBox(rotation(-element.angle, centerOf(bounds)), text.bounds));
    bounds = union(bounds, text.bounds);
    overflow = text.overflow;
  }
  return { element, figures, bounds, overflow };
}

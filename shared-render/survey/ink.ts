/** Where a text's letters really are, by the font's own widths, and what is painted under and over them. */
import { blend, type Color } from "../color.ts";
import type { Point } from "../geometry/matrix.ts";
import { ALIGNMENT, narrowingOf } from "../layout/fit-text.ts";
import { isFrame, type SceneElement } from "../read/scene.ts";
import type { Typesetter } from "../text/typesetter.ts";
import { type Body, bodyAt, gapTo, pointOf } from "./body.ts";
import type { Shape, TextShape } from "./index.ts";

/** The height of most letters, in em. Lines may come nearer than their spacing without touching. */
export const LETTER_HEIGHT = 0.7;
/** How much of its area a pattern covers. */
const PATTERN_COVER = 0.2;
const OPAQUE = 0.95;

/** A body for each line, without the spaces around it. */
export function inkOf(writing: TextShape, typesetter: Typesetter): Body[] {
  const { text, family, fontSize, lineHeight, textAlign, width, height, angle } = writing.element;
  const narrowing = narrowingOf(writing.element, typesetter);
  const measure = (piece: string): number =>
    piece === "" ? 0 : narrowing * typesetter.measure(piece, family, fontSize);
  return text.split("\n").flatMap((line, row) => {
    const piece = line.trim();
    if (piece === "") return [];
    const lineWidth = measure(line);
    const pieceWidth = piece === line ? lineWidth : measure(piece);
    const left = (width - lineWidth) * ALIGNMENT[textAlign] - width / 2 + measure(line.slice(0, line.indexOf(piece)));
    const center = pointOf(writing, left + pieceWidth / 2, (row + 0.5) * fontSize * lineHeight - height / 2);
    return bodyAt("rectangle", center, pieceWidth, LETTER_HEIGHT * fontSize, angle);
  });
}

export function opacityOf({ opacity, frame }: SceneElement): number {
  return opacity * (frame?.opacity ?? 1);
}

/** How much of what lies under an element its fill hides, from 0 to 1. An image may have holes, so it counts as 0. */
function coverOf(element: SceneElement): number {
  if (!element.backgroundColor || element.type === "image" || isFrame(element)) return 0;
  const isSolid = element.fillStyle === "solid" || element.type === "stickynote";
  return element.backgroundColor.a * opacityOf(element) * (isSolid ? 1 : PATTERN_COVER);
}

export function isOpaque({ element }: Shape): boolean {
  return coverOf(element) >= OPAQUE;
}

/** The colour behind a point of what is painted at `order`. Nothing, where that is an image. */
export function backdropAt(point: Point, order: number, around: readonly Shape[], canvas: Color): Color | undefined {
  const under = around.filter((shape) => shape.order <= order && gapTo(shape, point) < 0);
  let color: Color | undefined = canvas;
  for (const shape of under.sort((a, b) => a.order - b.order)) {
    const { type, backgroundColor } = shape.element;
    if (type === "image") color = undefined;
    else if (isOpaque(shape)) color = backgroundColor;
    else if (color && backgroundColor) color = blend(color, backgroundColor, coverOf(shape.element));
  }
  return color;
}

function luminanceOf({ r, g, b }: Color): number {
  const linear = (level: number): number => (level <= 10 ? level / 3294.6 : ((level / 255 + 0.055) / 1.055) ** 2.4);
  return 0.2126 * linear(r) + 0.7152 * linear(g) + 0.0722 * linear(b);
}

/** The contrast ratio of WCAG 2, from 1 to 21. */
export function contrastOf(color: Color, opacity: number, backdrop: Color): number {
  const ink = luminanceOf(blend(backdrop, color, color.a * opacity)) + 0.05;
  const paper = luminanceOf(backdrop) + 0.05;
  return Math.max(ink / paper, paper / ink);
}

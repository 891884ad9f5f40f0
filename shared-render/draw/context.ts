import { type Color, darken } from "../color.ts";
import type { Box } from "../geometry/box.ts";
import type { Path } from "../geometry/path.ts";
import type { Budget } from "../limits.ts";
import type { Figure, Mark, Paint } from "../picture.ts";
import type { ElementBase, ImageElement } from "../read/scene.ts";
import type { Typesetter } from "../text/typesetter.ts";

export interface DrawContext {
  typesetter: Typesetter;
  budget: Budget;
  /** Fills hollow arrowheads, even when no background is painted. */
  canvasColor: Color;
  /** Absent, each image is treated as the editor treats it. */
  images: "invert" | "keep" | undefined;
  editedYear: number | undefined;
}

/** What one element puts on the canvas. */
export interface Drawing {
  marks: Mark[];
  /** The room that the editor reserves for it, which leaves out stroke widths and wobble. */
  bounds: Box;
  /** Room that it must have, even outside its bounds: that of a text whose size was guessed. */
  overflow?: Box;
  clip?: Path;
}

export interface DrawnFigure extends Figure {
  /** It is the placeholder of this element's inset, which is drawn only once it is known to be in view. */
  slot?: ImageElement;
}

const paints = new WeakMap<Color, Paint>();

export function themed(color: Color): Paint {
  let paint = paints.get(color);
  if (!paint) {
    paint = { light: color, dark: darken(color) };
    paints.set(color, paint);
  }
  return paint;
}

export function unthemed(color: Color): Paint {
  return { light: color, dark: color };
}

export function grey(level: number, alpha: number = 1): Color {
  return { r: level, g: level, b: level, a: alpha };
}

const RADIUS_SHARE = 0.25;

export function cornerRadius(element: ElementBase, side: number = Math.min(element.width, element.height)): number {
  return Math.min(side * RADIUS_SHARE, element.maxRadius ?? 0);
}

import type { Box } from "../geometry/box.ts";
import { Path } from "../geometry/path.ts";

/** Every glyph and advance is measured in thousandths of an em, whatever font it came from. */
export const EM = 1000;

/** A point of a TrueType contour, with y pointing up. */
export interface ContourPoint {
  x: number;
  y: number;
  onCurve: boolean;
}

export type Contour = ContourPoint[];

/** Decodes a glyph, in its font's units. It reports its work to `spend`, which throws to stop it. */
export type OutlineReader = (glyphId: number, spend: (steps: number) => void) => Contour[];

export function pointCount(contours: readonly Contour[]): number {
  return contours.reduce((sum, { length }) => sum + length, 0);
}

let nextGlyphKey = 0;

export class Glyph {
  /** Tells glyphs apart in maps. It depends on what was loaded before, so it must never reach the output. */
  readonly key: number = nextGlyphKey++;
  readonly contours: readonly Contour[];
  /** Its advance before kerning. */
  readonly advance: number;
  /** The work of painting it, in ordinary glyphs. Only a supplied font's glyphs weigh more than one. */
  weight = 1;
  /** A shared list of just this glyph at the origin, which is what most clusters hold. Sharing it saves memory. */
  readonly alone: readonly { glyph: Glyph; x: number; y: number }[] = [{ glyph: this, x: 0, y: 0 }];
  #path: Path | undefined;
  #box: Box | undefined;

  constructor(contours: readonly Contour[], advance: number) {
    this.contours = contours;
    this.advance = advance;
  }

  /** The outline with y pointing down. It is shared: copy it before changing it. */
  get path(): Path {
    this.#path ??= this.contours.reduce(traceContour, new Path());
    return this.#path;
  }

  /** Holds `path`. */
  get box(): Box {
    this.#box ??= this.path.hull();
    return this.#box;
  }
}

/** Where a curve ends that is followed by `next`: two control points in a row imply a point between them. */
function curveEnd(control: ContourPoint, next: ContourPoint): { x: number; y: number } {
  return next.onCurve ? next : { x: (control.x + next.x) / 2, y: (control.y + next.y) / 2 };
}

function traceContour(path: Path, contour: Contour): Path {
  const last = contour[contour.length - 1];
  const start = last.onCurve ? last : curveEnd(last, contour[0]);
  path.moveTo(start.x, -start.y);
  let previous = last;
  contour.forEach((point, index) => {
    if (!point.onCurve) {
      const end = curveEnd(point, contour[(index + 1) % contour.length]);
      path.quadTo(point.x, -point.y, end.x, -end.y);
    } else if (previous.onCurve) {
      path.lineTo(point.x, -point.y);
    }
    previous = point;
  });
  return path.close();
}

function rectangleContour(x1: number, y1: number, x2: number, y2: number): Contour {
  const corners = [x1, x1, x2, x2].map((x, index) => ({ x, y: index % 3 === 0 ? y1 : y2 }));
  return corners.map((corner) => ({ ...corner, onCurve: true }));
}

/** The hollow box shown for a character that no font has. */
export const MISSING_GLYPH = new Glyph([rectangleContour(70, 0, 530, 700), rectangleContour(470, 60, 130, 640)], 600);

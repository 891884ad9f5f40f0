import type { Contour } from "../glyph.ts";

/** How far a curve may stray, in the font's units. */
const TOLERANCE = 0.3;
const MAX_PIECES = 16;

/** A point of a cubic curve that starts at 0, and its speed there, along one axis. */
function alongCubic(a: number, b: number, c: number, t: number): { at: number; speed: number } {
  const s = 1 - t;
  return {
    at: 3 * s * s * t * a + 3 * s * t * t * b + t * t * t * c,
    speed: 3 * s * s * a + 6 * s * t * (b - a) + 3 * t * t * (c - b),
  };
}

/** Draws by relative steps, and gives TrueType contours: cubic curves become quadratic ones. */
export class Pen {
  readonly #contours: Contour[] = [];
  readonly #spend: (points: number) => void;
  #x = 0;
  #y = 0;

  constructor(spend: (points: number) => void) {
    this.#spend = spend;
  }

  #add(dx: number, dy: number, onCurve: boolean): void {
    this.#spend(1);
    this.#contours.at(-1)?.push({ x: this.#x + dx, y: this.#y + dy, onCurve });
  }

  /** Goes to an absolute place, without drawing. */
  jumpTo(x: number, y: number): void {
    [this.#x, this.#y] = [x, y];
  }

  move(dx: number, dy: number): void {
    this.#contours.push([]);
    this.line(dx, dy);
  }

  line(dx: number, dy: number): void {
    this.#add(dx, dy, true);
    this.jumpTo(this.#x + dx, this.#y + dy);
  }

  /** Each of the three steps starts where the one before ends. */
  curve(dx1: number, dy1: number, dx2: number, dy2: number, dx3: number, dy3: number): void {
    // One quadratic curve misses a cubic by this much, and n of them by n³ times less.
    const error = (Math.sqrt(3) / 36) * Math.hypot(dx1 - 2 * dx2 + dx3, dy1 - 2 * dy2 + dy3);
    const pieces = Math.min(Math.max(Math.ceil(Math.cbrt(error / TOLERANCE)), 1), MAX_PIECES);
    const [dx, dy] = [dx1 + dx2 + dx3, dy1 + dy2 + dy3];
    const sample = (piece: number): { at: number; speed: number }[] => [
      alongCubic(dx1, dx1 + dx2, dx, piece / pieces),
      alongCubic(dy1, dy1 + dy2, dy, piece / pieces),
    ];
    for (let piece = 1; piece <= pieces; piece++) {
      const [from, to] = [sample(piece - 1), sample(piece)];
      const [x, y] = from.map(({ at, speed }, axis) => (at + to[axis].at + (speed - to[axis].speed) / pieces / 2) / 2);
      this.#add(x, y, false);
      if (piece < pieces) this.#add(to[0].at, to[1].at, true);
    }
    this.line(dx, dy);
  }

  /** TrueType's contours run the other way round, which matters where they overlap a glyph of another font. */
  finish(): Contour[] {
    return this.#contours.filter((contour) => contour.length > 1).map((contour) => contour.reverse());
  }
}

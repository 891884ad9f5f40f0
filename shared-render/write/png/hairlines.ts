/**
 * Blends strokes of up to one pixel, which is mostly hatching, and which resvg is slow with. As in a browser, such a
 * stroke is a line one pixel wide, made fainter to match its width (Wu's algorithm).
 */
import type { Box } from "../../geometry/box.ts";
import { flattenCurve } from "../../geometry/cubic.ts";
import type { Matrix } from "../../geometry/matrix.ts";
import { CLOSE, LINE, MOVE, type Path, VERB_SIZE } from "../../geometry/path.ts";
import type { Mark, StrokeMark } from "../../picture.ts";
import { FULL_COVERAGE, over, type Surface } from "./surface.ts";

/** In pixels. */
const FLATNESS = 0.1;
/** How far a round cap lengthens a line of width 1, for the same area. */
const CAP_LENGTH = Math.PI / 8;

export function isHairline(mark: Mark, scale: number): mark is StrokeMark {
  return mark.kind === "stroke" && mark.width * scale <= 1 && !mark.dash;
}

/** Traces lines in a surface's own pixels. */
class Pen {
  x = 0;
  y = 0;
  /** What the next line gets of a cap, at its start and at its end. */
  capBefore = 0;
  capAfter = 0;
  readonly #pixels: Int32Array;
  readonly #width: number;
  readonly #height: number;
  readonly #shades: Int32Array;

  constructor(pixels: Int32Array, { left, top, right, bottom }: Box, shades: Int32Array) {
    this.#pixels = pixels;
    this.#width = right - left;
    this.#height = bottom - top;
    this.#shades = shades;
  }

  lineTo(x: number, y: number, capAfter: number): void {
    const dx = x - this.x;
    const dy = y - this.y;
    const length = Math.sqrt(dx * dx + dy * dy);
    const unitX = length > 0 ? dx / length : 1;
    const unitY = length > 0 ? dy / length : 0;
    const x0 = this.x - unitX * this.capBefore;
    const y0 = this.y - unitY * this.capBefore;
    const x1 = x + unitX * capAfter;
    const y1 = y + unitY * capAfter;
    if (Math.abs(dx) >= Math.abs(dy)) this.#trace(x0, y0, x1, y1, this.#width, this.#height, 1, this.#width);
    else this.#trace(y0, x0, y1, x1, this.#height, this.#width, this.#width, 1);
    this.x = x;
    this.y = y;
    this.capBefore = 0;
  }

  /** Steps along the axis u, and shares each step between the two nearest pixels on the axis v. */
  #trace(
    u0: number,
    v0: number,
    u1: number,
    v1: number,
    uSize: number,
    vSize: number,
    uStep: number,
    vStep: number,
  ): void {
    const slope = (v1 - v0) / (u1 - u0) || 0;
    const from = Math.min(u0, u1);
    const to = Math.max(u0, u1);
    // Where the line passes the surface's two edges on v.
    const enters = u0 + ((slope < 0 ? vSize + 1 : -1) - v0) / slope;
    const leaves = u0 + ((slope < 0 ? -1 : vSize + 1) - v0) / slope;
    const first = Math.max(Math.floor(Math.max(from, enters)), 0);
    const end = Math.min(Math.ceil(Math.min(to, leaves)), uSize);
    // Beside the surface, `first` may be too large for 32 bits.
    if (!(first < end)) return;
    const pixels = this.#pixels;
    const shades = this.#shades;
    for (let u = first | 0; u < end; u++) {
      const v = v0 + (u + 0.5 - u0) * slope - 0.5;
      const near = Math.floor(v) | 0;
      const coverage = (Math.min(u + 1, to) - Math.max(u, from)) * FULL_COVERAGE;
      const farShare = ((v - near) * coverage + 0.5) | 0;
      const nearShare = ((coverage + 0.5) | 0) - farShare;
      const at = u * uStep + near * vStep;
      if (near >= 0 && near < vSize) pixels[at] = over(shades[nearShare], pixels[at]);
      if (near >= -1 && near + 1 < vSize) pixels[at + vStep] = over(shades[farShare], pixels[at + vStep]);
    }
  }
}

/** `toPage` gives the page's pixels, and `shades` the pixel for each coverage. */
export function blendHairline(
  { pixels, area }: Surface,
  { verbs, coords }: Path,
  toPage: Matrix,
  shades: Int32Array,
): void {
  const [a, b, c, d] = toPage;
  const e = toPage[4] - area.left;
  const f = toPage[5] - area.top;
  const height = area.bottom - area.top;
  const pen = new Pen(pixels, area, shades);
  /** The pen and the points of one segment. */
  const points = [0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5];
  let size = 0;
  const lineTo = (x: number, y: number): void =>
    pen.lineTo(x, y, x === points[size - 2] && y === points[size - 1] ? pen.capAfter : 0);
  let startX = 0;
  let startY = 0;
  for (let index = 0, at = 0; index < verbs.length; index++) {
    const verb = verbs[index];
    points[0] = pen.x;
    points[1] = pen.y;
    let top = pen.y;
    let bottom = pen.y;
    for (size = 2; size < VERB_SIZE[verb] + 2; size += 2, at += 2) {
      points[size] = a * coords[at] + c * coords[at + 1] + e;
      points[size + 1] = b * coords[at] + d * coords[at + 1] + f;
      top = Math.min(top, points[size + 1]);
      bottom = Math.max(bottom, points[size + 1]);
    }
    pen.capAfter = (verbs[index + 1] ?? MOVE) === MOVE ? CAP_LENGTH : 0;
    if (verb === CLOSE) pen.lineTo(startX, startY, 0);
    else if (verb === MOVE || bottom < -1 || top > height + 1) {
      pen.x = points[size - 2];
      pen.y = points[size - 1];
      pen.capBefore = verb === MOVE ? CAP_LENGTH : 0;
      if (verb === MOVE) [startX, startY] = [pen.x, pen.y];
    } else if (verb === LINE) lineTo(points[2], points[3]);
    else flattenCurve(points, 0, size, FLATNESS, lineTo);
  }
}

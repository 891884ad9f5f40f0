/** Text is most of the edges in a drawing, so the lines that nothing is painted over are stamped on last. */
import { type Box, NOWHERE, overlaps, transformBox } from "../../geometry/box.ts";
import { invert, isUpright, type Matrix } from "../../geometry/matrix.ts";
import type { Figure, Mark, TextMark } from "../../picture.ts";
import { forEachGlyph, glyphMatrix, type PerGlyph } from "./glyphs.ts";
import type { Occupancy } from "./occupancy.ts";
import { blendStamp, FULL_COVERAGE, SAMPLES, type Stamp } from "./stamps.ts";
import { OPAQUE, type Surface, times } from "./surface.ts";
import type { Canvas } from "./vector-svg.ts";

interface StampedLine {
  mark: TextMark;
  matrix: Matrix;
  opacity: number;
  /** Its ink, in the page's pixels. */
  box: Box;
}

export class StampedText {
  readonly #canvas: Canvas;
  readonly #stamps: PerGlyph<Stamp | undefined>;
  /** From the top down. */
  readonly #lines: StampedLine[] = [];

  constructor(canvas: Canvas, stamps: PerGlyph<Stamp | undefined>) {
    this.#canvas = canvas;
    this.#stamps = stamps;
  }

  /** Keeps the lines that can be stamped, and gives what is left of the figures. `above` starts empty. */
  takeFrom(figures: readonly Figure[], above: Occupancy): Figure[] {
    const left = [...figures];
    const lowest = figures.findIndex(({ marks }) => marks.some(({ kind }) => kind === "text"));
    for (let index = figures.length - 1; lowest >= 0 && index >= lowest; index--) {
      const figure = figures[index];
      const marks = figure.marks.toReversed().filter((mark) => !this.#take(mark, figure, above));
      if (marks.length < figure.marks.length) left[index] = { ...figure, marks: marks.reverse() };
    }
    return left.filter(({ marks }) => marks.length > 0);
  }

  #take(mark: Mark, { clips, mask, opacity }: Figure, above: Occupancy): boolean {
    const line = mark.kind === "text" ? this.#measure(mark, opacity) : undefined;
    if (!line) {
      above.add(mark);
      return false;
    }
    const ink = transformBox(invert(this.#canvas.toPage), line.box);
    const isOnTop = clips.length === 0 && !mask && above.isFree(ink);
    if (isOnTop) this.#lines.push(line);
    else above.addBox(ink);
    return isOnTop;
  }

  /** Gives nothing if the line is turned, or if one of its glyphs has no stamp. */
  #measure(mark: TextMark, opacity: number): StampedLine | undefined {
    const matrix = glyphMatrix(mark, this.#canvas.toPage);
    if (!isUpright(matrix)) return undefined;
    const stampOf = this.#stamps(matrix);
    const box = { ...NOWHERE };
    let isComplete = true;
    forEachGlyph(mark.line, matrix, (glyph, x, y) => {
      const stamp = isComplete ? stampOf(glyph) : undefined;
      isComplete = stamp !== undefined;
      if (!stamp) return;
      box.left = Math.min(box.left, x + stamp.left / SAMPLES);
      box.right = Math.max(box.right, x + (stamp.left + stamp.columns) / SAMPLES + 1);
      box.top = Math.min(box.top, Math.round(y) + stamp.top);
      box.bottom = Math.max(box.bottom, Math.round(y) + stamp.top + stamp.rows);
    });
    return isComplete && box.left < box.right ? { mark, matrix, opacity, box } : undefined;
  }

  blendInto(target: Surface): void {
    const shades = new Int32Array(FULL_COVERAGE + 1);
    for (const { mark, matrix, opacity } of this.#lines.filter(({ box }) => overlaps(box, target.area)).reverse()) {
      const { r, g, b, a } = mark.paint[this.#canvas.theme];
      for (let coverage = 1; coverage <= FULL_COVERAGE; coverage++) {
        const alpha = Math.round((0xff * a * opacity * coverage) / FULL_COVERAGE);
        shades[coverage] = times(OPAQUE | (b << 16) | (g << 8) | r, alpha);
      }
      const stampOf = this.#stamps(matrix);
      forEachGlyph(mark.line, matrix, (glyph, x, y) => {
        const stamp = stampOf(glyph);
        if (stamp) blendStamp(target, stamp, Math.round(x * SAMPLES), Math.round(y), shades);
      });
    }
  }
}

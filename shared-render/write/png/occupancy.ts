import { type Box, grow, transformBox, wholePixels } from "../../geometry/box.ts";
import { compose, type Matrix, scaling } from "../../geometry/matrix.ts";
import { CLOSE, hullOf, MOVE, VERB_SIZE } from "../../geometry/path.ts";
import { inkBox, type Mark, type Page } from "../../picture.ts";

/** In pixels. */
const CELL = 6;

/** A coarse map of where a page may have ink. Boxes are in the scene's coordinates. */
export class Occupancy {
  readonly #columns: number;
  readonly #rows: number;
  readonly #cells: Uint8Array;
  readonly #toCells: Matrix;

  constructor({ picture, width, height, scale }: Page) {
    this.#columns = Math.ceil(width / CELL);
    this.#rows = Math.ceil(height / CELL);
    this.#cells = new Uint8Array(this.#columns * this.#rows);
    this.#toCells = compose(scaling(scale / CELL), picture.view);
  }

  /** Calls `test` with the first cell and the end of each row that the box touches, until it holds. */
  #someRow(box: Box, test: (start: number, end: number) => boolean): boolean {
    const { left, top, right, bottom } = wholePixels(grow(transformBox(this.#toCells, box), 1 / CELL));
    const [start, end] = [Math.max(left, 0), Math.min(right, this.#columns)];
    for (let row = Math.max(top, 0); start < end && row < Math.min(bottom, this.#rows); row++) {
      if (test(row * this.#columns + start, row * this.#columns + end)) return true;
    }
    return false;
  }

  isFree(box: Box): boolean {
    return !this.#someRow(box, (start, end) => this.#cells.subarray(start, end).includes(1));
  }

  addBox(box: Box): void {
    this.#someRow(box, (start, end) => !this.#cells.fill(1, start, end));
  }

  /** A stroke is added segment by segment, so that an outline leaves its inside free. */
  add(mark: Mark): void {
    if (mark.kind !== "stroke" || mark.path.verbs.includes(CLOSE)) {
      this.addBox(inkBox(mark));
      return;
    }
    let at = 0;
    for (const verb of mark.path.verbs) {
      const end = at + VERB_SIZE[verb];
      if (verb !== MOVE) this.addBox(grow(hullOf(mark.path.coords, at - 2, end), mark.width / 2));
      at = end;
    }
  }
}

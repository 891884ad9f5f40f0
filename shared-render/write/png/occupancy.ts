import { type Box, boxAt, grow, intersection, transformBox, wholePixels } from "../../geometry/box.ts";
import { compose, type Matrix, scaling } from "../../geometry/matrix.ts";
import { CLOSE, hullOf, MOVE, VERB_SIZE } from "../../geometry/path.ts";
import { inkBox, type Mark, type Page } from "../../picture.ts";

/** In pixels. */
const CELL = 6;
const MAX_TRACED_VERBS = 80;

/** A coarse map of where a page may have ink. Boxes are in the scene's coordinates. */
export class Occupancy {
  readonly #grid: Box;
  readonly #cells: Uint8Array;
  readonly #toCells: Matrix;

  constructor({ picture, width, height, scale }: Page) {
    this.#grid = wholePixels(boxAt(0, 0, width / CELL, height / CELL));
    this.#cells = new Uint8Array(this.#grid.right * this.#grid.bottom);
    this.#toCells = compose(scaling(scale / CELL), picture.view);
  }

  #cellsUnder(box: Box): Box {
    const cells = wholePixels(grow(transformBox(this.#toCells, box), 1 / CELL));
    return intersection(cells, this.#grid);
  }

  isFree(box: Box): boolean {
    const { left, top, right, bottom } = this.#cellsUnder(box);
    for (let row = top; row < bottom; row++) {
      for (let column = left; column < right; column++) if (this.#cells[row * this.#grid.right + column]) return false;
    }
    return true;
  }

  addBox(box: Box): void {
    const { left, top, right, bottom } = this.#cellsUnder(box);
    for (let row = top; row < bottom && left < right; row++) {
      this.#cells.fill(1, row * this.#grid.right + left, row * this.#grid.right + right);
    }
  }

  /** An outline is added segment by segment, which leaves its inside free. Hatching has too many for that. */
  add(mark: Mark): void {
    if (mark.kind !== "stroke" || mark.path.verbs.length > MAX_TRACED_VERBS || mark.path.verbs.includes(CLOSE)) {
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

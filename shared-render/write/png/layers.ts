/**
 * Sorts a page's marks into as few layers as keep their order wherever they overlap. resvg paints all of an odd layer in
 * one call. The even layers hold what we blend ourselves, because resvg is slow with it: hairlines, small text, images,
 * and figures that are clipped or masked.
 */
import { areaOf, type Box, boxAt, grow, intersection, transformBox, union, wholePixels } from "../../geometry/box.ts";
import { compose, scaling } from "../../geometry/matrix.ts";
import { CLOSE, hullOf, MOVE, VERB_SIZE } from "../../geometry/path.ts";
import { type Figure, inkBox, lineInkBox, type Mark, type Page, type TextMark } from "../../picture.ts";
import { isHairline } from "./hairlines.ts";

export interface Item {
  figure: Figure;
  /** Absent for a figure that must be painted as a whole. */
  mark: Mark | undefined;
  /** In the page's pixels. Together they hold its ink. */
  boxes: Box[];
  /** Around all of those. */
  box: Box;
}

/** Overlaps are found on a grid with about this many cells, of at least this many pixels. */
const MAX_CELLS = 30_000;
const MIN_CELL_SIZE = 6;
/** Each of resvg's layers costs time by its area. Above this one, resvg takes whatever it can paint. */
const MAX_OPTIONAL_LAYER = 4;
const MAX_TRACED_VERBS = 80;
/** A box for each segment takes more memory than the path does, so after this many, each mark gets one. */
const MAX_TRACED_BOXES = 40_000;
/** After this many cells have been looked at, everything is taken to overlap. */
const MAX_CELL_VISITS = 20_000_000;

function isPaintedWhole({ clips, mask, marks }: Figure): boolean {
  return clips.length > 0 || mask !== undefined || marks[0]?.kind === "image";
}

/** An outline has a box for each segment, which leaves its inside free. Hatching has too many for that. */
function inkBoxesOf(mark: Mark, mayTrace: boolean): Box[] {
  if (mark.kind === "text") return [lineInkBox(mark)];
  if (mark.kind !== "stroke" || !mayTrace) return [inkBox(mark)];
  if (mark.path.verbs.length > MAX_TRACED_VERBS || mark.path.verbs.includes(CLOSE)) return [inkBox(mark)];
  const boxes: Box[] = [];
  let at = 0;
  for (const verb of mark.path.verbs) {
    const end = at + VERB_SIZE[verb];
    if (verb !== MOVE) boxes.push(grow(hullOf(mark.path.coords, at - 2, end), mark.width / 2));
    at = end;
  }
  return boxes;
}

/** The highest layer that has ink in each cell of the page. */
class LayerGrid {
  visits = 0;
  readonly #cellSize: number;
  readonly #columns: number;
  readonly #layers: Int32Array;

  constructor(width: number, height: number) {
    this.#cellSize = Math.max(MIN_CELL_SIZE, Math.ceil(Math.sqrt((width * height) / MAX_CELLS)));
    this.#columns = Math.ceil(width / this.#cellSize);
    this.#layers = new Int32Array(this.#columns * Math.ceil(height / this.#cellSize));
  }

  highestUnder(boxes: readonly Box[]): number {
    for (const box of boxes) this.visits += areaOf(box) / this.#cellSize ** 2;
    return this.raise(boxes, 0);
  }

  /** Raises the cells under the boxes to at least `layer`, and gives the highest that was there. */
  raise(boxes: readonly Box[], layer: number): number {
    const [layers, size] = [this.#layers, this.#cellSize];
    let highest = 0;
    for (const { left, top, right, bottom } of boxes) {
      const [first, end] = [Math.floor(left / size), Math.ceil(right / size)];
      for (let row = Math.floor(top / size); row * size < bottom; row++) {
        for (let at = row * this.#columns + first, rowEnd = at + end - first; at < rowEnd; at++) {
          if (layers[at] > highest) highest = layers[at];
          if (layers[at] < layer) layers[at] = layer;
        }
      }
    }
    return highest;
  }
}

/**
 * From bottom to top. A layer may be empty. Without `canStamp`, each text starts a layer, so that no mark comes out
 * lower than it will when it is painted.
 */
export function toLayers({ picture, width, height, scale }: Page, canStamp?: (mark: TextMark) => boolean): Item[][] {
  const toPage = compose(scaling(scale), picture.view);
  const page = boxAt(0, 0, width, height);
  const grid = new LayerGrid(width, height);
  const layers: Item[][] = [];
  let boxCount = 0;
  const place = (figure: Figure, mark: Mark | undefined): void => {
    const boxes = (mark ? inkBoxesOf(mark, boxCount < MAX_TRACED_BOXES) : [figure.box])
      // Smoothed edges, and text that is moved onto a whole row, reach into the next pixel.
      .map((box) => intersection(wholePixels(grow(transformBox(toPage, box), 1)), page))
      .filter((box) => box.left < box.right && box.top < box.bottom);
    if (boxes.length === 0) return;
    boxCount += boxes.length;
    const usesGrid = grid.visits < MAX_CELL_VISITS;
    const below = usesGrid ? grid.highestUnder(boxes) : layers.length - 1;
    const isOurs =
      !mark ||
      (usesGrid && below <= MAX_OPTIONAL_LAYER && (mark.kind === "text" ? canStamp?.(mark) : isHairline(mark, scale)));
    const fitsBelow = below % 2 === (isOurs ? 0 : 1) && (canStamp || mark?.kind !== "text");
    const layer = fitsBelow ? below : below + 1;
    if (usesGrid && layer > 0) grid.raise(boxes, layer);
    while (layers.length <= layer) layers.push([]);
    // The copy sheds the spare room that `filter` leaves.
    layers[layer].push({ figure, mark, boxes: boxes.slice(), box: boxes.reduce(union) });
  };
  for (const figure of picture.figures) {
    if (isPaintedWhole(figure)) place(figure, undefined);
    else for (const mark of figure.marks) place(figure, mark);
  }
  return layers;
}

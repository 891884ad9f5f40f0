import type { Budget } from "../limits.ts";
import { STREAMED_PIXEL } from "./cost.ts";
import type { Bitmap, BitmapHeader, Size } from "./image.ts";
import { uprightSize, uprightSteps } from "./orientation.ts";

function reducedLength(length: number, wanted: number): number {
  return Math.ceil(length / Math.max(1, Math.floor(length / wanted)));
}

/** Where box `index` of `count` begins. Rounding spreads the remainder evenly, so the picture keeps its geometry. */
function boxStart(index: number, count: number, length: number): number {
  return Math.round((index * length) / count);
}

/** Takes a decoder's rows one at a time, averages them down and stands them upright. Only the result is held. */
export class RowSink {
  readonly bitmap: Bitmap;
  /** Fill it with the next row in RGBA, then call `commit`. */
  readonly row: Uint8ClampedArray<ArrayBuffer>;
  readonly #source: BitmapHeader;
  readonly #reduced: BitmapHeader;
  readonly #steps: ReturnType<typeof uprightSteps>;
  readonly #boxEnds: Int32Array;
  /** For each box: red, green and blue weighted by alpha, then alpha. */
  readonly #sums: Float64Array;
  readonly #rowWords: Uint32Array;
  readonly #bitmapWords: Uint32Array;
  #rowsIn = 0;
  #rowsOut = 0;

  /** Pays for the image first. `wanted` is upright. */
  constructor(source: BitmapHeader, wanted: Size, budget: Budget) {
    const { orientation } = source;
    const least = uprightSize({ ...wanted, orientation });
    const width = reducedLength(source.width, least.width);
    const height = reducedLength(source.height, least.height);
    budget.spend("imagePixels", Math.max(width * height, STREAMED_PIXEL * source.width * source.height));
    this.#source = source;
    this.#reduced = { width, height, orientation };
    this.#steps = uprightSteps(this.#reduced);
    this.row = new Uint8ClampedArray(4 * source.width);
    this.#rowWords = new Uint32Array(this.row.buffer);
    this.#bitmapWords = new Uint32Array(width * height);
    this.bitmap = { ...uprightSize(this.#reduced), pixels: new Uint8ClampedArray(this.#bitmapWords.buffer) };
    const boxes = width === source.width && height === source.height ? 0 : width;
    this.#boxEnds = new Int32Array(boxes).map((_, box) => 4 * boxStart(box + 1, width, source.width));
    this.#sums = new Float64Array(4 * boxes);
  }

  commit(): void {
    this.#rowsIn++;
    if (this.#sums.length > 0) {
      this.#accumulate();
      const [count, length] = [this.#reduced.height, this.#source.height];
      if (this.#rowsIn < boxStart(this.#rowsOut + 1, count, length)) return;
      this.#average(this.#rowsIn - boxStart(this.#rowsOut, count, length));
    }
    this.#place();
  }

  /** Takes all rows at once, from a decoder that cannot stream. */
  commitAll(pixels: Uint8Array | Uint8ClampedArray): Bitmap {
    const { row } = this;
    for (let y = 0; y < this.#source.height; y++) {
      row.set(pixels.subarray(y * row.length, (y + 1) * row.length));
      this.commit();
    }
    return this.bitmap;
  }

  #accumulate(): void {
    const { row } = this;
    const sums = this.#sums;
    const ends = this.#boxEnds;
    for (let box = 0, at = 0; box < ends.length; box++) {
      let red = 0;
      let green = 0;
      let blue = 0;
      let alpha = 0;
      for (const end = ends[box]; at < end; at += 4) {
        const weight = row[at + 3];
        red += row[at] * weight;
        green += row[at + 1] * weight;
        blue += row[at + 2] * weight;
        alpha += weight;
      }
      sums[4 * box] += red;
      sums[4 * box + 1] += green;
      sums[4 * box + 2] += blue;
      sums[4 * box + 3] += alpha;
    }
  }

  #average(rows: number): void {
    const { row } = this;
    const sums = this.#sums;
    const ends = this.#boxEnds;
    for (let box = 0, start = 0; box < ends.length; start = ends[box++]) {
      const at = 4 * box;
      const share = 1 / (sums[at + 3] || 1);
      row[at] = sums[at] * share;
      row[at + 1] = sums[at + 1] * share;
      row[at + 2] = sums[at + 2] * share;
      row[at + 3] = (4 * sums[at + 3]) / (rows * (ends[box] - start));
    }
    sums.fill(0);
  }

  #place(): void {
    const { origin, across, down } = this.#steps;
    const { width } = this.#reduced;
    const [from, to] = [this.#rowWords, this.#bitmapWords];
    const start = origin + this.#rowsOut++ * down;
    if (across === 1) to.set(from.subarray(0, width), start);
    else for (let x = 0; x < width; x++) to[start + x * across] = from[x];
  }
}

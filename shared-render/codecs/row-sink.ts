import type { Budget } from "../limits.ts";
import { DECODED_PIXEL, spendWork } from "./cost.ts";
import type { Bitmap, BitmapHeader, TargetSize } from "./image.ts";
import { uprightSize, uprightSteps } from "./orientation.ts";

/** Reducing by a whole factor is the sharper way, as each pixel then goes into one box. */
function reducedLength(length: number, wanted: number, isExact: boolean = false): number {
  return isExact ? Math.min(length, wanted) : Math.ceil(length / Math.max(1, Math.floor(length / wanted)));
}

/** Takes a decoder's rows one at a time, averages them down and stands them upright. Only the result is held. */
export class RowSink {
  readonly bitmap: Bitmap;
  /** Fill it with the next row in RGBA, then call `commit`. */
  readonly row: Uint8ClampedArray<ArrayBuffer>;
  readonly #source: BitmapHeader;
  readonly #reduced: BitmapHeader;
  readonly #steps: ReturnType<typeof uprightSteps>;
  /** For each box: red, green and blue weighted by alpha, then alpha. Of the last row, and of all rows in the box. */
  readonly #rowSums: Float64Array;
  readonly #sums: Float64Array;
  readonly #rowWords: Uint32Array;
  readonly #bitmapWords: Uint32Array;
  #rowsIn = 0;
  #rowsOut = 0;

  /** Counts the image in the budget first, if there is one. `wanted` is upright. */
  constructor(source: BitmapHeader, wanted: TargetSize, budget?: Budget) {
    const { orientation } = source;
    const least = uprightSize({ ...wanted, orientation });
    const width = reducedLength(source.width, least.width, wanted.isExact);
    const height = reducedLength(source.height, least.height, wanted.isExact);
    budget?.spend("imagePixels", width * height);
    if (budget) spendWork(budget, DECODED_PIXEL * source.width * source.height);
    this.#source = source;
    this.#reduced = { width, height, orientation };
    this.#steps = uprightSteps(this.#reduced);
    this.row = new Uint8ClampedArray(4 * source.width);
    this.#rowWords = new Uint32Array(this.row.buffer, 0, width);
    this.#bitmapWords = new Uint32Array(width * height);
    this.bitmap = { ...uprightSize(this.#reduced), pixels: new Uint8ClampedArray(this.#bitmapWords.buffer) };
    const boxes = width === source.width && height === source.height ? 0 : width;
    this.#rowSums = new Float64Array(4 * boxes);
    this.#sums = new Float64Array(4 * boxes);
  }

  commit(): void {
    this.#rowsIn++;
    if (this.#sums.length > 0) {
      this.#sumRow();
      // How much of this row lies in the next row of boxes.
      const beyond = this.#rowsIn - ((this.#rowsOut + 1) * this.#source.height) / this.#reduced.height;
      this.#addRow(1 - Math.max(beyond, 0));
      if (beyond < 0) return;
      this.#average();
      if (beyond > 0) this.#addRow(beyond);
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

  /** A pixel on the edge of two boxes is shared between them. */
  #sumRow(): void {
    const { row } = this;
    const sums = this.#rowSums;
    const [length, boxes] = [this.#source.width, this.#reduced.width];
    for (let box = 0, start = 0; box < boxes; box++) {
      const end = ((box + 1) * length) / boxes;
      let red = 0;
      let green = 0;
      let blue = 0;
      let alpha = 0;
      for (let x = start | 0; x < end; x++) {
        const weight = row[4 * x + 3] * (Math.min(x + 1, end) - Math.max(x, start));
        red += row[4 * x] * weight;
        green += row[4 * x + 1] * weight;
        blue += row[4 * x + 2] * weight;
        alpha += weight;
      }
      sums[4 * box] = red;
      sums[4 * box + 1] = green;
      sums[4 * box + 2] = blue;
      sums[4 * box + 3] = alpha;
      start = end;
    }
  }

  #addRow(share: number): void {
    const [from, to] = [this.#rowSums, this.#sums];
    for (let at = 0; at < to.length; at++) to[at] += share * from[at];
  }

  #average(): void {
    const { row } = this;
    const sums = this.#sums;
    const boxesPerPixel = (this.#reduced.width * this.#reduced.height) / (this.#source.width * this.#source.height);
    for (let at = 0; at < sums.length; at += 4) {
      const share = 1 / (sums[at + 3] || 1);
      row[at] = sums[at] * share;
      row[at + 1] = sums[at + 1] * share;
      row[at + 2] = sums[at + 2] * share;
      row[at + 3] = sums[at + 3] * boxesPerPixel;
    }
    sums.fill(0);
  }

  #place(): void {
    const { origin, across, down } = this.#steps;
    const { width } = this.#reduced;
    const [from, to] = [this.#rowWords, this.#bitmapWords];
    const start = origin + this.#rowsOut++ * down;
    if (across === 1) to.set(from, start);
    else for (let x = 0; x < width; x++) to[start + x * across] = from[x];
  }
}

/** A copy whose sides are `scale` times as long, rounded down. */
export function shrunk({ width, height, pixels }: Bitmap, scale: number): Bitmap {
  const [across, down] = [width, height].map((side) => Math.max(1, Math.floor(side * scale)));
  return new RowSink({ width, height, orientation: 1 }, { width: across, height: down, isExact: true }).commitAll(
    pixels,
  );
}

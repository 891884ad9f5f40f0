import { inverseDct } from "./dct.ts";
import type { Component, JpegHeader } from "./header.ts";

/** The 64 positions of a block in the order that they are coded: along diagonals, turning at each edge. */
export const ZIGZAG: readonly { x: number; y: number }[] = Array.from({ length: 64 }, (_, index) => ({
  x: index % 8,
  y: index >> 3,
})).sort((a, b) => a.x + a.y - (b.x + b.y) || ((a.x + a.y) % 2 === 0 ? a.x - b.x : a.y - b.y));
const work = new Float64Array(64);

/** The layout of one component when each 8 pixels of the image become `eighths`. */
export interface PlaneLayout extends Component {
  blockWidth: number;
  blockHeight: number;
  /** Blocks, with those that pad it to whole units. */
  columns: number;
  rows: number;
  /** Blocks that hold some of the image. */
  usedColumns: number;
  usedRows: number;
  /** Its samples for each pixel of the scaled image. */
  densityX: number;
  densityY: number;
}

export function layOutPlanes({ width, height, components }: JpegHeader, eighths: number): PlaneLayout[] {
  const mostAcross = Math.max(...components.map(({ across }) => across));
  const mostDown = Math.max(...components.map(({ down }) => down));
  return components.map((component) => {
    const [shareX, shareY] = [component.across / mostAcross, component.down / mostDown];
    // Subsampled colour is scaled down less, and so needs less scaling up afterwards.
    const [blockWidth, blockHeight] = [shareX, shareY].map((share) => Math.min(8, Math.floor(eighths / share)));
    return {
      ...component,
      blockWidth,
      blockHeight,
      columns: Math.ceil(width / (8 * mostAcross)) * component.across,
      rows: Math.ceil(height / (8 * mostDown)) * component.down,
      usedColumns: Math.ceil((width * shareX) / 8),
      usedRows: Math.ceil((height * shareY) / 8),
      densityX: (shareX * blockWidth) / eighths,
      densityY: (shareY * blockHeight) / eighths,
    };
  });
}

/** The bytes that a `Plane` holds. */
export function planeBytes({ columns, rows, blockWidth, blockHeight }: PlaneLayout, isProgressive: boolean): number {
  return columns * rows * (isProgressive ? 3 * blockWidth * blockHeight + 8 : blockWidth * blockHeight);
}

/** One component being decoded. Of each block, only the frequencies that show at the scaled size are kept. */
export class Plane {
  readonly layout: PlaneLayout;
  readonly blockSize: number;
  readonly stride: number;
  readonly samples: Uint8ClampedArray;
  /** Of every block of a progressive image; otherwise of the block being read. */
  readonly coefficients: Int16Array;
  /** For each block of a progressive image, 64 bits in coded order that say which coefficients are not zero. */
  readonly nonzero: Int32Array;
  /** By coded order: a coefficient's place in its block, or -1 when it is not kept. */
  readonly slots: Int8Array;
  readonly #steps = new Float64Array(64);
  isScanned = false;

  constructor(layout: PlaneLayout, isProgressive: boolean) {
    const { columns, rows, blockWidth, blockHeight } = layout;
    this.layout = layout;
    this.blockSize = blockWidth * blockHeight;
    this.stride = columns * blockWidth;
    this.samples = new Uint8ClampedArray(columns * rows * this.blockSize);
    this.coefficients = new Int16Array(isProgressive ? this.samples.length : this.blockSize);
    this.nonzero = new Int32Array(isProgressive ? 2 * columns * rows : 0);
    this.slots = Int8Array.from(ZIGZAG, ({ x, y }) => (x < blockWidth && y < blockHeight ? y * blockWidth + x : -1));
  }

  /** The quantization table in force at its first scan is the one that counts. */
  beginScans(quantization: readonly number[]): void {
    this.isScanned = true;
    for (const [order, slot] of this.slots.entries()) if (slot >= 0) this.#steps[slot] = quantization[order];
  }

  /** Turns the coefficients from `start` on into the samples of one block. */
  paintBlock(start: number, column: number, row: number): void {
    const { blockWidth, blockHeight } = this.layout;
    const { coefficients, samples, stride, blockSize } = this;
    const steps = this.#steps;
    for (let slot = 0; slot < blockSize; slot++) work[slot] = coefficients[start + slot] * steps[slot];
    inverseDct(work, blockWidth, blockHeight);
    for (
      let y = 0, from = 0, to = row * blockHeight * stride + column * blockWidth;
      y < blockHeight;
      y++, to += stride
    ) {
      for (let x = 0; x < blockWidth; x++) samples[to + x] = work[from++] + 128;
    }
  }

  paintAllBlocks(): void {
    const { columns, usedColumns, usedRows } = this.layout;
    for (let row = 0; row < usedRows; row++) {
      for (let column = 0; column < usedColumns; column++)
        this.paintBlock((row * columns + column) * this.blockSize, column, row);
    }
  }
}

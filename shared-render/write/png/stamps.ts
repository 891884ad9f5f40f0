/**
 * A stamp is a glyph's coverage at one size. resvg paints it once, and from then on it is only blended, as in a browser.
 * Each is painted by itself, so it is the same whatever was rendered before.
 */
import { ByteWriter } from "../../bytes.ts";
import { boxAt, heightOf, transformBox, wholePixels, widthOf } from "../../geometry/box.ts";
import { compose, isUpright, type Matrix, scaling, translation } from "../../geometry/matrix.ts";
import type { TextMark } from "../../picture.ts";
import type { Glyph } from "../../text/glyph.ts";
import { writePathData } from "../svg/markup.ts";
import { forEachGlyph, glyphMatrix, type PerGlyph, perGlyph } from "./glyphs.ts";
import type { Rasterizer } from "./rasterizer.ts";
import { FULL_COVERAGE, offsetOf, over, type Surface } from "./surface.ts";

/** Samples to a pixel on each axis, as resvg takes them. A stamp can be placed on any column of samples. */
const SAMPLES = Math.sqrt(FULL_COVERAGE);
/** In pixels. A larger glyph is no quicker to stamp than to paint. */
const MAX_STAMP_SIDE = 80;
/** For the stamps of one page, and for those kept between pages. */
const MAX_BYTES = 2_000_000;
/** What a stamp's objects take, beside its coverage. */
const STAMP_OVERHEAD = 300;

interface Stamp {
  /** From the glyph's origin, in samples. */
  left: number;
  columns: number;
  /** From the baseline, in pixels. */
  top: number;
  rows: number;
  /** For each row and column, how many samples are inked in the pixel that begins there. */
  coverage: Uint8Array;
}

function countSamples(samples: Int32Array, columns: number, coverage: Uint8Array): void {
  for (let row = 0; row < coverage.length; row += columns) {
    // Moves leftwards, keeping the sums of the last four columns in the bytes of one number.
    for (let column = columns - 1, sums = 0; column >= 0; column--) {
      sums <<= 8;
      for (let line = 0; line < SAMPLES; line++) sums += samples[row * SAMPLES + line * columns + column] >>> 31;
      coverage[row + column] = Math.imul(sums, 0x01010101) >>> 24;
    }
  }
}

const svg = new ByteWriter();

/** Smoothing edges is most of resvg's work, so it paints hard ones, larger, and we count the samples. */
function paintStamp({ path }: Glyph, toPixels: Matrix, rasterizer: Rasterizer): Stamp | undefined {
  const ink = wholePixels(transformBox(toPixels, path.hull()));
  if (Math.max(widthOf(ink), heightOf(ink)) > MAX_STAMP_SIDE) return undefined;
  const box = boxAt(ink.left - 1, ink.top, widthOf(ink) + 1, Math.max(heightOf(ink), 1));
  const [columns, rows] = [widthOf(box) * SAMPLES, heightOf(box)];
  svg.text(
    `<svg xmlns="http://www.w3.org/2000/svg" width="${columns}" height="${rows * SAMPLES}"><path shape-rendering="crispEdges"`,
  );
  writePathData(svg, path, compose(compose(scaling(SAMPLES), translation(-box.left, -box.top)), toPixels), 1);
  const coverage = new Uint8Array(columns * rows);
  rasterizer.paint(svg.text("/></svg>").drain(), undefined, (samples) => countSamples(samples, columns, coverage));
  return { left: box.left * SAMPLES, columns, top: box.top, rows, coverage };
}

/** By glyph and size. They go with their glyph, so those of a supplied font go with its render. */
let kept = new WeakMap<Glyph, Map<string, Stamp>>();
let keptBytes = 0;

function stampOf(glyph: Glyph, matrix: Matrix, rasterizer: Rasterizer): Stamp | undefined {
  const size = `${matrix[0]} ${matrix[3]}`;
  const known = kept.get(glyph)?.get(size);
  if (known) return known;
  const stamp = paintStamp(glyph, matrix, rasterizer);
  if (!stamp) return undefined;
  if (keptBytes > MAX_BYTES) [kept, keptBytes] = [new WeakMap(), 0];
  kept.set(glyph, (kept.get(glyph) ?? new Map()).set(size, stamp));
  keptBytes += stamp.coverage.length + STAMP_OVERHEAD;
  return stamp;
}

/** `x` is in samples and `y` in pixels. `shades` has the pixel for each coverage. */
function blendStamp(target: Surface, stamp: Stamp, x: number, y: number, shades: Int32Array): void {
  const { pixels, area } = target;
  const { columns, coverage } = stamp;
  const start = x + stamp.left;
  const left = Math.max(Math.ceil(start / SAMPLES), area.left);
  const right = Math.min(Math.ceil((start + columns) / SAMPLES), area.right);
  const top = y + stamp.top;
  for (let row = Math.max(top, area.top); row < Math.min(top + stamp.rows, area.bottom); row++) {
    let from = (row - top) * columns + left * SAMPLES - start;
    for (let to = offsetOf(target, left, row), end = to + right - left; to < end; to++, from += SAMPLES) {
      if (coverage[from] !== 0) pixels[to] = over(shades[coverage[from]], pixels[to]);
    }
  }
}

/** The stamps of one page's upright text. A large glyph has none, nor has any new one once the page has too many. */
export class Stamps {
  readonly #toPage: Matrix;
  readonly #stamps: PerGlyph<Stamp | undefined>;

  constructor(rasterizer: Rasterizer, toPage: Matrix) {
    this.#toPage = toPage;
    let pageBytes = 0;
    this.#stamps = perGlyph((glyph, matrix) => {
      if (pageBytes > MAX_BYTES) return undefined;
      const stamp = stampOf(glyph, matrix, rasterizer);
      pageBytes += (stamp?.coverage.length ?? 0) + STAMP_OVERHEAD;
      return stamp;
    });
  }

  canStamp(mark: TextMark): boolean {
    const matrix = glyphMatrix(mark, this.#toPage);
    if (!isUpright(matrix)) return false;
    const stampFor = this.#stamps(matrix);
    let isComplete = true;
    forEachGlyph(mark.line, matrix, (glyph) => {
      isComplete &&= stampFor(glyph) !== undefined;
    });
    return isComplete;
  }

  blend(target: Surface, mark: TextMark, shades: Int32Array): void {
    const matrix = glyphMatrix(mark, this.#toPage);
    const stampFor = this.#stamps(matrix);
    forEachGlyph(mark.line, matrix, (glyph, x, y) => {
      const stamp = stampFor(glyph);
      if (stamp) blendStamp(target, stamp, Math.round(x * SAMPLES), Math.round(y), shades);
    });
  }
}

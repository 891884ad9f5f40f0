/**
 * Writes the SVG from which resvg paints a part of the page. It holds only what reaches that part, in the forms that
 * resvg is quick and right with: plain paths, with no text, `<use>`, image or group. Clips are not applied.
 */
import { ByteWriter } from "../../bytes.ts";
import { toHex } from "../../color.ts";
import {
  type Box,
  boxAt,
  encloses,
  grow,
  heightOf,
  intersection,
  overlaps,
  transformBox,
  widthOf,
} from "../../geometry/box.ts";
import { compose, invert, isUpright, type Matrix, scaling, translation } from "../../geometry/matrix.ts";
import {
  type Figure,
  type FillMark,
  inkBox,
  type Paint,
  type StrokeMark,
  type TextMark,
  type Theme,
  type VectorMark,
} from "../../picture.ts";
import { EM } from "../../text/glyph.ts";
import { writePathData } from "../svg/markup.ts";
import { fillWithin, strokeWithin } from "./cull.ts";
import type { GlyphData } from "./glyphs.ts";

const DECIMALS = 2;
/** No glyph's ink lies farther from its origin, in em. */
const GLYPH_REACH = 4;
/** Browsers put upright text of up to this size on a whole pixel row, which keeps it crisp. */
const LARGEST_SNAPPED_TEXT = 256;

export interface Canvas {
  /** From the scene to the page's pixels. */
  toPage: Matrix;
  scale: number;
  theme: Theme;
  glyphs: GlyphData;
}

class VectorWriter {
  readonly out = new ByteWriter(1 << 14);
  readonly #canvas: Canvas;
  readonly #pixels: Box;
  /** From the scene to the pixels being painted. */
  readonly #toDevice: Matrix;
  /** The part of the scene being painted. */
  readonly #shown: Box;

  constructor(canvas: Canvas, area: Box) {
    this.#canvas = canvas;
    this.#pixels = boxAt(0, 0, widthOf(area), heightOf(area));
    this.#toDevice = compose(translation(-area.left, -area.top), canvas.toPage);
    this.#shown = transformBox(invert(this.#toDevice), grow(this.#pixels, 1));
  }

  figure(figure: Figure): void {
    for (const mark of figure.marks) if (mark.kind !== "image") this.#mark(mark, figure);
  }

  #open(property: "fill" | "stroke", paint: Paint, opacity: number): ByteWriter {
    const color = paint[this.#canvas.theme];
    this.out.text(`<path ${property}="${toHex(color)}"`);
    return color.a * opacity < 1
      ? this.out
          .text(` ${property}-opacity="`)
          .number(color.a * opacity, 3)
          .text('"')
      : this.out;
  }

  #mark(mark: VectorMark, figure: Figure): void {
    switch (mark.kind) {
      case "fill":
        this.#fill(mark, figure);
        break;
      case "stroke":
        this.#stroke(mark, figure);
        break;
      case "text":
        if (overlaps(inkBox(mark), this.#shown)) this.#text(mark, figure);
        break;
    }
  }

  #fill({ path, rule, paint }: FillMark, { box, opacity }: Figure): void {
    const shown = encloses(this.#shown, box) ? path : fillWithin(path, this.#shown);
    writePathData(this.#open("fill", paint, opacity), shown, this.#toDevice, DECIMALS);
    this.out.text(rule === "evenodd" ? ' fill-rule="evenodd"/>' : "/>");
  }

  #stroke({ path, width, dash, paint }: StrokeMark, { box, opacity, clips }: Figure): void {
    const { scale } = this.#canvas;
    const isAllShown = clips.length === 0 && encloses(this.#shown, box);
    const shown = isAllShown
      ? path
      : strokeWithin(path, grow(intersection(this.#shown, box), width / 2), dash !== undefined);
    if (shown.verbs.length === 0) return;
    const out = this.#open("stroke", paint, opacity)
      .text(' stroke-width="')
      .number(width * scale, 4);
    if (dash)
      out
        .text('" stroke-dasharray="')
        .number(dash[0] * scale, 5)
        .text(" ")
        .number(dash[1] * scale, 5);
    writePathData(out.text('"'), shown, this.#toDevice, DECIMALS);
    out.text("/>");
  }

  #text({ line, fontSize, matrix, paint }: TextMark, { opacity }: Figure): void {
    const placed = compose(compose(this.#toDevice, matrix), scaling(fontSize / EM));
    const [a, b, c, d, e] = placed;
    const size = fontSize * this.#canvas.scale;
    const f = isUpright(placed) && size <= LARGEST_SNAPPED_TEXT ? Math.round(placed[5]) : placed[5];
    const dataOf = this.#canvas.glyphs.at(placed);
    const near = grow(this.#pixels, GLYPH_REACH * size);
    const out = this.#open("fill", paint, opacity).text(' d="');
    for (const { clusters } of line.runs) {
      for (const cluster of clusters) {
        for (const { glyph, x, y } of cluster.glyphs) {
          const originX = a * (cluster.x + x) - c * y + e;
          const originY = b * (cluster.x + x) - d * y + f;
          if (originX < near.left || originX > near.right || originY < near.top || originY > near.bottom) continue;
          out.text("M").number(originX, DECIMALS).text(" ").number(originY, DECIMALS).bytes(dataOf(glyph));
        }
      }
    }
    out.text('"/>');
  }
}

/** `area` is in whole page pixels. */
export function vectorSvg(figures: readonly Figure[], area: Box, canvas: Canvas): Uint8Array {
  const writer = new VectorWriter(canvas, area);
  writer.out.text(`<svg xmlns="http://www.w3.org/2000/svg" width="${widthOf(area)}" height="${heightOf(area)}"`);
  writer.out.text(' fill="none" stroke-linecap="round" stroke-linejoin="round">');
  for (const figure of figures) writer.figure(figure);
  return writer.out.text("</svg>").finish();
}

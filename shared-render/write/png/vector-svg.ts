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
import { compose, invert, type Matrix, translation } from "../../geometry/matrix.ts";
import {
  type Figure,
  type FillMark,
  inkBox,
  type Mark,
  type Paint,
  type StrokeMark,
  type TextMark,
  type Theme,
} from "../../picture.ts";
import { writePathData } from "../svg/markup.ts";
import { fillWithin, strokeWithin } from "./cull.ts";
import { forEachGlyph, glyphMatrix, type PerGlyph } from "./glyphs.ts";

const DECIMALS = 2;
/** No glyph's ink lies farther from its origin, in em. */
const GLYPH_REACH = 4;

export interface Canvas {
  /** From the scene to the page's pixels. */
  toPage: Matrix;
  scale: number;
  theme: Theme;
  glyphs: PerGlyph<Uint8Array>;
}

export interface VectorPart {
  figure: Figure;
  mark: Mark | undefined;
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

  write({ mark, figure }: VectorPart): void {
    switch (mark?.kind) {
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

  #text(mark: TextMark, { opacity }: Figure): void {
    const matrix = glyphMatrix(mark, this.#toDevice);
    const dataOf = this.#canvas.glyphs(matrix);
    const near = grow(this.#pixels, GLYPH_REACH * mark.fontSize * this.#canvas.scale);
    const out = this.#open("fill", mark.paint, opacity).text(' d="');
    forEachGlyph(mark.line, matrix, (glyph, x, y) => {
      if (x < near.left || x > near.right || y < near.top || y > near.bottom) return;
      out.text("M").number(x, DECIMALS).text(" ").number(y, DECIMALS).bytes(dataOf(glyph));
    });
    out.text('"/>');
  }
}

/** `area` is in whole page pixels. */
export function vectorSvg(parts: readonly VectorPart[], area: Box, canvas: Canvas): Uint8Array {
  const writer = new VectorWriter(canvas, area);
  writer.out.text(`<svg xmlns="http://www.w3.org/2000/svg" width="${widthOf(area)}" height="${heightOf(area)}"`);
  writer.out.text(' fill="none" stroke-linecap="round" stroke-linejoin="round">');
  for (const part of parts) writer.write(part);
  return writer.out.text("</svg>").finish();
}

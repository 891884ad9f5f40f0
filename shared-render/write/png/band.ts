/**
 * Writes the SVG from which resvg paints one band of a PNG. It holds only what reaches the band, in the forms that
 * resvg is quick and right with: no text, no `<use>`, no group opacity, and images already on the pixel grid.
 */
import { deflateSync } from "node:zlib";
import { ByteWriter } from "../../byte-writer.ts";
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
import type { Bitmap, EncodedImage } from "../../images/index.ts";
import type { Figure, ImageMark, Mark, Page, Paint, StrokeMark, TextMark, Theme } from "../../picture.ts";
import { EM } from "../../text/glyph.ts";
import { toBase64, writePathData, writeSegments } from "../svg/markup.ts";
import { assemblePng } from "./chunks.ts";
import { strokeWithin } from "./cull.ts";
import { resample } from "./resample.ts";

const DECIMALS = 2;
/** No glyph's ink lies farther from its origin, in em. */
const GLYPH_REACH = 4;
/** Browsers put upright text of up to this size on a whole pixel row, which keeps it crisp. */
const LARGEST_SNAPPED_TEXT = 256;

export interface Canvas {
  page: Page;
  theme: Theme;
  bitmaps: ReadonlyMap<EncodedImage, Bitmap>;
}

function wholePixels({ left, top, right, bottom }: Box): Box {
  return { left: Math.floor(left), top: Math.floor(top), right: Math.ceil(right), bottom: Math.ceil(bottom) };
}

class BandWriter {
  readonly out = new ByteWriter(1 << 16);
  readonly #canvas: Canvas;
  readonly #pixels: Box;
  /** From the scene to the band's pixels. */
  readonly #toDevice: Matrix;
  /** The part of the scene that the band shows. */
  readonly #shown: Box;
  #clipCount = 0;

  constructor(canvas: Canvas, top: number, rows: number) {
    const { picture, scale, width } = canvas.page;
    this.#canvas = canvas;
    this.#pixels = boxAt(0, 0, width, rows);
    this.#toDevice = compose(translation(0, -top), compose(scaling(scale), picture.view));
    this.#shown = transformBox(invert(this.#toDevice), grow(this.#pixels, 1));
  }

  figure(figure: Figure): void {
    if (!overlaps(figure.box, this.#shown)) return;
    const { out } = this;
    for (const clip of figure.clips) {
      const id = this.#clipCount++;
      writePathData(
        out.text(`<clipPath id="c${id}"><path clip-rule="evenodd" fill="#000"`),
        clip,
        this.#toDevice,
        DECIMALS,
      );
      out.text(`/></clipPath><g clip-path="url(#c${id})">`);
    }
    if (figure.clips.length > 0) this.#anchor(figure);
    for (const mark of figure.marks) this.#mark(mark, figure);
    out.text("</g>".repeat(figure.clips.length));
  }

  /** resvg panics on a clipped group that lies wholly off the canvas, so each gets an unseen pixel on it. */
  #anchor({ box }: Figure): void {
    const { left, top } = intersection(wholePixels(transformBox(this.#toDevice, box)), this.#pixels);
    const [x, y] = [Math.min(left, this.#pixels.right - 1), Math.min(top, this.#pixels.bottom - 1)];
    this.out.text(`<path fill="#000" fill-opacity="0" d="M${x} ${y}h1v1h-1z"/>`);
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

  #mark(mark: Mark, figure: Figure): void {
    switch (mark.kind) {
      case "fill":
        writePathData(this.#open("fill", mark.paint, figure.opacity), mark.path, this.#toDevice, DECIMALS);
        this.out.text(mark.rule === "evenodd" ? ' fill-rule="evenodd"/>' : "/>");
        break;
      case "stroke":
        this.#stroke(mark, figure);
        break;
      case "text":
        this.#text(mark, figure);
        break;
      case "image":
        this.#image(mark, figure);
        break;
    }
  }

  #stroke({ path, width, dash, paint }: StrokeMark, { box, opacity, clips }: Figure): void {
    const { scale } = this.#canvas.page;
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
    const size = fontSize * this.#canvas.page.scale;
    const f = isUpright(placed) && size <= LARGEST_SNAPPED_TEXT ? Math.round(placed[5]) : placed[5];
    const near = grow(this.#pixels, GLYPH_REACH * size);
    const out = this.#open("fill", paint, opacity).text(' d="');
    for (const { clusters } of line.runs) {
      for (const cluster of clusters) {
        for (const { glyph, x, y } of cluster.glyphs) {
          const originX = a * (cluster.x + x) - c * y + e;
          const originY = b * (cluster.x + x) - d * y + f;
          if (originX < near.left || originX > near.right || originY < near.top || originY > near.bottom) continue;
          writeSegments(out, glyph.path, [a, b, c, d, originX, originY], DECIMALS);
        }
      }
    }
    out.text('"/>');
  }

  #image({ image, matrix, placeholder }: ImageMark, figure: Figure): void {
    const bitmap = this.#canvas.bitmaps.get(image);
    if (!bitmap) {
      for (const mark of placeholder) this.#mark(mark, figure);
      return;
    }
    const area = intersection(wholePixels(transformBox(this.#toDevice, figure.box)), this.#pixels);
    const [width, height] = [widthOf(area), heightOf(area)];
    if (width <= 0 || height <= 0) return;
    const toDevice = compose(
      compose(this.#toDevice, matrix),
      scaling(image.width / bitmap.width, image.height / bitmap.height),
    );
    const stored = deflateSync(resample(bitmap, toDevice, area, figure.opacity), { level: 0, chunkSize: 1 << 18 });
    this.out.text(
      `<image x="${area.left}" y="${area.top}" width="${width}" height="${height}" image-rendering="optimizeSpeed"`,
    );
    this.out
      .text(' href="data:image/png;base64,')
      .text(toBase64(assemblePng({ width, height, channels: 4 }, [["IDAT", stored]])))
      .text('"/>');
  }
}

export function bandSvg(canvas: Canvas, top: number, rows: number): Uint8Array {
  const band = new BandWriter(canvas, top, rows);
  band.out.text(`<svg xmlns="http://www.w3.org/2000/svg" width="${canvas.page.width}" height="${rows}"`);
  band.out.text(' fill="none" stroke-linecap="round" stroke-linejoin="round">');
  for (const figure of canvas.page.picture.figures) band.figure(figure);
  return band.out.text("</svg>").finish();
}

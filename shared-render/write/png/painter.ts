import type { Bitmap, EncodedImage } from "../../codecs/index.ts";
import { type Color, fade, WHITE } from "../../color.ts";
import { areaOf, type Box, intersection, NOWHERE, overlaps, union } from "../../geometry/box.ts";
import { compose, scaling } from "../../geometry/matrix.ts";
import type { Figure, Page, Theme } from "../../picture.ts";
import { withImages } from "../bitmaps.ts";
import { glyphData } from "./glyphs.ts";
import { blendHairline } from "./hairlines.ts";
import { type Item, toLayers } from "./layers.ts";
import type { Rasterizer } from "./rasterizer.ts";
import { drawTexture, type Texture, toTexture } from "./resample.ts";
import { Stamps } from "./stamps.ts";
import { moveOnto, narrow, narrowByLight, overlay, pixelOf, type Surface, shadesOf } from "./surface.ts";
import { type Canvas, type VectorPart, vectorSvg } from "./vector-svg.ts";

function partsOf(figures: readonly Figure[]): VectorPart[] {
  return figures.flatMap((figure) => figure.marks.map((mark) => ({ figure, mark })));
}

/** Paints bands of one page. */
export class Painter {
  readonly #rasterizer: Rasterizer;
  readonly #canvas: Canvas;
  readonly #layers: Item[][];
  readonly #stamps: Stamps;
  readonly #textures: Map<EncodedImage, Texture>;
  readonly #background: number;
  #buffer: Int32Array | undefined;

  constructor(page: Page, theme: Theme, bitmaps: ReadonlyMap<EncodedImage, Bitmap>, rasterizer: Rasterizer) {
    const { picture, scale } = page;
    this.#rasterizer = rasterizer;
    this.#canvas = { toPage: compose(scaling(scale), picture.view), scale, theme, glyphs: glyphData() };
    this.#background = picture.background ? pixelOf(picture.background[theme]) : 0;
    this.#textures = new Map([...bitmaps].map(([image, bitmap]) => [image, toTexture(bitmap)]));
    this.#stamps = new Stamps(rasterizer, this.#canvas.toPage);
    const decoded = withImages(page, (image) => (bitmaps.has(image) ? image : undefined));
    this.#layers = toLayers(decoded, (mark) => this.#stamps.canStamp(mark));
  }

  /** The band's premultiplied pixels, which are valid until the next call. The first band must be the largest. */
  paint(band: Box): Int32Array {
    this.#buffer ??= new Int32Array(areaOf(band));
    const target: Surface = { pixels: this.#buffer.subarray(0, areaOf(band)).fill(this.#background), area: band };
    this.#layers.forEach((layer, index) => {
      const items = layer.filter(({ box }) => overlaps(box, band));
      if (index % 2 === 0) for (const item of items) this.#blend(item, target);
      else if (items.length > 0) this.#rasterize(items, target);
    });
    return target.pixels;
  }

  #rasterize(items: readonly Item[], target: Surface): void {
    const boxes = items
      .flatMap((item) => item.boxes.filter((box) => overlaps(box, target.area)))
      .map((box) => intersection(box, target.area));
    const area = boxes.reduce(union, NOWHERE);
    const isSparse = boxes.reduce((sum, box) => sum + areaOf(box), 0) < areaOf(area);
    this.#vectors(items, area, (pixels) => {
      for (const box of isSparse ? boxes : [area]) moveOnto(target, { pixels, area }, box);
    });
  }

  #blend({ figure, mark, box }: Item, target: Surface): void {
    const { toPage, theme, scale } = this.#canvas;
    if (mark?.kind === "stroke") {
      const color = fade(mark.paint[theme], figure.opacity * mark.width * scale);
      blendHairline(target, mark.path, toPage, shadesOf(color));
    } else if (mark?.kind === "text") {
      this.#stamps.blend(target, mark, shadesOf(fade(mark.paint[theme], figure.opacity)));
    } else {
      this.#blendWhole(figure, intersection(box, target.area), target);
    }
  }

  #vectors(parts: readonly VectorPart[], area: Box, use: (pixels: Int32Array) => void, background?: Color): void {
    this.#rasterizer.paint(vectorSvg(parts, area, this.#canvas), background, use);
  }

  /** How much of each pixel of `area` shows through a figure's clips and mask, or nothing if it has neither. */
  #maskOf(figure: Figure, area: Box): Uint8Array | undefined {
    if (figure.clips.length === 0 && !figure.mask) return undefined;
    const mask = new Uint8Array(areaOf(area)).fill(0xff);
    for (const path of figure.clips) {
      const mark = { kind: "fill", path, rule: "evenodd", paint: { light: WHITE, dark: WHITE } } as const;
      const inside = { ...figure, box: path.hull(), opacity: 1 };
      this.#vectors([{ figure: inside, mark }], area, (pixels) => narrow(mask, pixels));
    }
    if (figure.mask) this.#vectors(partsOf(figure.mask), area, (pixels) => narrowByLight(mask, pixels), WHITE);
    return mask;
  }

  #blendWhole(figure: Figure, area: Box, target: Surface): void {
    const mask = this.#maskOf(figure, area);
    const [mark] = figure.marks;
    const texture = mark?.kind === "image" && this.#textures.get(mark.image);
    if (!texture) {
      this.#vectors(partsOf([figure]), area, (pixels) => overlay(target, { pixels, area }, mask));
      return;
    }
    const toImage = scaling(mark.image.width / texture.width, mark.image.height / texture.height);
    const matrix = compose(compose(this.#canvas.toPage, mark.matrix), toImage);
    drawTexture(target, texture, { matrix, area, opacity: figure.opacity, mask });
  }
}

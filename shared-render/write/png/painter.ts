import type { Bitmap, EncodedImage } from "../../codecs/index.ts";
import { type Color, WHITE } from "../../color.ts";
import {
  type Box,
  grow,
  heightOf,
  intersection,
  overlaps,
  transformBox,
  wholePixels,
  widthOf,
} from "../../geometry/box.ts";
import { compose, invert, scaling } from "../../geometry/matrix.ts";
import type { Figure, Page, Theme } from "../../picture.ts";
import { glyphData } from "./glyphs.ts";
import { toLayers } from "./layers.ts";
import { Occupancy } from "./occupancy.ts";
import type { Rasterizer } from "./rasterizer.ts";
import { drawTexture, type Texture, toTexture } from "./resample.ts";
import { StampedText } from "./stamped-text.ts";
import { pageStamps } from "./stamps.ts";
import { narrow, narrowByLight, overlay, type Surface } from "./surface.ts";
import { type Canvas, vectorSvg } from "./vector-svg.ts";

/** Paints bands of one page. */
export class Painter {
  readonly #rasterizer: Rasterizer;
  readonly #canvas: Canvas;
  readonly #figures: Figure[];
  readonly #text: StampedText;
  readonly #textures: Map<EncodedImage, Texture>;
  readonly #background: Color | undefined;
  #spare: Int32Array | undefined;

  constructor(page: Page, theme: Theme, bitmaps: ReadonlyMap<EncodedImage, Bitmap>, rasterizer: Rasterizer) {
    const { picture, scale } = page;
    this.#rasterizer = rasterizer;
    this.#canvas = { toPage: compose(scaling(scale), picture.view), scale, theme, glyphs: glyphData() };
    this.#background = picture.background?.[theme];
    this.#textures = new Map([...bitmaps].map(([image, bitmap]) => [image, toTexture(bitmap)]));
    const figures = picture.figures.map((figure) => {
      const [mark] = figure.marks;
      return mark?.kind === "image" && !bitmaps.has(mark.image) ? { ...figure, marks: mark.placeholder } : figure;
    });
    this.#text = new StampedText(this.#canvas, pageStamps(rasterizer));
    this.#figures = this.#text.takeFrom(figures, new Occupancy(page));
  }

  /** `use` gets the band's pixels, which are valid only until it returns. The first band must be the largest. */
  paint<Result>(band: Box, use: (pixels: Int32Array) => Result): Result {
    const finish = (pixels: Int32Array): Result => {
      this.#text.blendInto({ pixels, area: band });
      return use(pixels);
    };
    const shown = transformBox(invert(this.#canvas.toPage), grow(band, 1));
    const layers = toLayers(this.#figures.filter(({ box }) => overlaps(box, shown)));
    const [{ vectors, overlays }] = layers;
    if (overlays.length === 0) return this.#vectors(vectors, band, finish, this.#background);
    const size = widthOf(band) * heightOf(band);
    this.#spare ??= new Int32Array(size);
    const target: Surface = { pixels: this.#spare.subarray(0, size), area: band };
    this.#vectors(vectors, band, (pixels) => target.pixels.set(pixels), this.#background);
    for (const layer of layers) {
      const area = layer.vectors === vectors ? undefined : this.#areaOf(layer.vectorBox, band);
      if (area) this.#vectors(layer.vectors, area, (pixels) => overlay(target, { pixels, area }));
      for (const figure of layer.overlays) this.#overlay(figure, target);
    }
    return finish(target.pixels);
  }

  #areaOf(box: Box, band: Box): Box | undefined {
    const area = intersection(wholePixels(grow(transformBox(this.#canvas.toPage, box), 1)), band);
    return widthOf(area) > 0 && heightOf(area) > 0 ? area : undefined;
  }

  #vectors<Result>(
    figures: readonly Figure[],
    area: Box,
    use: (pixels: Int32Array) => Result,
    background?: Color,
  ): Result {
    return this.#rasterizer.paint(vectorSvg(figures, area, this.#canvas), background, use);
  }

  /** How much of each pixel of `area` shows through a figure's clips and mask, or nothing if it has neither. */
  #maskOf(figure: Figure, area: Box): Uint8Array | undefined {
    if (figure.clips.length === 0 && !figure.mask) return undefined;
    const mask = new Uint8Array(widthOf(area) * heightOf(area)).fill(0xff);
    for (const path of figure.clips) {
      const inside = { kind: "fill", path, rule: "evenodd", paint: { light: WHITE, dark: WHITE } } as const;
      const box = path.hull();
      this.#vectors([{ ...figure, marks: [inside], box, opacity: 1 }], area, (pixels) => narrow(mask, pixels));
    }
    if (figure.mask) this.#vectors(figure.mask, area, (pixels) => narrowByLight(mask, pixels), WHITE);
    return mask;
  }

  #overlay(figure: Figure, target: Surface): void {
    const area = this.#areaOf(figure.box, target.area);
    if (!area) return;
    const mask = this.#maskOf(figure, area);
    const [mark] = figure.marks;
    const texture = mark.kind === "image" && this.#textures.get(mark.image);
    if (!texture) {
      this.#vectors([figure], area, (pixels) => overlay(target, { pixels, area }, mask));
      return;
    }
    const toImage = scaling(mark.image.width / texture.width, mark.image.height / texture.height);
    const matrix = compose(compose(this.#canvas.toPage, mark.matrix), toImage);
    drawTexture(target, texture, { matrix, area, opacity: figure.opacity, mask });
  }
}

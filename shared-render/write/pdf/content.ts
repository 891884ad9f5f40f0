import { ByteWriter, MAX_PART_BYTES } from "../../bytes.ts";
import type { EncodedImage } from "../../codecs/index.ts";
import { boxAt, heightOf, widthOf } from "../../geometry/box.ts";
import { compose, type Matrix, scaling } from "../../geometry/matrix.ts";
import { Path } from "../../geometry/path.ts";
import type { Figure, ImageMark, Mark, Page, Paint, StrokeMark, TextMark, Theme } from "../../picture.ts";
import { decimalsFor } from "../page.ts";
import type { PdfFonts } from "./fonts.ts";
import type { PdfImage } from "./images.ts";
import { writeMatrix, writePath } from "./path.ts";
import { toSlivers } from "./slivers.ts";
import { straighten } from "./straighten.ts";

/** What the pages of one file share. */
export interface Resources {
  fonts: PdfFonts;
  images: ReadonlyMap<EncodedImage, PdfImage>;
  /** The opacities in use, in thousandths. Each is the graphics state `/A` followed by the number. */
  alphas: Set<number>;
  /** Each mask is the graphics state `/M` followed by its number. Writes one if it is new. */
  maskNumber(mask: readonly Figure[], page: Page): number;
  theme: Theme;
}

const FLIP = scaling(1, -1);
export const OPAQUE = 1000;

/** A page's content stream. It works in the picture's coordinates, with y pointing down. */
export class PageContent {
  readonly out = new ByteWriter(1 << 16);
  readonly #page: Page;
  readonly #resources: Resources;
  /** The last operator of each kind, so that it is not repeated. */
  #state = new Map<string, string>([["alpha", `/A${OPAQUE} gs\n`]]);

  /** `spill` takes the first parts of a long stream, so that it is never held whole. The rest stays in `out`. */
  constructor(page: Page, toPaper: Matrix, resources: Resources, spill?: (part: Uint8Array) => void) {
    this.#page = page;
    this.#resources = resources;
    const { picture, width, height, scale } = page;
    writeMatrix(this.out, toPaper, "cm");
    this.out.text("1 J 1 j\n");
    if (picture.background) {
      this.#paint("rg", picture.background, 1);
      writePath(this.out, new Path().rectangle(boxAt(0, 0, width / scale, height / scale)), scaling(1), 3);
      this.out.text("f\n");
    }
    for (const figure of picture.figures) {
      if (spill && this.out.length > MAX_PART_BYTES) spill(this.out.drain());
      this.#figure(figure);
    }
  }

  #set(kind: string, operator: string): void {
    if (this.#state.get(kind) !== operator) this.out.text(operator);
    this.#state.set(kind, operator);
  }

  #alpha(opacity: number): void {
    const thousandths = Math.round(opacity * OPAQUE);
    this.#resources.alphas.add(thousandths);
    this.#set("alpha", `/A${thousandths} gs\n`);
  }

  #paint(operator: "rg" | "RG", paint: Paint, opacity: number): void {
    const { r, g, b, a } = paint[this.#resources.theme];
    const [red, green, blue] = [r, g, b].map((channel) => Math.round((channel / 255) * 1e4) / 1e4);
    this.#set(operator, `${red} ${green} ${blue} ${operator}\n`);
    this.#alpha(a * opacity);
  }

  #figure({ marks, box, opacity, clips, mask }: Figure): void {
    const { picture, scale } = this.#page;
    const outerState = clips.length > 0 || mask ? new Map(this.#state) : undefined;
    if (outerState) this.out.text("q\n");
    for (const clip of clips) {
      writePath(this.out, clip, picture.view, 2);
      this.out.text("W* n\n");
    }
    if (mask) this.out.text(`/M${this.#resources.maskNumber(mask, this.#page)} gs\n`);
    const decimals = decimalsFor(Math.max(widthOf(box), heightOf(box)), scale);
    for (const mark of marks) this.#mark(mark, opacity, decimals);
    if (outerState) this.out.text("Q\n");
    this.#state = outerState ?? this.#state;
  }

  #mark(mark: Mark, opacity: number, decimals: number): void {
    const { out } = this;
    switch (mark.kind) {
      case "fill":
        this.#paint("rg", mark.paint, opacity);
        writePath(out, mark.path, this.#page.picture.view, decimals);
        out.text(mark.rule === "evenodd" ? "f*\n" : "f\n");
        break;
      case "stroke":
        this.#stroke(mark, opacity, decimals);
        break;
      case "text":
        this.#paint("rg", mark.paint, opacity);
        this.#text(mark);
        break;
      case "image":
        this.#image(mark, opacity, decimals);
        break;
    }
  }

  #stroke(mark: StrokeMark, opacity: number, decimals: number): void {
    const { out } = this;
    const { picture, scale } = this.#page;
    const slivers = mark.width * scale < 1 && !mark.dash ? toSlivers(mark.path, mark.width) : undefined;
    if (slivers) {
      this.#paint("rg", mark.paint, opacity);
      for (const sliver of slivers) {
        writePath(out, sliver, picture.view, 2);
        out.text("f\n");
      }
      return;
    }
    this.#paint("RG", mark.paint, opacity);
    this.#set(
      "line",
      `${mark.width.toFixed(3)} w [${mark.dash?.map((length) => length.toFixed(3)).join(" ") ?? ""}] 0 d\n`,
    );
    // A hairline darkens where it crosses itself. Stroking its subpaths one by one does the same.
    if (mark.width * scale <= 1) writePath(out, mark.path, picture.view, decimals, "S\n");
    else writePath(out, mark.dash ? mark.path : straighten(mark.path), picture.view, decimals);
    out.text("S\n");
  }

  #text({ line, fontSize, matrix }: TextMark): void {
    const out = this.out.text("BT\n");
    writeMatrix(out, compose(compose(this.#page.picture.view, matrix), FLIP), "Tm");
    let font = "";
    let pen = 0;
    for (const { clusters, rightToLeft } of line.runs.toSorted((a, b) => a.clusters[0].x - b.clusters[0].x)) {
      for (const cluster of clusters) {
        let shift = Math.round(pen - cluster.x);
        for (const glyph of this.#resources.fonts.glyphsFor(line.family, cluster, rightToLeft)) {
          if (glyph.font !== font)
            out
              .text(`${font ? ">]TJ " : ""}${glyph.font} `)
              .number(fontSize, 4)
              .text(" Tf[<");
          if (shift !== 0) out.text(">").decimal(shift, 0).text("<");
          out.text(glyph.code);
          font = glyph.font;
          pen += glyph.advance - shift;
          shift = 0;
        }
      }
    }
    out.text(font ? ">]TJ ET\n" : "ET\n");
  }

  #image({ image, matrix, placeholder }: ImageMark, opacity: number, decimals: number): void {
    const written = this.#resources.images.get(image);
    if (!written) {
      for (const mark of placeholder) this.#mark(mark, opacity, decimals);
      return;
    }
    this.#alpha(opacity);
    const toPixels = compose(scaling(image.width, image.height), written.orientation);
    writeMatrix(this.out.text("q "), compose(compose(this.#page.picture.view, matrix), toPixels), "cm");
    this.out.text(`${written.resource} Do Q\n`);
  }
}

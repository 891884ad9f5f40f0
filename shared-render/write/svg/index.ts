/** Writes a self-contained SVG: it holds no script and refers to nothing outside itself but its links. */
import { ByteWriter, concatenate, MAX_PART_BYTES } from "../../bytes.ts";
import { heightOf, widthOf } from "../../geometry/box.ts";
import { compose } from "../../geometry/matrix.ts";
import type { Path } from "../../geometry/path.ts";
import type { SettledOptions } from "../../options.ts";
import type { Figure, ImageMark, Mark, Page, Paint, Picture, TextMark } from "../../picture.ts";
import type { WriteContext } from "../context.ts";
import { decimalsFor } from "../page.ts";
import { Definitions } from "./definitions.ts";
import { EmbeddedFonts } from "./embedded-fonts.ts";
import { twinLoopsOf } from "./loops.ts";
import { escapeXml, rounded, transformAttribute, writePathData } from "./markup.ts";
import { textAsFont, textAsOutlines } from "./text.ts";

type SvgOptions = Pick<SettledOptions, "theme" | "text">;

const SVG_NAMESPACE = 'xmlns="http://www.w3.org/2000/svg"';
/** Design tools still know no plain `href` on `<use>` and `<image>`. */
const LINK_NAMESPACE = ' xmlns:xlink="http://www.w3.org/1999/xlink"';
const STROKE_STYLE = 'fill="none" stroke-linecap="round" stroke-linejoin="round"';

/** A short name that differs between pictures whose definitions could differ. */
function fingerprintOf({ figures, view }: Picture, { theme, text }: SvgOptions): string {
  let hash = theme.length * 31 + theme.charCodeAt(0) + text.length;
  const mix = (value: number): void => {
    hash = Math.imul(hash ^ value, 0x01000193) + (hash >>> 15);
  };
  for (const value of view) mix(value * 100);
  for (const { box, marks, clips } of figures.flatMap((figure) => (figure.mask ? [figure, ...figure.mask] : figure))) {
    for (const { coords } of clips) for (const value of coords) mix(value * 100);
    mix((box.left + 3 * box.top + 7 * box.right + 11 * box.bottom) * 100);
    for (const mark of marks) {
      mix(
        mark.kind === "image"
          ? mark.image.bytes.length
          : (mark.paint.light.r << 16) + (mark.paint.light.g << 8) + mark.paint.light.b,
      );
      if (mark.kind !== "text") continue;
      for (const { clusters } of mark.line.runs) for (const cluster of clusters) mix(cluster.text.charCodeAt(0));
    }
  }
  return `e${(hash >>> 0).toString(36).slice(-5)}`;
}

class SvgBody {
  readonly out = new ByteWriter(1 << 14);
  readonly definitions: Definitions;
  readonly fonts: EmbeddedFonts;
  readonly #page: Page;
  readonly #options: SvgOptions;
  readonly #context: WriteContext;

  constructor(page: Page, options: SvgOptions, context: WriteContext) {
    const fingerprint = fingerprintOf(page.picture, options);
    this.definitions = new Definitions(fingerprint, options.theme);
    this.fonts = new EmbeddedFonts(fingerprint);
    this.#page = page;
    this.#options = options;
    this.#context = context;
  }

  #maskId(mask: readonly Figure[]): string {
    return this.definitions.once(mask, (id) => {
      const { width, height, scale } = this.#page;
      const area = `x="0" y="0" width="${Math.ceil(width / scale)}" height="${Math.ceil(height / scale)}"`;
      this.out.text(`<mask id="${id}" maskUnits="userSpaceOnUse" ${area}><rect ${area} fill="#fff"/>`);
      for (const figure of mask) this.figure(figure);
      this.out.text("</mask>");
    });
  }

  figure({ marks, box, opacity, clips, mask, link }: Figure): void {
    const { out } = this;
    const maskId = mask && this.#maskId(mask);
    const { picture, scale } = this.#page;
    const decimals = decimalsFor(Math.max(widthOf(box), heightOf(box)), scale);
    // `pointer-events` makes the inside of an unfilled shape clickable too.
    if (link)
      out.text(`<a href="${escapeXml(link.url)}" target="_blank" rel="noopener noreferrer" pointer-events="all">`);
    for (const clip of clips) out.text(`<g clip-path="url(#${this.definitions.clip(clip, picture.view)})">`);
    if (maskId) out.text(`<g mask="url(#${maskId})">`);
    for (const mark of marks) this.#mark(mark, opacity, decimals);
    out.text("</g>".repeat(clips.length + (maskId ? 1 : 0)) + (link ? "</a>" : ""));
  }

  #mark(mark: Mark, opacity: number, decimals: number): void {
    const { out, definitions } = this;
    if (mark.kind === "text" || mark.kind === "image") {
      out.text(mark.kind === "text" ? this.#text(mark, opacity) : this.#image(mark, opacity));
      return;
    }
    const loops = mark.kind === "fill" && mark.rule === "nonzero" && twinLoopsOf(mark.path);
    if (loops) {
      this.#union(loops, mark.paint, opacity, decimals);
      return;
    }
    out.text("<path").text(definitions.paintAttributes(mark.kind, mark.paint, opacity));
    if (mark.kind === "stroke") {
      out.text(' stroke-width="').number(mark.width, 3).text('"');
      if (mark.dash)
        out.text(' stroke-dasharray="').number(mark.dash[0], 3).text(" ").number(mark.dash[1], 3).text('"');
    } else if (mark.rule === "evenodd") {
      out.text(' fill-rule="evenodd"');
    }
    writePathData(out, mark.path, this.#page.picture.view, decimals);
    out.text("/>");
  }

  /** Where the paths overlap, a translucent paint is no darker. */
  #union(paths: readonly Path[], paint: Paint, opacity: number, decimals: number): void {
    const { out } = this;
    out
      .text("<g")
      .text(this.definitions.paintAttributes("fill", paint, opacity, "opacity"))
      .text(">");
    for (const path of paths) {
      // LibreOffice would let each path inherit the group's opacity.
      writePathData(
        out.text(paint.light.a * opacity < 1 ? '<path opacity="1"' : "<path"),
        path,
        this.#page.picture.view,
        decimals,
      );
      out.text("/>");
    }
    out.text("</g>");
  }

  #text(mark: TextMark, opacity: number): string {
    const matrix = compose(this.#page.picture.view, mark.matrix);
    const paint = this.definitions.paintAttributes("fill", mark.paint, opacity);
    if (this.#options.text === "font") {
      const markup = textAsFont(mark, matrix, paint, this.fonts);
      if (markup !== undefined) return markup;
      this.#context.warnings.add("Some text has too many letter forms to embed as fonts; it is drawn as outlines.");
    }
    return textAsOutlines(mark, matrix, paint, this.definitions);
  }

  #image({ image, matrix, invertsInDark }: ImageMark, opacity: number): string {
    const placement = transformAttribute(compose(this.#page.picture.view, matrix));
    const inversion = invertsInDark ? this.definitions.inversionAttribute() : "";
    const use = `<use xlink:href="#${this.definitions.image(image)}"${placement}${inversion}`;
    // CairoSVG ignores the opacity of a `<use>`, and LibreOffice lets one inherit its group's.
    return opacity < 1 ? `<g opacity="${rounded(opacity, 3)}">${use} opacity="1"/></g>` : `${use}/>`;
  }
}

/** `metadata` is markup, and goes in as it is. */
export function writeSvg(page: Page, options: SvgOptions, context: WriteContext, metadata: string = ""): Uint8Array {
  const { picture, width, height, scale } = page;
  const body = new SvgBody(page, options, context);
  const { definitions } = body;
  const [viewWidth, viewHeight] = [width, height].map((side) => rounded(side / scale, 3));
  if (picture.background) {
    body.out.text(
      `<rect width="${viewWidth}" height="${viewHeight}"${definitions.paintAttributes("fill", picture.background, 1)}/>`,
    );
  }
  const parts: Uint8Array[] = [];
  for (const figure of picture.figures) {
    if (body.out.length > MAX_PART_BYTES) parts.push(body.out.drain().slice());
    body.figure(figure);
  }

  const head = new ByteWriter(1 << 13);
  const { style } = definitions;
  const hasFonts = !body.fonts.isEmpty;
  head.text(`<svg ${SVG_NAMESPACE}${definitions.isEmpty ? "" : LINK_NAMESPACE} width="${width}" height="${height}"`);
  head.text(` viewBox="0 0 ${viewWidth} ${viewHeight}" role="img" ${STROKE_STYLE}>`);
  head.text(`<title>${escapeXml(picture.title)}</title>`);
  if (picture.description) head.text(`<desc>${escapeXml(picture.description)}</desc>`);
  head.text(metadata);
  if (hasFonts || style !== "") {
    body.fonts.writeStyle(head.text("<style>"));
    head.text(`${style}</style>`);
  }
  return concatenate([head.finish(), ...definitions.pieces, ...parts, body.out.finish(), "</svg>\n"]);
}

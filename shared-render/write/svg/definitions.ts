import { ByteWriter, type Piece } from "../../bytes.ts";
import { type EncodedImage, mediaTypeOf } from "../../codecs/index.ts";
import { DARK_INVERSION, toHex } from "../../color.ts";
import type { Matrix } from "../../geometry/matrix.ts";
import type { Path } from "../../geometry/path.ts";
import type { SettledOptions } from "../../options.ts";
import type { Paint } from "../../picture.ts";
import type { Glyph } from "../../text/glyph.ts";
import { rounded, writePathData, writeSegments } from "./markup.ts";

const LUMINANCE = [0.213, 0.715, 0.072];
const IDENTITY: Matrix = [1, 0, 0, 1, 0, 0];

/** `darkenPixel` as an SVG colour matrix. */
function darkMatrix(): string {
  const rows = [0, 1, 2].map((row) => {
    const weights = LUMINANCE.map((weight, column) => (2 * weight - Number(row === column)) * (1 - 2 * DARK_INVERSION));
    return `${weights.map((weight) => rounded(weight, 4)).join(" ")} 0 ${DARK_INVERSION}`;
  });
  return `${rows.join(" ")} 0 0 0 1 0`;
}

/** What an SVG's body refers to: clips, glyphs, images, and the dark theme's rules. Each is written once. */
export class Definitions {
  readonly #images = new Map<string, EncodedImage>();
  readonly #out = new ByteWriter();
  readonly #prefix: string;
  readonly #theme: SettledOptions["theme"];
  readonly #ids = new Map<unknown, string>();
  readonly #darkRules: string[] = [];
  readonly #clipRules = new ByteWriter();
  #firstClip: string | undefined;

  /** `prefix` keeps names apart when several SVGs are pasted into one page. */
  constructor(prefix: string, theme: SettledOptions["theme"]) {
    this.#prefix = prefix;
    this.#theme = theme;
  }

  /** Gives the id of `key`, and has it defined the first time. */
  once(key: unknown, define: (id: string) => void): string {
    let id = this.#ids.get(key);
    if (id === undefined) {
      id = this.#prefix + this.#ids.size.toString(36);
      this.#ids.set(key, id);
      define(id);
    }
    return id;
  }

  /** LibreOffice applies the rules of any `@media`, but knows no attribute selectors. */
  #darkClass(declaration: string): string {
    return ` class="${this.once(declaration, (id) => this.#darkRules.push(`.${id}[class]{${declaration}}`))}"`;
  }

  get style(): string {
    const dark = this.#darkRules.length === 0 ? "" : `@media (prefers-color-scheme:dark){${this.#darkRules.join("")}}`;
    return dark + this.#laterCopyStyle();
  }

  /**
   * If a page holds the same SVG twice, every id means the first copy's, and a hidden copy's clips do nothing.
   * So a copy that follows another clips by CSS, which needs no id. These rules match nothing in any other case.
   */
  #laterCopyStyle(): string {
    if (this.#firstClip === undefined) return "";
    const rules = new TextDecoder().decode(this.#clipRules.finish());
    return `@supports (clip-path:view-box){:has(defs #${this.#firstClip})~*{${rules}}}`;
  }

  paintAttributes(property: "fill" | "stroke", paint: Paint, opacity: number, alphaName?: "opacity"): string {
    const color = this.#theme === "dark" ? paint.dark : paint.light;
    const alpha = color.a * opacity;
    const followsViewer = this.#theme === "auto" && paint.dark !== paint.light;
    return (
      ` ${property}="${toHex(color)}"` +
      (alpha < 1 ? ` ${alphaName ?? `${property}-opacity`}="${rounded(alpha, 3)}"` : "") +
      (followsViewer ? this.#darkClass(`${property}:${toHex(paint.dark)}`) : "")
    );
  }

  /** The attribute that inverts an image whenever the theme is dark. */
  inversionAttribute(): string {
    if (this.#theme === "light") return "";
    const filter = this.once("inversion", (id) =>
      this.#out.text(
        `<filter id="${id}" color-interpolation-filters="sRGB"><feColorMatrix values="${darkMatrix()}"/></filter>`,
      ),
    );
    return this.#theme === "dark" ? ` filter="url(#${filter})"` : this.#darkClass(`filter:url(#${filter})`);
  }

  clip(path: Path, view: Matrix): string {
    return this.once(path, (id) => {
      writePathData(this.#out.text(`<clipPath id="${id}"><path clip-rule="evenodd"`), path, view, 2);
      this.#out.text("/></clipPath>");
      writeSegments(this.#clipRules.text(`[clip-path$="${id})"]{clip-path:path(evenodd,"`), path, view, 2);
      this.#clipRules.text('")view-box}');
      this.#firstClip ??= id;
    });
  }

  glyph(glyph: Glyph): string {
    return this.once(glyph, (id) => {
      writePathData(this.#out.text(`<path id="${id}"`), glyph.path, IDENTITY, 0);
      this.#out.text("/>");
    });
  }

  image(image: EncodedImage): string {
    return this.once(image.bytes, (id) => this.#images.set(id, image));
  }

  get isEmpty(): boolean {
    return this.#out.length === 0 && this.#images.size === 0;
  }

  /** Images can be most of a file, so they are encoded only once, straight into it. */
  get pieces(): Piece[] {
    if (this.isEmpty) return [];
    const images = [...this.#images].flatMap(([id, image]) => [
      `<image id="${id}" width="${image.width}" height="${image.height}" preserveAspectRatio="none"`,
      ` xlink:href="data:${mediaTypeOf(image)};base64,`,
      { base64: image.bytes },
      '"/>',
    ]);
    return ["<defs>", this.#out.finish(), ...images, "</defs>"];
  }
}

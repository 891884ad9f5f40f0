/** Lays out the HTML of a label: blocks of wrapped lines, with their colours and backings, but no margins or borders. */

import { BLACK, type Color, parseColor, toHexWithAlpha } from "../../color.ts";
import type { Typesetter } from "../../text/typesetter.ts";
import { wordsOf } from "../../text/wrap.ts";
import { type Cascade, lengthIn, type Style } from "./cascade.ts";
import { drawText, familyOf, measureText, shownText } from "./lettering.ts";
import { type Subject, subjectOf } from "./selectors.ts";
import { createElement, HTML_NAMESPACE, type XmlElement } from "./tree.ts";

/** How far each rule lies below the baseline, in em. */
const RULES = { underline: 0.1, "line-through": -0.3 };
const RULE_THICKNESS = 1 / 14;
/** Ascent and descent together, in em. It is Arial's, and near enough for the others. */
const TEXT_HEIGHT = 1.117;
/** The box was measured for the text, so rounding must not make a line wrap. */
const SLACK = 0.5;

interface Run {
  text: string;
  style: Style;
  width: number;
}

function atLineEnd({ text, style }: Run): string {
  return style["white-space"] === "break-spaces" ? text : text.trimEnd();
}

function backingOf(style: Style): Color | undefined {
  return parseColor(style["background-color"] ?? style.background ?? "");
}

/** The ascent and the descent, in whole pixels as a browser has them. */
function extentOf(style: Style): number[] {
  const { baselineDrop } = familyOf(style);
  return [baselineDrop, -baselineDrop].map((drop) => Math.round((TEXT_HEIGHT / 2 + drop) * Number(style["font-size"])));
}

function lineHeightOf(style: Style): number {
  const [size, height] = [Number(style["font-size"]), style["line-height"]];
  return Number(height) * size || (lengthIn(height, size) ?? familyOf(style).lineHeight * size);
}

/** Not a `<rect>`, which the SVG's rules for its own shapes would reach. */
function rectangle(x: number, y: number, width: number, height: number, color: Color | undefined): XmlElement[] {
  if (!color || color.a === 0) return [];
  const points = [x, y, x + width, y, x + width, y + height, x, y + height].join(" ");
  return [createElement("polyline", { points, style: `fill:${toHexWithAlpha(color)};stroke:none` })];
}

export class Label {
  readonly shapes: XmlElement[] = [];
  height = 0;
  readonly #cascade: Cascade;
  readonly #typesetter: Typesetter;
  readonly #width: number;
  /** The words that wait to be made into lines. */
  #words: Run[] = [];

  constructor(foreignObject: Subject, width: number, cascade: Cascade, typesetter: Typesetter) {
    this.#cascade = cascade;
    this.#typesetter = typesetter;
    this.#width = width;
    this.#block(foreignObject);
  }

  #block(subject: Subject): void {
    const style = this.#cascade.styleOf(subject);
    const [top, first] = [this.height, this.shapes.length];
    this.#content(subject, style);
    this.#endParagraph(style);
    this.shapes.splice(first, 0, ...rectangle(0, top, this.#width, this.height - top, backingOf(style)));
  }

  /** `block` is the style of the block that the lines belong to. */
  #content(subject: Subject, block: Style): void {
    const own = this.#cascade.styleOf(subject);
    // A block's backing is painted once, and not again behind each run.
    const style = own === block ? { ...own, "background-color": "transparent" } : own;
    for (const child of subject.element.children) {
      if (typeof child === "string") this.#text(child, style, block);
      else if (child.name === "br") this.#endLine(block);
      else if (child.namespace === HTML_NAMESPACE) {
        const inner = subjectOf(child, subject);
        const { display = "inline" } = this.#cascade.styleOf(inner);
        if (display === "inline") this.#content(inner, block);
        else if (display !== "none") {
          this.#endParagraph(block);
          this.#block(inner);
        }
      }
    }
  }

  #text(source: string, style: Style, block: Style): void {
    const keepsBreaks = /^pre|break-spaces/.test(style["white-space"] ?? "");
    for (const [index, line] of (keepsBreaks ? source.split("\n") : [source]).entries()) {
      if (index > 0) this.#endLine(block);
      const followsSpace = !keepsBreaks && (this.#words.at(-1)?.text ?? " ").endsWith(" ");
      const text = shownText(line, keepsBreaks).replace(/^ /, followsSpace ? "" : " ");
      for (const word of wordsOf(text))
        this.#words.push({ text: word, style, width: measureText(this.#typesetter, word, style) });
    }
  }

  #endLine(block: Style): void {
    if (this.#words.length === 0) this.height += lineHeightOf(block);
    this.#endParagraph(block);
  }

  #endParagraph(block: Style): void {
    const room = /^(?:nowrap|pre)$/.test(block["white-space"] ?? "") ? Infinity : this.#width + SLACK;
    let [runs, used]: [Run[], number] = [[], 0];
    for (const word of this.#words) {
      if (used > 0 && used + measureText(this.#typesetter, atLineEnd(word), word.style) > room) {
        this.#line(runs, block);
        [runs, used] = [[], 0];
      }
      const last = runs.at(-1);
      if (last?.style === word.style)
        Object.assign(last, { text: last.text + word.text, width: last.width + word.width });
      else runs.push(word);
      used += word.width;
    }
    if (runs.length > 0) this.#line(runs, block);
    this.#words = [];
  }

  #line(runs: Run[], block: Style): void {
    const last = runs[runs.length - 1];
    last.text = atLineEnd(last);
    last.width = measureText(this.#typesetter, last.text, last.style);
    const width = runs.reduce((sum, run) => sum + run.width, 0);
    const { style } = runs.reduce((a, b) => (lineHeightOf(b.style) > lineHeightOf(a.style) ? b : a));
    const [ascent, descent] = extentOf(style);
    const baseline = this.height + Math.floor((lineHeightOf(style) - ascent - descent) / 2) + ascent;
    const align = block["text-align"] ?? "";
    const x = Math.max(this.#width - width, 0) * (/center/.test(align) ? 0.5 : Number(/right|end/.test(align)));
    // The box was measured in a font that may be narrower than ours.
    const transform = `translate(${x} ${baseline}) scale(${Math.min(1, this.#width / width)} 1)`;
    let end = 0;
    const shapes = runs.flatMap((run) => {
      end += run.width;
      return this.#run(run, end - run.width);
    });
    this.shapes.push(createElement("g", { transform }, shapes));
    this.height += lineHeightOf(style);
  }

  #run({ text, style, width }: Run, x: number): XmlElement[] {
    const [size, color] = [Number(style["font-size"]), parseColor(style.color ?? "") ?? BLACK];
    const [ascent, descent] = extentOf(style);
    return [
      ...rectangle(x, -ascent, width, ascent + descent, backingOf(style)),
      drawText(this.#typesetter, text, { ...style, fill: toHexWithAlpha(color) }, [x, 0]),
      ...Object.entries(RULES).flatMap(([name, drop]) =>
        style["text-decoration"]?.includes(name) ? rectangle(x, drop * size, width, RULE_THICKNESS * size, color) : [],
      ),
    ];
  }
}

/**
 * Decides what a picture shows, from the marks that are painted. Descriptions, embedded scenes and the warnings of a
 * private frame all ask here, so that none gives away what another hides. In doubt, a word counts as hidden.
 */
import { blend, type Color, fade, WHITE } from "../color.ts";
import type { DrawnFigure } from "../draw/context.ts";
import { type DrawnElement, sourceOf } from "../draw/elements.ts";
import type { View } from "../draw/views.ts";
import { type Box, grow, overlaps } from "../geometry/box.ts";
import { compose, translation } from "../geometry/matrix.ts";
import { type Allowance, type Neighbours, neighboursAmong } from "../geometry/neighbours.ts";
import type { Path } from "../geometry/path.ts";
import { edgeOf, lineInkBox, type Mark, reachesInto, type TextMark, touchesPage } from "../picture.ts";
import { isEmbed, isFrame, type SceneElement, type TextElement } from "../read/scene.ts";
import { clustersOf } from "../text/shaped-line.ts";
import { areaIn, asClips, layersOf, oppositeOf, outlineOf } from "./layers.ts";
import { legibleClusters } from "./legibility.ts";

interface Painted {
  figure: DrawnFigure;
  box: Box;
  order: number;
}

/** Work is counted in coordinates and edges looked at. */
const MIN_WORK = 3_000_000;
const WORK_PER_ELEMENT = 500;
const WORK_PER_NEIGHBOUR = 20;
/** The editor's boldest line, in pixels. */
const MAX_THIN_WIDTH = 4.5;
/** Chinese and Japanese have no spaces, so each of their characters is a word. */
const WORD = /[\u3040-\u9fff]|[^\s\u3040-\u9fff]+/g;
/** Stands for a hidden character. No text holds it. */
const HIDDEN = "\0";

/** A line that wrapping ended inside a word adds no space. Only spacing is taken from the file, never other letters. */
function unwrapped({ text, record }: TextElement): string {
  const original = record.originalText ?? record.text;
  if (typeof original !== "string" || original === text) return text;
  return original.replace(/\s+/g, "") === text.replace(/\s+/g, "") ? original : text;
}

function rawTextOf(element: SceneElement): string {
  if (element.type === "text") return unwrapped(element);
  return isFrame(element) ? element.name : isEmbed(element) ? element.caption : "";
}

/** All that an element says, on one line. */
function textOf(element: SceneElement): string {
  return rawTextOf(element).replace(/\s+/g, " ").trim();
}

function isInvisible(element: SceneElement): boolean {
  if (isFrame(element)) return element.isMarker;
  const opacity = element.opacity * (element.frame?.opacity ?? 1);
  return opacity === 0 || (element.type === "text" && element.strokeColor.a === 0);
}

export class Visibility {
  /** The elements and labels that lie at least partly in the picture, from bottom to top. They may be covered. */
  readonly elements: SceneElement[] = [];
  readonly #view: View;
  readonly #paper: Color | undefined;
  readonly #edge: Path;
  readonly #allowance: Allowance;
  readonly #paintedNear: Neighbours<Painted>;
  /** The figure that holds each element's words. */
  readonly #lettering = new Map<SceneElement, Painted>();
  readonly #words = new Map<SceneElement, string>();

  /** `canvasColor` counts even for a transparent picture, since the author hid things against it. */
  constructor(view: View, canvasColor: Color) {
    this.#view = view;
    this.#paper = canvasColor.a > 0 ? blend(WHITE, canvasColor, canvasColor.a) : undefined;
    const { width, height, view: toPage } = view.picture;
    // Without padding, a letter's ink may pass the edge by a trace.
    this.#edge = edgeOf({ width: width + 2, height: height + 2, view: compose(translation(1, 1), toPage) });
    this.#allowance = { left: MIN_WORK + WORK_PER_ELEMENT * view.drawn.length };
    const painted: Painted[] = [];
    for (const drawn of view.drawn) {
      this.elements.push(...this.#partsInPicture(drawn));
      for (const figure of drawn.figures) {
        const entry = { figure, box: figure.box, order: painted.length };
        painted.push(entry);
        if (figure.marks[0]?.kind === "text" || figure.slot) this.#lettering.set(sourceOf(drawn, figure), entry);
      }
    }
    for (const element of view.unpainted) this.elements.push(element);
    this.#paintedNear = neighboursAmong(painted, this.#allowance);
  }

  /** The work allowed ran out, so words count as hidden that may not be. */
  get isIncomplete(): boolean {
    return this.#allowance.left < 0;
  }

  #partsInPicture(drawn: DrawnElement): SceneElement[] {
    const { element, figures, bounds } = drawn;
    const inked = figures.filter(({ marks }) => marks.length > 0);
    const sources = inked
      .filter((figure) => reachesInto(this.#view.picture, figure))
      .map((figure) => sourceOf(drawn, figure));
    if (element.label && sources.includes(element.label) && !isInvisible(element.label))
      return [element, element.label];
    // An element with no ink counts where it lies, since it may set the picture's size.
    const isInside = inked.length > 0 ? sources.length > 0 : touchesPage(this.#view.picture, bounds);
    return isInside && !isInvisible(element) ? [element] : [];
  }

  /** The line's characters, with `HIDDEN` for each that cannot be read. */
  #read(mark: TextMark, { figure, order }: Painted): string {
    const allowance = this.#allowance;
    // The margin gives a line of no height something to overlap.
    const box = grow(lineInkBox(mark), 1e-6);
    const unclipped = overlaps(box, figure.box) && areaIn(asClips([this.#edge, ...figure.clips]), box, allowance);
    const ink = fade(mark.paint.light, figure.opacity);
    const subject = { text: mark, box, ink, paper: this.#paper ?? oppositeOf(ink) };
    const layers = this.#paintedNear(box, WORK_PER_NEIGHBOUR)
      .filter((other) => other.order !== order)
      .sort((a, b) => a.order - b.order)
      .flatMap((other) => layersOf(other.figure, other.order > order, subject, allowance));
    const legible =
      unclipped && !this.isIncomplete ? legibleClusters({ ...subject, unclipped, layers }, allowance) : [];
    return clustersOf(mark.line).reduce(
      (line, { text }, index) => line + (legible[index] ? text : text.replace(/\S/g, HIDDEN)),
      "",
    );
  }

  #judge(element: SceneElement): string {
    const text = textOf(element);
    // A frame that is shown alone gives the picture its title.
    if (element === this.#view.frame) return text;
    const painted = this.#lettering.get(element);
    if (!painted) return "";
    const lines = painted.figure.marks.map((mark) => (mark.kind === "text" ? this.#read(mark, painted) : ""));
    // Drawing may wrap a word or cut a name short, so the words are the element's, and only their letters are compared.
    const letters = lines.join("").replace(/\s+/g, "");
    if (letters === text.replaceAll(" ", "")) return text;
    let at = 0;
    let isAnyShown = false;
    const words = text.replace(WORD, (word) => {
      const isShown = letters.startsWith(word, at);
      at += word.length;
      isAnyShown ||= isShown;
      return isShown ? word : HIDDEN;
    });
    return isAnyShown ? words.replace(/\0(?: ?\0)*/g, "…") : "";
  }

  /** What a text, a frame's name or an embed's caption says, on one line, with "…" for words that do not show in full. */
  wordsOf(element: SceneElement): string {
    const words = this.#words.get(element) ?? this.#judge(element);
    this.#words.set(element, words);
    return words;
  }

  /** A note, formula or linked drawing is not looked into, so any cover or clip on it may hide words. */
  #mayHideInset({ figure, box, order }: Painted): boolean {
    const inner = grow(box, -1);
    const touches = (mark: Mark): boolean =>
      (mark.kind !== "stroke" || mark.width > MAX_THIN_WIDTH) &&
      mark.kind !== "text" &&
      areaIn([outlineOf(mark)], inner, this.#allowance) !== undefined;
    const isCovered = this.#paintedNear(inner, WORK_PER_NEIGHBOUR).some(
      (other) => other.order > order && other.figure.marks.some(touches),
    );
    const isCut = figure.clips.length > 0 || areaIn(asClips([this.#edge]), inner, this.#allowance)?.length !== 0;
    return isCovered || isCut || this.isIncomplete;
  }

  hidesWords(): boolean {
    return this.elements.some((element) => this.#hidesWordsOf(element));
  }

  #hidesWordsOf(element: SceneElement): boolean {
    const painted = this.#lettering.get(element);
    if (painted?.figure.slot) return this.#mayHideInset(painted);
    return this.wordsOf(element) !== textOf(element);
  }
}

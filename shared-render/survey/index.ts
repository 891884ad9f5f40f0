/** Where a laid-out scene's shapes, texts and lines lie, and what is near what. `describe` and `lint` both start here. */

import type { SceneDocument } from "../containers/document.ts";
import { type Box, centerOf, grow } from "../geometry/box.ts";
import type { Point } from "../geometry/matrix.ts";
import { type Allowance, lowest, type Neighbours, neighboursAmong } from "../geometry/neighbours.ts";
import { textBoxOf } from "../layout/placement.ts";
import { isFrame, isLinear, type SceneElement, type TextElement } from "../read/scene.ts";
import { endId } from "../read/shorthand.ts";
import type { Typesetter } from "../text/typesetter.ts";
import { areaOf, type Body, bodyAt, gapTo } from "./body.ts";
import { type Icon, Icons } from "./icons.ts";
import { ENDS, Line } from "./line.ts";

export { ENDS, type Line };

/** An element that takes up an area. */
export interface Shape extends Body {
  element: SceneElement;
  /** A higher one is painted later. */
  order: number;
}

/** A text or a label, with the size that the file or the layout gave it. */
export interface TextShape extends Shape {
  element: TextElement;
  /** The shape or arrow that it is the label of. */
  owner: SceneElement | undefined;
}

/** In pixels. */
export const MIN_READABLE_SIZE = 7;
const TINY_ICON_SIZE = 64;
/** Of one line, in em. */
const MAX_FILLER_HEIGHT = 3;
/** A caption lies within this many em of what it names. */
const CAPTION_REACH = 1.5;

export function isTextShape(shape: Shape): shape is TextShape {
  return shape.element.type === "text";
}

export function isLineLabel(shape: Shape): boolean {
  return isTextShape(shape) && shape.owner !== undefined && isLinear(shape.owner);
}

function shapeOf(element: SceneElement, order: number, center?: Point): Shape {
  const { type, x, y, width, height, angle } = element;
  const form = type === "ellipse" || type === "diamond" ? type : "rectangle";
  // Much quicker than `Object.assign` or a spread, and every SVG's description makes one for each element.
  const shape = bodyAt(form, center ?? [x + width / 2, y + height / 2], width, height, angle) as Shape;
  shape.element = element;
  shape.order = order;
  return shape;
}

function toTextShape(element: TextElement, order: number, owner?: SceneElement): TextShape {
  const onLine = owner && isLinear(owner) ? textBoxOf(owner) : undefined;
  const shape = shapeOf(element, order, onLine && centerOf(onLine)) as TextShape;
  shape.owner = owner;
  return shape;
}

export class Survey {
  readonly document: SceneDocument;
  readonly typesetter: Typesetter;
  readonly allowance: Allowance;
  /** Frames included. */
  readonly shapes: Shape[] = [];
  readonly texts: TextShape[] = [];
  readonly lines: Line[] = [];
  readonly shapesNear: Neighbours<Shape>;
  readonly textsNear: Neighbours<TextShape>;
  readonly linesNear: Neighbours<Line>;
  readonly #elements: readonly SceneElement[];
  #icons: Icons | undefined;
  #iconsNear: Neighbours<Icon> | undefined;
  readonly #byId = new Map<string, Shape>();
  readonly #holdsShapes = new Map<Shape, boolean>();
  #positions: Map<unknown, number> | undefined;

  /** `elements` go from bottom to top, without their labels. */
  constructor(document: SceneDocument, elements: readonly SceneElement[], typesetter: Typesetter, work: number) {
    this.document = document;
    this.typesetter = typesetter;
    this.#elements = elements;
    this.allowance = { left: work };
    elements.forEach((element, order) => {
      if (element.type === "text") this.texts.push(toTextShape(element, order));
      else if (isLinear(element)) this.lines.push(new Line(element, order));
      else if (element.type !== "freedraw") this.shapes.push(shapeOf(element, order));
      if (element.label) this.texts.push(toTextShape(element.label, order, element));
    });
    this.shapesNear = neighboursAmong(this.shapes, this.allowance);
    this.textsNear = neighboursAmong(this.texts, this.allowance);
    this.linesNear = neighboursAmong(this.lines, this.allowance);
  }

  iconOf(part: SceneElement): Icon | undefined {
    if (!part.isGrouped && part.type !== "line") return undefined;
    this.#icons ??= new Icons(this.#elements);
    return this.#icons.of(part);
  }

  iconsNear(box: Box): Icon[] {
    this.#icons ??= new Icons(this.#elements);
    this.#iconsNear ??= neighboursAmong(this.#icons.all, this.allowance);
    return this.#iconsNear(box);
  }

  holdsShapes(shape: Shape): boolean {
    const isInside = (other: Shape): boolean => areaOf(other) < areaOf(shape) && gapTo(shape, other.center) < 0;
    const holds = this.#holdsShapes.get(shape) ?? this.shapesNear(shape.box).some(isInside);
    this.#holdsShapes.set(shape, holds);
    return holds;
  }

  /** The nearest text that `counts` on, above or below a picture, or else beside it. */
  captionNear(picture: Body, counts: (text: TextShape) => boolean, maySitBeside = true): TextShape | undefined {
    const { box, center, halfWidth, halfHeight } = picture;
    const texts = this.textsNear(grow(box, Math.max(halfWidth, halfHeight))).filter(counts);
    const nearest = (inset: (text: TextShape) => number, isInLine: (text: TextShape) => boolean) =>
      lowest(texts, (text) => {
        const gap = gapTo(picture, text.center) - inset(text);
        return gap < CAPTION_REACH * text.element.fontSize && isInLine(text) ? gap : Infinity;
      });
    const stacked = nearest(
      (text) => Math.min(text.halfWidth, text.halfHeight),
      (text) => Math.abs(text.center[0] - center[0]) < halfWidth,
    );
    if (stacked || !maySitBeside) return stacked;
    return nearest(
      (text) => text.halfWidth,
      (text) => Math.abs(text.center[1] - center[1]) < halfHeight && !this.#mayLabelArrow(text),
    );
  }

  #mayLabelArrow({ box, center, element }: TextShape): boolean {
    const reach = element.height / 2 + element.fontSize;
    return this.linesNear(grow(box, reach)).some((line) => line.element.type === "arrow" && line.passes(center, reach));
  }

  /** Text in an icon that is only texture: too small to read, and in several lines, on a tiny part, or not its caption. */
  isFiller(text: TextShape): boolean {
    const { element, owner, center } = text;
    const icon = !owner && element.isGrouped && element.fontSize < MIN_READABLE_SIZE && this.iconOf(element);
    if (!icon || gapTo(icon, center) > 0) return false;
    const tiny = icon.texts.filter(({ fontSize }) => fontSize < MIN_READABLE_SIZE);
    const isPattern = tiny.length > 1 || element.text.includes("\n");
    const holder = this.holderOf(text);
    if (isPattern || (holder && 2 * Math.max(holder.halfWidth, holder.halfHeight) < TINY_ICON_SIZE)) return true;
    // Filler was shrunk together with its box. In a box for far larger letters, the font size is a mistake.
    if (element.height > MAX_FILLER_HEIGHT * element.fontSize) return false;
    const isReadable = (other: TextShape): boolean => !other.owner && other.element.fontSize >= MIN_READABLE_SIZE;
    return icon.texts.length > tiny.length || this.captionNear(icon, isReadable) !== undefined;
  }

  /** An element's id, or `#3` for the third in the file if it has none. */
  idOf({ id, record }: SceneElement): string {
    if (id !== "") return id;
    this.#positions ??= new Map(this.document.elements.map((each, position) => [each, position + 1]));
    return `#${this.#positions.get(record) ?? "?"}`;
  }

  /** The element that the file binds one end of a line to. */
  boundTo({ element }: Line, end: (typeof ENDS)[number]): Shape | undefined {
    const id = endId(element.record, end);
    if (id === undefined) return undefined;
    if (this.#byId.size === 0) {
      // In reverse, so that the first of two with one id counts.
      for (const shape of [...this.shapes, ...this.texts].reverse()) this.#byId.set(shape.element.id, shape);
    }
    return this.#byId.get(id);
  }

  /** The smallest shape, other than a frame, that has the middle of a text in it. */
  holderOf(text: TextShape, around: readonly Shape[] = this.shapesNear(text.box)): Shape | undefined {
    // A dot behind a word does not hold it.
    const holds = (shape: Shape): boolean =>
      !isFrame(shape.element) && areaOf(shape) > areaOf(text) / 2 && gapTo(shape, text.center) < 0;
    return lowest(around, (shape) => (holds(shape) ? areaOf(shape) : Infinity));
  }
}

/** Where a laid-out scene's shapes, texts and lines lie, and what is near what. `describe` and `lint` both start here. */

import type { SceneDocument } from "../containers/document.ts";
import { textBoxOf } from "../draw/footprint.ts";
import { type Box, centerOf, grow } from "../geometry/box.ts";
import type { Point } from "../geometry/matrix.ts";
import { isFrame, isLinear, type SceneElement, type TextElement } from "../read/scene.ts";
import { endId } from "../read/shorthand.ts";
import type { Typesetter } from "../text/typesetter.ts";
import { areaOf, type Body, bodyAt, gapTo } from "./body.ts";
import { findIcons, type Icon } from "./icons.ts";
import { ENDS, Line } from "./line.ts";
import { type Allowance, lowest, type Neighbours, neighboursAmong } from "./neighbours.ts";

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
const CAPTION_GAP = 20;

export function isTextShape(shape: Shape): shape is TextShape {
  return shape.element.type === "text";
}

function shapeOf(element: SceneElement, order: number, center?: Point): Shape {
  const { type, x, y, width, height, angle } = element;
  const form = type === "ellipse" || type === "diamond" ? type : "rectangle";
  return Object.assign(bodyAt(form, center ?? [x + width / 2, y + height / 2], width, height, angle), {
    element,
    order,
  });
}

function toTextShape(element: TextElement, order: number, owner?: SceneElement): TextShape {
  const onLine = owner && isLinear(owner) ? textBoxOf(owner) : undefined;
  return Object.assign(shapeOf(element, order, onLine && centerOf(onLine)), { element, owner });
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
  #icons: Map<SceneElement, Icon> | undefined;
  #iconsNear: Neighbours<Icon> | undefined;
  #byId: Map<string | undefined, Shape> | undefined;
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

  get #iconsByPart(): Map<SceneElement, Icon> {
    this.#icons ??= findIcons(this.#elements);
    return this.#icons;
  }

  iconOf(part: SceneElement): Icon | undefined {
    return this.#iconsByPart.get(part);
  }

  iconsNear(box: Box): Icon[] {
    this.#iconsNear ??= neighboursAmong([...new Set(this.#iconsByPart.values())], this.allowance);
    return this.#iconsNear(box);
  }

  /** Text that is only texture in an icon: too small to read, where the icon is tiny too or has other text to name it. */
  isFiller(text: TextShape): boolean {
    const { element, owner, center } = text;
    const icon = !owner && element.isGrouped && element.fontSize < MIN_READABLE_SIZE && this.iconOf(element);
    if (!icon || gapTo(icon, center) > 0) return false;
    const isBeside = (other: TextShape): boolean =>
      other !== text && (other.element.fontSize < MIN_READABLE_SIZE || gapTo(icon, other.center) > 0);
    return (
      2 * Math.max(icon.halfWidth, icon.halfHeight) < TINY_ICON_SIZE ||
      this.textsNear(grow(icon.box, CAPTION_GAP)).some(isBeside)
    );
  }

  /** An element's id, or `#3` for the third in the file if it has none. */
  idOf({ id, record }: SceneElement): string {
    if (id !== "") return id;
    this.#positions ??= new Map(this.document.elements.map((each, position) => [each, position + 1]));
    return `#${this.#positions.get(record) ?? "?"}`;
  }

  /** The element that the file binds one end of a line to. */
  boundTo({ element }: Line, end: (typeof ENDS)[number]): Shape | undefined {
    this.#byId ??= new Map([...this.shapes, ...this.texts].reverse().map((shape) => [shape.element.id, shape]));
    return this.#byId.get(endId(element.record, end));
  }

  /** The smallest shape, other than a frame, that has the middle of a text in it. */
  holderOf(text: TextShape, around: readonly Shape[] = this.shapesNear(text.box)): Shape | undefined {
    // A dot behind a word does not hold it.
    const holds = (shape: Shape): boolean =>
      !isFrame(shape.element) && areaOf(shape) > areaOf(text) / 2 && gapTo(shape, text.center) < 0;
    return lowest(around, (shape) => (holds(shape) ? areaOf(shape) : Infinity));
  }
}

/** Finds the things that a drawing names: which text belongs to which shape, and what lies in what. */

import { centerOf, encloses, grow, heightOf, overlaps, union, widthOf } from "../geometry/box.ts";
import { lowest } from "../geometry/neighbours.ts";
import { append } from "../lists.ts";
import { isEmbed, isFrame, isLinear, type SceneElement } from "../read/scene.ts";
import { areaOf, type Body, bodyAt, gapTo } from "../survey/body.ts";
import { TOUCH } from "../survey/ends.ts";
import { isTextShape, type Shape, type Survey, type TextShape } from "../survey/index.ts";
import type { Visibility } from "../visibility/index.ts";

/** How far the lines of an ungrouped icon may reach from its shape. */
const SKETCH_REACH = 100;
/** A shape this many times larger than its text contains the text and is not named by it, unless it holds nothing else. */
const MAX_CONTAINER_AREA_RATIO = 25;

/** They stand for lines of text in an icon. */
const DOTS = /^[\s._-]+$/;

export class Nodes {
  /** The shapes that have a name, and the texts that arrows point at. */
  readonly labels = new Map<Shape, string>();
  /** The words of each text that is no label yet. */
  readonly loose = new Map<TextShape, string>();
  readonly lineLabels = new Map<SceneElement, string>();
  /** The loose texts that lie in each shape. */
  readonly #held = new Map<Shape, TextShape[]>();
  /** The shape that a text names or lies in. */
  readonly #holders = new Map<TextShape, Shape>();
  /** The part that stands for each icon. */
  readonly #iconNodes = new Map<Shape, Shape>();
  readonly #texts = new Map<SceneElement, TextShape>();
  readonly #survey: Survey;

  constructor(survey: Survey, visibility: Visibility) {
    this.#survey = survey;
    for (const shape of survey.shapes) {
      const { element } = shape;
      const hasName = isEmbed(element) || (isFrame(element) && element.shows.name);
      if (hasName) this.labels.set(shape, visibility.wordsOf(element));
    }
    for (const text of survey.texts) {
      const isDots = text.element.isGrouped && DOTS.test(text.element.text);
      const words = isDots || survey.isFiller(text) ? "" : visibility.wordsOf(text.element);
      if (words !== "") this.#add(text, words, survey.shapesNear(text.box));
    }
    const containers = new Set([...this.labels.keys(), ...this.#held.keys()].map((shape) => this.parentOf(shape)));
    for (const [shape, texts] of this.#held) {
      if (!containers.has(shape) && areaOf(shape) < MAX_CONTAINER_AREA_RATIO * areaOf(texts[0]))
        this.#assignTitle(shape);
    }
  }

  #add(text: TextShape, words: string, around: readonly Shape[]): void {
    if (text.owner && isLinear(text.owner)) {
      this.lineLabels.set(text.owner, words);
      return;
    }
    const owner = text.owner && around.find(({ element }) => element === text.owner);
    const holder = owner ?? this.#survey.holderOf(text, around);
    if (holder) this.#holders.set(text, holder);
    if (owner) this.labels.set(owner, words);
    else this.loose.set(text, words);
    if (holder && !owner) append(this.#held, holder, text);
    this.#texts.set(text.element, text);
  }

  /** Uses up a loose text as a label. */
  take(text: TextShape): string {
    const words = this.loose.get(text) ?? "";
    this.loose.delete(text);
    return words;
  }

  /** A shape without a label is named by the topmost text in it. */
  #assignTitle(shape: Shape): void {
    if (this.labels.has(shape)) return;
    const title = lowest(this.#held.get(shape) ?? [], (text) => (this.loose.has(text) ? text.box.top : Infinity));
    if (title) this.labels.set(shape, this.take(title));
  }

  /** Names the large shapes. That waits until the arrows have taken their labels, which may lie in those. */
  assignContainerTitles(): void {
    for (const shape of this.#held.keys()) this.#assignTitle(shape);
  }

  #isNamed(shape: Shape): boolean {
    return this.labels.has(shape) || this.#held.has(shape);
  }

  /** The smallest larger shape with a name that most of this one lies in. */
  parentOf(shape: Shape): Shape | undefined {
    const holds = (other: Shape): boolean =>
      (isTextShape(shape) || areaOf(other) > areaOf(shape)) &&
      gapTo(other, shape.center) < -Math.min(shape.halfWidth, shape.halfHeight) / 2 &&
      this.#isNamed(other);
    return lowest(this.#survey.shapesNear(shape.box), (other) => (holds(other) ? areaOf(other) : Infinity));
  }

  /** The text that names an icon or a picture: the first in its group, or else the nearest. */
  #captionOf(part: Shape): TextShape | undefined {
    const icon = this.#survey.iconOf(part.element);
    const own = icon?.texts.find((text) => this.#texts.has(text));
    if (own) return this.#texts.get(own);
    const isFree = (text: TextShape): boolean => this.loose.has(text) || this.labels.has(text);
    if (icon || part.element.type === "image") return this.#survey.captionNear(icon ?? part, isFree);
    const caption = this.#survey.captionNear(part, isFree, false);
    const sketch = caption ? undefined : this.#sketchAround(part);
    return sketch ? this.#survey.captionNear(sketch, isFree) : caption;
  }

  /** An icon that was never grouped: a blank shape, and the short plain lines that hang together with it. */
  #sketchAround(part: Shape): Body | undefined {
    const room = grow(part.box, SKETCH_REACH);
    const strokes = this.#survey
      .linesNear(room)
      .filter(({ element, box }) => element.type === "line" && !element.isBound && encloses(room, box))
      .sort((a, b) => gapTo(part, centerOf(a.box)) - gapTo(part, centerOf(b.box)));
    const whole = strokes.reduce((all, { box }) => (overlaps(grow(all, TOUCH), box) ? union(all, box) : all), part.box);
    return whole === part.box ? undefined : bodyAt("rectangle", centerOf(whole), widthOf(whole), heightOf(whole), 0);
  }

  /** The name that a shape has, or that an icon would take from its caption. */
  nameOf(shape: Shape): string | undefined {
    if (this.labels.has(shape) || isTextShape(shape)) return this.labels.get(shape);
    const isPicture = shape.element.type === "image" || this.#survey.iconOf(shape.element);
    const caption = isPicture ? this.#captionOf(shape) : undefined;
    return caption && (this.loose.get(caption) ?? this.labels.get(this.#holders.get(caption) ?? caption));
  }

  /** The node that is meant by an arrow to this shape or text. */
  nodeAt(target: Shape): Shape {
    if (this.#isNamed(target)) return target;
    const text = isTextShape(target) ? target : this.#captionOf(target);
    const holder = text && this.#holders.get(text);
    if (text && this.loose.has(text) && !(holder && this.labels.has(holder) && text === target)) {
      this.labels.set(target, this.take(text));
      this.#holders.set(text, target);
      return target;
    }
    if (holder) return holder;
    const whole = this.#survey.iconOf(target.element) ?? target;
    const node = this.#iconNodes.get(whole) ?? target;
    this.#iconNodes.set(whole, node);
    this.labels.set(node, "");
    return node;
  }
}

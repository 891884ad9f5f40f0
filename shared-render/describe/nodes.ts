/** Finds the things that a drawing names: which text belongs to which shape, and what lies in what. */

import { grow } from "../geometry/box.ts";
import { lowest } from "../geometry/neighbours.ts";
import { append } from "../lists.ts";
import { isEmbed, isFrame, isLinear, type SceneElement } from "../read/scene.ts";
import { areaOf, gapTo } from "../survey/body.ts";
import { groupsOf, isTextShape, type Shape, type Survey, type TextShape } from "../survey/index.ts";
import type { Visibility } from "../visibility/index.ts";

/** A caption lies within this many em of what it names. */
const CAPTION_REACH = 1.5;
/** A shape this many times larger than its text contains the text and is not named by it, unless it holds nothing else. */
const MAX_CONTAINER_AREA_RATIO = 25;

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
  readonly #groupTexts = new Map<unknown, TextShape[]>();
  readonly #survey: Survey;

  constructor(survey: Survey, visibility: Visibility) {
    this.#survey = survey;
    for (const shape of survey.shapes) {
      const { element } = shape;
      const hasName = isEmbed(element) || (isFrame(element) && element.shows.name);
      if (hasName) this.labels.set(shape, visibility.wordsOf(element));
    }
    for (const text of survey.texts) {
      const words = visibility.wordsOf(text.element);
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
    for (const group of groupsOf(text.element)) append(this.#groupTexts, group, text);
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
      this.#isNamed(other) &&
      (isTextShape(shape) || areaOf(other) > areaOf(shape)) &&
      gapTo(other, shape.center) < -Math.min(shape.halfWidth, shape.halfHeight) / 2;
    return lowest(this.#survey.shapesNear(shape.box), (other) => (holds(other) ? areaOf(other) : Infinity));
  }

  /** The text that names an icon or a picture: the one in its group, or else one right beside it. */
  #captionOf(shape: Shape): TextShape | undefined {
    const grouped = groupsOf(shape.element).flatMap((group) => this.#groupTexts.get(group)?.slice(0, 1) ?? []);
    const gapOf = (text: TextShape): number =>
      gapTo(shape, text.center) - Math.abs(gapTo(text, text.center)) - CAPTION_REACH * text.element.fontSize;
    const reach = grow(shape.box, Math.max(shape.halfWidth, shape.halfHeight));
    const beside = (text: TextShape): number => (this.loose.has(text) && gapOf(text) < 0 ? gapOf(text) : Infinity);
    return grouped[0] ?? lowest(this.#survey.textsNear(reach), beside);
  }

  /** The node that is meant by an arrow to this shape or text. */
  nodeAt(target: Shape): Shape {
    if (this.#isNamed(target)) return target;
    const text = isTextShape(target) ? target : this.#captionOf(target);
    const holder = text && this.#holders.get(text);
    if (text && this.loose.has(text) && !(holder && this.labels.has(holder) && text === target)) {
      this.labels.set(target, this.take(text));
      this.#holders.set(text, target);
    } else if (holder) {
      return holder;
    } else {
      this.labels.set(target, "");
    }
    return target;
  }
}

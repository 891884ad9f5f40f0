/** What the rules share: the survey, each text's real ink, and what role each shape plays. */

import type { SceneDocument } from "../containers/document.ts";
import type { DrawContext } from "../draw/context.ts";
import { boxOf } from "../draw/footprint.ts";
import { drawFrameTitle } from "../draw/frames.ts";
import { quote } from "../errors.ts";
import { around, type Box, centerOf, encloses, grow, NOWHERE, union, widthOf } from "../geometry/box.ts";
import type { Point } from "../geometry/matrix.ts";
import { type Neighbours, neighboursAmong } from "../geometry/neighbours.ts";
import { LABEL_PADDING } from "../layout/fit-text.ts";
import type { Budget } from "../limits.ts";
import {
  type FrameElement,
  isFrame,
  isLinear,
  type LinearElement,
  type Scene,
  type SceneElement,
  type TextElement,
} from "../read/scene.ts";
import { areaOf, type Body, bodyAt, gapTo, pointOf, reachOutOf } from "../survey/body.ts";
import { ENDS, type Line, type Shape, Survey, type TextShape } from "../survey/index.ts";
import { inkOf, isOpaque, LETTER_HEIGHT, opacityOf } from "../survey/ink.ts";
import type { Typesetter } from "../text/typesetter.ts";
import { type Part, quoted } from "./fault.ts";

export interface InkedText {
  writing: TextShape;
  lines: Body[];
  /** Around the lines. */
  box: Box;
}

/** Neighbours that each rule may look at. An ordinary drawing needs a few for each element. */
const WORK_PER_ELEMENT = 40;
const MIN_WORK = 500_000;
/** Going round an outline is this much more work than comparing two boxes. */
export const OUTLINE_COST = 10;
/** A shape that sticks out of another by no more than this still lies in it. */
export const NESTING_SLACK = 4;
const LINE_REACH = 20;

export function isVisible(element: SceneElement): boolean {
  if (isFrame(element)) return element.shows.border;
  if (opacityOf(element) === 0) return false;
  const isFilled = element.type !== "text" && Boolean(element.backgroundColor?.a);
  return element.type === "image" || isFilled || element.strokeColor.a > 0;
}

export function areGrouped(a: SceneElement, b: SceneElement): boolean {
  return a.groupId !== undefined && a.groupId === b.groupId;
}

/** The width and height that a text's lines really take. */
export function sizeOfText({ writing, lines }: InkedText): [width: number, height: number] {
  const { fontSize, lineHeight, text } = writing.element;
  const widest = lines.reduce((most, { halfWidth }) => Math.max(most, 2 * halfWidth), 0);
  return [widest, text.trim().split("\n").length * fontSize * lineHeight];
}

/** The editor writes whole records, and raises a version with every move of the pointer. */
function wasEdited({ record }: SceneElement): boolean {
  const isShorthand = record.label || record.start || record.end;
  return Number(record.version) > 2 && typeof record.seed === "number" && !isShorthand;
}

/** A program that makes up a version gives the same one to all. */
function wereEdited(elements: readonly SceneElement[]): boolean {
  const versions = elements.filter(wasEdited).map(({ record }) => record.version);
  return versions.length > elements.length / 2 && (versions.length === 1 || new Set(versions).size > 1);
}

export class Inspection extends Survey {
  readonly scene: Scene;
  readonly padding: number;
  readonly context: DrawContext;
  /** A person made it in the editor and saw it, so what is odd but legible was probably chosen. */
  readonly isByHand: boolean;
  /** How deep, in em, a line may cut into letters unreported. */
  readonly tolerance: number;
  /** The texts that show and are there to be read. */
  readonly inked: InkedText[];
  /** Those, and the names of frames. */
  readonly lettering: InkedText[];
  readonly letteringNear: Neighbours<InkedText>;
  /** The lines that show. */
  readonly strokes: Line[];
  readonly boxWithoutArrows: Box;
  /** The first text that each shape has as its label or lying in it. */
  readonly words = new Map<Shape, TextShape>();
  /** Frames, and shapes that hold a shape with words. */
  readonly containers = new Set<Shape>();
  /** The shapes that the file binds a line to. */
  readonly connected = new Set<Shape | undefined>();
  readonly #shapes: Map<SceneElement | undefined, Shape>;
  readonly #inks = new Map<TextShape | undefined, InkedText>();
  /** The shape that each text labels or lies in. */
  readonly #holders = new Map<SceneElement, Shape>();

  constructor(
    document: SceneDocument,
    scene: Scene,
    { typesetter, budget }: { typesetter: Typesetter; budget: Budget },
    padding: number,
  ) {
    super(document, scene.elements, typesetter, 0);
    this.scene = scene;
    this.padding = padding;
    this.context = { typesetter, budget, canvasColor: scene.background, images: undefined, editedYear: undefined };
    this.isByHand = wereEdited(scene.elements);
    this.tolerance = this.isByHand ? 0.2 : 0.05;
    this.renewAllowance();
    this.#shapes = new Map(this.shapes.map((shape) => [shape.element, shape]));
    for (const writing of this.texts) {
      const lines = isVisible(writing.element) && !this.isFiller(writing) ? inkOf(writing, typesetter) : [];
      if (lines.length > 0) this.#inks.set(writing, { writing, lines, box: lines.map(({ box }) => box).reduce(union) });
    }
    // A letter or two in an icon are part of the picture.
    const isMonogram = ({ element, owner }: TextShape): boolean =>
      this.isByHand && !owner && element.text.trim().length <= 2 && this.iconOf(element) !== undefined;
    this.inked = [...this.#inks.values()].filter(({ writing }) => !isMonogram(writing));
    this.lettering = [...this.inked, ...scene.elements.filter(isFrame).flatMap((frame) => this.#nameOf(frame))];
    this.letteringNear = neighboursAmong(this.lettering, this.allowance);
    this.strokes = this.lines.filter(({ element }) => isVisible(element));
    this.boxWithoutArrows = scene.elements
      .filter(({ type }) => type !== "arrow")
      .map(boxOf)
      .reduce(union, NOWHERE);
    for (const line of this.lines) for (const end of ENDS) this.connected.add(this.boundTo(line, end));
    this.#findRoles();
  }

  /** A frame's name, as if it were a label. */
  #nameOf(frame: FrameElement): InkedText[] {
    const shape = this.shapeOf(frame);
    const { marks, bounds } = drawFrameTitle({ ...frame, x: 0, y: 0, angle: 0 }, this.context);
    if (!shape || !frame.shows.name || marks[0]?.kind !== "text") return [];
    const [{ fontSize }, [x, y]] = [marks[0], centerOf(bounds)];
    const center = pointOf(shape, x - shape.halfWidth, y - shape.halfHeight);
    const line = bodyAt("rectangle", center, widthOf(bounds), LETTER_HEIGHT * fontSize, frame.angle);
    const element = { ...frame, type: "text", id: "", text: frame.name, fontSize } as unknown as TextElement;
    return [{ writing: { ...line, element, owner: frame, order: shape.order }, lines: [line], box: line.box }];
  }

  #findRoles(): void {
    for (const { writing } of this.#inks.values()) {
      const holder = writing.owner ? this.shapeOf(writing.owner) : this.holderOf(writing);
      if (holder && (writing.owner || !this.words.has(holder))) this.words.set(holder, writing);
      if (holder) this.#holders.set(writing.element, holder);
    }
    for (const shape of this.shapes) {
      if (isFrame(shape.element)) this.containers.add(shape);
      if (!this.words.has(shape) && !this.connected.has(shape)) continue;
      for (const other of this.shapesNear(shape.box)) {
        if (this.containers.has(other) || areaOf(other) < 2 * areaOf(shape)) continue;
        if (!encloses(grow(other.box, NESTING_SLACK + 1), shape.box)) continue;
        this.allowance.left -= OUTLINE_COST;
        if (reachOutOf(other, shape) <= NESTING_SLACK) this.containers.add(other);
      }
    }
  }

  renewAllowance(): void {
    this.allowance.left = MIN_WORK + WORK_PER_ELEMENT * this.scene.elements.length;
  }

  shapeOf(element: SceneElement | undefined): Shape | undefined {
    return this.#shapes.get(element);
  }

  inkOf(writing: TextShape | undefined): InkedText | undefined {
    return this.#inks.get(writing);
  }

  /** A shape that says something or is connected, and holds no others. */
  isNode(shape: Shape): boolean {
    return (this.words.has(shape) || this.connected.has(shape)) && !this.containers.has(shape);
  }

  /** What moves as one with a part: for a text, the shape or arrow that it names. */
  thingOf({ element, owner }: Part): SceneElement {
    const holder = this.#holders.get(element);
    return owner ?? (holder && this.isNode(holder) ? holder.element : element);
  }

  /** The label of a shape that holds other shapes. */
  isZoneLabel({ element, owner }: Part): boolean {
    const holder = owner && this.#holders.get(element);
    return holder !== undefined && this.containers.has(holder);
  }

  zoneAdvice({ element }: TextShape): string {
    return element.verticalAlign === "middle"
      ? 'give the zone\'s label "verticalAlign": "top"'
      : `keep ${Math.ceil(element.height + 2 * LABEL_PADDING)} px at the zone's ${element.verticalAlign} free for its label`;
  }

  /** Whether an opaque shape hides this point of what has the order `under`, from what has the order `over`. */
  isCovered(point: Point, under: number, over: number = Infinity): boolean {
    return this.shapesNear(around(point)).some(
      (shape) => under < shape.order && shape.order <= over && isOpaque(shape) && gapTo(shape, point) < 0,
    );
  }

  /** Whether an end of a line lies on another that `counts`. */
  meetsLine(line: Line, tip: Point, counts: (other: LinearElement) => boolean = () => true): boolean {
    return this.linesNear(around(tip, LINE_REACH), OUTLINE_COST).some(
      (other) => other !== line && counts(other.element) && other.passes(tip, LINE_REACH),
    );
  }

  /** A shorthand label has no record of its own, so its container's id is reported. */
  idsOf(...parts: Part[]): string[] {
    const ids = parts.map(({ element, owner }) => this.idOf(owner && element.id === "" ? owner : element));
    return [...new Set(ids)];
  }

  /** How a message speaks of an element: `text "Hello"`, or `rectangle "a1" ("Cart")`. It does not repeat `told`. */
  name(element: SceneElement, told?: TextShape): string {
    if (element.type === "text") return `text ${quoted(element.text)}`;
    const shape = this.shapeOf(element);
    const text = element.label ?? (shape && this.words.get(shape)?.element);
    const words = isFrame(element) ? element.name : text !== told?.element && text?.text;
    const ends = isLinear(element) && element.id === "" ? element.joins?.map(({ id }) => quote(id)) : undefined;
    return `${element.type} ${ends ? `from ${ends.join(" to ")}` : quote(this.idOf(element))}${words ? ` (${quoted(words)})` : ""}`;
  }
}

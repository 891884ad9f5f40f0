/** What the rules share: the survey, each text's real ink, and what role each shape plays. */
import type { SceneDocument } from "../containers/document.ts";
import { courseOf } from "../draw/footprint.ts";
import { quote } from "../errors.ts";
import { type Box, boxAround, encloses, grow, NOWHERE, union } from "../geometry/box.ts";
import type { Point } from "../geometry/matrix.ts";
import { type Neighbours, neighboursAmong } from "../geometry/neighbours.ts";
import { isFrame, isLinear, type LinearElement, type Scene, type SceneElement } from "../read/scene.ts";
import { areaOf, bodyAt, deepestIn, gapTo, reachOutOf } from "../survey/body.ts";
import { ENDS, type Line, type Shape, Survey, type TextShape } from "../survey/index.ts";
import { type InkedPiece, inkOf, isOpaque, opacityOf } from "../survey/ink.ts";
import type { Typesetter } from "../text/typesetter.ts";
import { quoted } from "./fault.ts";

export interface InkedText {
  writing: TextShape;
  lines: InkedPiece[];
  /** Around the lines. */
  box: Box;
}

export interface Stroke extends Line {
  course: Point[];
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

/** The editor's ids are 21 random letters, digits and dashes. Programs choose words. */
export function isEditorId(id: string): boolean {
  return /[\w-]{20}$/.test(id) && /(?:[A-Z][^A-Z]*){3}/.test(id) && !/[a-z]{9}/.test(id);
}

export class Inspection extends Survey {
  readonly scene: Scene;
  /** A person made it in the editor and saw it, so what is odd but legible may be intentional. */
  readonly isByHand: boolean;
  /** These hold only what can be seen. */
  readonly inked: InkedText[];
  readonly strokes: Stroke[];
  readonly inkNear: Neighbours<InkedText>;
  readonly strokesNear: Neighbours<Stroke>;
  /** The first text that each shape has as its label or lying in it. */
  readonly words = new Map<Shape, TextShape>();
  /** Frames, and shapes that hold a shape with words. */
  readonly containers = new Set<Shape>();
  /** The shapes that the file binds a line to. */
  readonly connected = new Set<Shape | undefined>();
  readonly #shapes: Map<SceneElement | undefined, Shape>;

  constructor(document: SceneDocument, scene: Scene, typesetter: Typesetter) {
    super(document, scene.elements, typesetter, 0);
    this.scene = scene;
    this.isByHand = scene.elements.filter(({ id }) => isEditorId(id)).length > scene.elements.length / 2;
    this.renewAllowance();
    this.#shapes = new Map(this.shapes.map((shape) => [shape.element, shape]));
    this.inked = this.texts.flatMap((writing) => {
      const lines = isVisible(writing.element) ? inkOf(writing, typesetter) : [];
      return lines.length > 0 ? { writing, lines, box: lines.map(({ box }) => box).reduce(union, NOWHERE) } : [];
    });
    this.strokes = this.lines.flatMap((line) => {
      const course = courseOf(line.element);
      return isVisible(line.element) ? { ...line, course, box: boxAround(course) } : [];
    });
    this.inkNear = neighboursAmong(this.inked, this.allowance);
    this.strokesNear = neighboursAmong(this.strokes, this.allowance);
    for (const line of this.lines) for (const end of ENDS) this.connected.add(this.boundTo(line, end));
    this.#findRoles();
  }

  #findRoles(): void {
    for (const { writing } of this.inked) {
      const holder = writing.owner ? this.shapeOf(writing.owner) : this.holderOf(writing);
      if (holder && (writing.owner || !this.words.has(holder))) this.words.set(holder, writing);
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

  /** Whether an opaque shape hides this point of what has the order `under`, from what has the order `over`. */
  isCovered(point: Point, under: number, over: number = Infinity): boolean {
    return this.shapesNear(boxAround([point])).some(
      (shape) => under < shape.order && shape.order <= over && isOpaque(shape) && gapTo(shape, point) < 0,
    );
  }

  /** Whether an end of a line is at another that `counts`, or within an icon made of filled ones. */
  meetsLine(line: Stroke, tip: Point, counts: (other: LinearElement) => boolean = () => true): boolean {
    const spot = bodyAt("ellipse", tip, 2 * LINE_REACH, 2 * LINE_REACH, 0);
    return this.strokesNear(spot.box, OUTLINE_COST).some(
      ({ element, course }) =>
        element !== line.element &&
        counts(element) &&
        ((element.type === "line" && element.backgroundColor) || deepestIn(spot, course).depth > 0),
    );
  }

  /** A shorthand label has no record of its own, so its container's id is reported. */
  idsOf(...parts: { element: SceneElement; owner?: SceneElement | undefined }[]): string[] {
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

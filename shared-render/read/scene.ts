import type { EncodedImage } from "../codecs/image.ts";
import type { Color } from "../color.ts";
import type { JsonObject } from "../containers/document.ts";
import type { Inset } from "../containers/inset.ts";
import type { Point } from "../geometry/matrix.ts";
import type { Budget } from "../limits.ts";
import type { FontFamily } from "../text/families.ts";
import type { Warnings } from "../warnings.ts";

export const ELEMENT_TYPES = [
  "rectangle",
  "diamond",
  "ellipse",
  "line",
  "arrow",
  "freedraw",
  "text",
  "image",
  "stickynote",
  "embeddable",
  "iframe",
  "frame",
  "magicframe",
] as const;
export const FILL_STYLES = ["solid", "hachure", "cross-hatch", "zigzag"] as const;
export const STROKE_STYLES = ["solid", "dashed", "dotted"] as const;
export const TEXT_ALIGNS = ["left", "center", "right"] as const;
export const VERTICAL_ALIGNS = ["top", "middle", "bottom"] as const;
export const ARROWHEADS = [
  "arrow",
  "bar",
  "circle",
  "circle_outline",
  "triangle",
  "triangle_outline",
  "diamond",
  "diamond_outline",
  "cardinality_one",
  "cardinality_many",
  "cardinality_one_or_many",
  "cardinality_exactly_one",
  "cardinality_zero_or_one",
  "cardinality_zero_or_many",
] as const;

export type Arrowhead = (typeof ARROWHEADS)[number];

export interface ElementBase {
  /** As the file has it, for making other documents from this one. Drawing never looks at it. */
  record: JsonObject;
  id: string;
  x: number;
  y: number;
  width: number;
  height: number;
  angle: number;
  strokeColor: Color;
  /** Absent when the element is not filled. */
  backgroundColor: Color | undefined;
  fillStyle: (typeof FILL_STYLES)[number];
  strokeWidth: number;
  strokeStyle: (typeof STROKE_STYLES)[number];
  roughness: number;
  /** From 0 to 1. */
  opacity: number;
  seed: number;
  /** A round corner's radius is a quarter of the shorter side, up to this. Absent for sharp corners. */
  maxRadius: number | undefined;
  link: string | undefined;
  isGrouped: boolean;
  /** That of its outermost group. */
  groupId: string | undefined;
  frame: FrameElement | undefined;
  label: TextElement | undefined;
}

export interface ShapeElement extends ElementBase {
  type: "rectangle" | "diamond" | "ellipse";
}

export interface EmbedElement extends ElementBase {
  type: "embeddable" | "iframe";
  caption: string;
}

export interface StickyNoteElement extends ElementBase {
  type: "stickynote";
  created: Date | undefined;
}

export interface LinearElement extends ElementBase {
  type: "line" | "arrow";
  /** At least two, relative to `x` and `y`, starting at the origin. */
  points: Point[];
  isElbow: boolean;
  /** An end is bound to another element. */
  isBound: boolean;
  startArrowhead: Arrowhead | undefined;
  endArrowhead: Arrowhead | undefined;
  /** Set when the file gives no course, only the elements to join. Layout finds the points. */
  joins: [from: SceneElement, to: SceneElement] | undefined;
  /** Layout has led it round something, as an elbow. */
  isDetour: boolean;
}

/** How one end of a pen stroke is shaped. */
export interface PenEnd {
  cap: boolean;
  /** The length of the taper; `true` for the whole stroke. */
  taper: number | boolean;
  easing: string | undefined;
}

/** A pen of the Obsidian plugin: perfect-freehand's options, with easings by name. */
export interface CustomPen {
  thinning: number;
  smoothing: number;
  easing: string | undefined;
  start: PenEnd;
  end: PenEnd;
}

export interface PenElement extends ElementBase {
  type: "freedraw";
  points: Point[];
  pressures: number[];
  simulatePressure: boolean;
  isConstantWidth: boolean;
  streamline: number;
  customPen: CustomPen | undefined;
  /** If set, the stroke is filled with the background colour and has an outline this wide. */
  outlineWidth: number | undefined;
}

export interface TextElement extends ElementBase {
  type: "text";
  text: string;
  family: FontFamily;
  fontSize: number;
  lineHeight: number;
  textAlign: (typeof TEXT_ALIGNS)[number];
  verticalAlign: (typeof VERTICAL_ALIGNS)[number];
  /** Where on its arrow a label sits, as a fraction of the length. */
  labelPosition: number | undefined;
  /** It is an arrow's label with no size and no stated place, so layout may move it. The editor sizes every label. */
  isLoose: boolean;
  /** What layout has to do: nothing, find the size, or wrap to `width` too. */
  sizing: "given" | "measure" | "wrap";
  /** False when a program wrote it, so that its size may be a guess. */
  isFromEditor: boolean;
}

export interface ImageElement extends ElementBase {
  type: "image";
  fileId: string;
  /** Absent when the file is missing or unreadable. */
  image: EncodedImage | undefined;
  /** What it shows in place of an image. */
  inset: Inset | undefined;
  /** Whether the editor's dark theme inverts it, if the element says. */
  invertsInDark: boolean | undefined;
  /** Negative to flip. */
  scale: Point;
  /** The part shown, in the image's pixels. */
  crop: { x: number; y: number; width: number; height: number } | undefined;
  /** The size of the image that the crop was made on. */
  naturalSize: Point | undefined;
}

export interface FrameElement extends ElementBase {
  type: "frame" | "magicframe";
  name: string;
  /** The Obsidian plugin's mark around an area. It is not drawn and has no children, but it makes a page. */
  isMarker: boolean;
  /** The plugin can switch each of these off. */
  shows: { border: boolean; name: boolean; clip: boolean };
  borderColor: Color | undefined;
  nameColor: Color | undefined;
}

export type SceneElement =
  | ShapeElement
  | EmbedElement
  | StickyNoteElement
  | LinearElement
  | PenElement
  | TextElement
  | ImageElement
  | FrameElement;

export interface Scene {
  name: string | undefined;
  background: Color;
  /** From bottom to top. Labels are not listed: their containers hold them. */
  elements: SceneElement[];
  /** In the order of their pages. */
  frames: FrameElement[];
  /** Its shapes are not drawn: they cut out its images. */
  isMask: boolean;
  /** The year of the last edit, if the file tells. */
  editedYear: number | undefined;
  complaints: Complaint[];
  /** Those of the render that read it, which layout goes on using. */
  budget: Budget;
  warnings: Warnings;
}

/** An element of the file that is left out, or that has a value which had to be replaced. It is a warning too. */
export interface Complaint {
  /** Of the element, in the document's list. */
  position: number;
  kind: "left-out" | "bad-value";
  message: string;
}

export function isFrame(element: SceneElement): element is FrameElement {
  return element.type === "frame" || element.type === "magicframe";
}

export function isEmbed(element: SceneElement): element is EmbedElement {
  return element.type === "embeddable" || element.type === "iframe";
}

export function isLinear(element: SceneElement): element is LinearElement {
  return element.type === "line" || element.type === "arrow";
}

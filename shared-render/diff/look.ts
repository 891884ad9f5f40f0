/** What shows of an element, split into the aspects that a tag can name. Seeds, versions and the like are no part of it. */

import { Buffer } from "node:buffer";
import type { Color } from "../color.ts";
import { cornerRadius } from "../draw/context.ts";
import { boxOf, isFilled } from "../draw/footprint.ts";
import { encloses, overlaps } from "../geometry/box.ts";
import type { Point } from "../geometry/matrix.ts";
import { ALIGNMENT } from "../layout/fit-text.ts";
import { boundsOf } from "../layout/placement.ts";
import { isLoop } from "../read/linear-element.ts";
import { isEmbed, isFrame, isLinear, type SceneElement, type TextElement } from "../read/scene.ts";
import { signatureOf } from "./inset-signature.ts";

/** In the order in which a tag names them. */
const ASPECTS = [
  "text",
  "shape",
  "image",
  "path",
  "position",
  "size",
  "angle",
  "colour",
  "style",
  "font",
  "link",
  "frame",
  "layout",
] as const;

export type Aspect = (typeof ASPECTS)[number] | "order";
type Look = Record<(typeof ASPECTS)[number], unknown>;

/** Editors round and re-derive coordinates. A difference below this many pixels does not show. */
const TOLERANCE = 0.05;
/** Brings angles, shares and ratios to the scale of the tolerance. */
const FINE = 100;
/** A label is placed again whenever it is measured again. */
const LABEL_OFFSET_WEIGHT = 0.05;

export function textOf(element: SceneElement): string {
  if (isFrame(element)) return element.name;
  if (isEmbed(element)) return element.caption;
  return (element.type === "text" ? element : element.label)?.text ?? "";
}

/** A text is held by its aligned edge, since its measured size varies from one browser to the next. */
export function anchorOf(element: SceneElement): Point {
  return [element.x + (element.type === "text" ? element.width * ALIGNMENT[element.textAlign] : 0), element.y];
}

function channels(color: Color | undefined): number[] | undefined {
  return color?.a ? [color.r, color.g, color.b, color.a * FINE] : undefined;
}

function fillOf(element: SceneElement): Color | undefined {
  const isOpen = element.type === "line" && !isLoop(element.points);
  return isFilled(element) && !isOpen && element.type !== "image" ? element.backgroundColor : undefined;
}

function styleOf(element: SceneElement): unknown {
  const fill = fillOf(element) ? element.fillStyle : "solid";
  const stroke = [element.strokeWidth, element.strokeStyle, element.roughness, fill];
  switch (element.type) {
    case "text":
      return undefined;
    case "frame":
    case "magicframe":
      return [element.isMarker, channels(element.borderColor), channels(element.nameColor)];
    case "image":
      return cornerRadius(element) > 0 && element.maxRadius;
    case "ellipse":
      return stroke;
    case "freedraw":
      return [
        element.strokeWidth,
        fill,
        element.isConstantWidth,
        element.streamline * FINE,
        JSON.stringify(element.customPen),
        element.outlineWidth,
      ];
    case "line":
    case "arrow":
      return [stroke, element.isElbow, element.maxRadius !== undefined, element.startArrowhead, element.endArrowhead];
    case "stickynote":
      return [stroke, element.maxRadius ?? 0, element.created?.toISOString().split("T")[0]];
    case "rectangle":
    case "diamond":
    case "embeddable":
    case "iframe":
      return [stroke, element.maxRadius ?? 0];
  }
}

function fontOf(text: TextElement | undefined): unknown {
  return text && [text.family.id, text.fontSize, text.lineHeight * FINE];
}

function layoutOf(element: SceneElement, text: TextElement | undefined): unknown {
  if (!text) return undefined;
  if (text === element || isLinear(element)) return [text.text, text.textAlign, (text.labelPosition ?? -1) * FINE];
  const [x, y] = anchorOf(text);
  return [text.text, text.textAlign, (x - element.x) * LABEL_OFFSET_WEIGHT, (y - element.y) * LABEL_OFFSET_WEIGHT];
}

/** Belonging to a frame shows only where the frame cuts the element. */
function isCutByFrame(element: SceneElement): boolean {
  if (!element.frame) return false;
  const [frame, box] = [boundsOf(element.frame), boxOf(element)];
  return overlaps(frame, box) && !encloses(frame, box);
}

function lookOf(element: SceneElement): Look {
  const { type, label } = element;
  const text = type === "text" ? element : label;
  const hasInk = type !== "image" && !isFrame(element);
  return {
    text: textOf(element).replace(/\s+/g, ""),
    shape: type,
    image: type === "image" && [
      element.image?.bytes ?? (element.inset ? signatureOf(element.inset) : element.fileId),
      element.scale,
      Object.values(element.crop ?? {}),
    ],
    path: "points" in element && [element.points, type === "freedraw" && element.pressures.map((each) => each * FINE)],
    position: anchorOf(element),
    size: type !== "text" && !("points" in element) && [element.width, element.height],
    angle: [Math.sin(element.angle) * FINE, Math.cos(element.angle) * FINE],
    colour: [hasInk && channels(element.strokeColor), channels(fillOf(element)), element.opacity * FINE],
    style: styleOf(element),
    font: [fontOf(text), label && [channels(label.strokeColor), label.opacity * FINE]],
    link: [element.link, label?.link],
    frame: isCutByFrame(element),
    layout: layoutOf(element, text) ?? textOf(element),
  };
}

function isAlike(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a === "number" && typeof b === "number") return Math.abs(a - b) < TOLERANCE;
  if (a instanceof Uint8Array && b instanceof Uint8Array) return Buffer.compare(a, b) === 0;
  return Array.isArray(a) && Array.isArray(b) && a.length === b.length && a.every((each, i) => isAlike(each, b[i]));
}

/** Whether a space was put into a word. Wrapping may break a line anywhere, so a line break does not tell. */
function splitsAWord(text: string, other: string): boolean {
  const gapsOf = (words: string): Map<number, string> => {
    let letters = 0;
    const gaps = new Map<number, string>();
    for (const [, word, gap] of words.trim().matchAll(/(\S+)(\s*)/g)) {
      letters += word.length;
      gaps.set(letters, gap);
    }
    return gaps;
  };
  const otherGaps = gapsOf(other);
  return [...gapsOf(text)].some(([position, gap]) => !gap.includes("\n") && !otherGaps.has(position));
}

/** The aspects in which two versions of an element differ, leaving out those that only follow from another. */
export function differences(before: SceneElement, after: SceneElement): Aspect[] {
  const [old, now] = [lookOf(before), lookOf(after)];
  const changed = new Set<Aspect>(ASPECTS.filter((aspect) => !isAlike(old[aspect], now[aspect])));
  const [oldText, text] = [textOf(before), textOf(after)];
  if (oldText !== text && (splitsAWord(oldText, text) || splitsAWord(text, oldText))) changed.add("text");
  if (changed.has("path") || changed.has("size")) changed.delete("position");
  if (changed.has("shape")) for (const aspect of ["image", "path", "style"] as const) changed.delete(aspect);
  if (changed.has("text") && !(old.text && now.text)) changed.delete("font");
  for (const aspect of ["layout", "frame"] as const) if (changed.size > 1) changed.delete(aspect);
  return ASPECTS.filter((aspect) => changed.has(aspect));
}

/** Equal for elements that look the same. */
export function fingerprint(element: SceneElement): string {
  const look = { ...lookOf(element), image: element.type === "image" && element.fileId };
  return JSON.stringify(look, (_, value) => (typeof value === "number" ? Math.round(value) : value));
}

/** Writes a laid-out element as the editor would have saved it. Fields that are not read here stay as they were. */

import { type Color, toHexWithAlpha } from "../color.ts";
import { isObject, type JsonObject } from "../containers/document.ts";
import { ALIGNMENT } from "../layout/fit-text.ts";
import { textBoxOf } from "../layout/placement.ts";
import { toList } from "../read/fields.ts";
import { isFrame, isLinear, type LinearElement, type SceneElement, type TextElement } from "../read/scene.ts";
import type { Typesetter } from "../text/typesetter.ts";

const SHORTHAND = ["label", "text", "start", "end", "children", "font", "strokeSharpness", "boundElementIds"];
const PROPORTIONAL_RADIUS = 2;
const ADAPTIVE_RADIUS = 3;

function colorOf(color: Color | undefined): string {
  return color?.a ? toHexWithAlpha(color) : "transparent";
}

function roundnessOf(element: SceneElement): JsonObject | null {
  const { maxRadius, record } = element;
  if (maxRadius === undefined) return null;
  if (isObject(record.roundness) && typeof record.roundness.type === "number") return record.roundness;
  const isProportional = maxRadius === Infinity || isLinear(element);
  return isProportional ? { type: PROPORTIONAL_RADIUS } : { type: ADAPTIVE_RADIUS, value: maxRadius };
}

/** The editor cuts a text off at its size, so a guessed size is replaced. The letters stay where they were. */
function textFields(element: TextElement, typesetter: Typesetter): JsonObject {
  const { text, family, fontSize, lineHeight, textAlign, verticalAlign, record } = element;
  const lines = text.split("\n");
  const isGuess = !element.isFromEditor && element.angle === 0;
  const widest = lines.reduce((most, line) => Math.max(most, typesetter.measure(line, family, fontSize)), 0);
  const width = isGuess ? widest : element.width;
  return {
    ...{ text, fontSize, lineHeight, textAlign, verticalAlign, width },
    x: element.x + (element.width - width) * ALIGNMENT[textAlign],
    height: isGuess ? lines.length * fontSize * lineHeight : element.height,
    fontFamily: typeof record.fontFamily === "number" ? record.fontFamily : family.id,
    originalText: String(record.originalText ?? record.text),
    autoResize: record.autoResize !== false,
    containerId: null,
    ...(element.labelPosition !== undefined && { labelPosition: element.labelPosition }),
  };
}

/** When a shape moves, the editor routes its elbows again with no regard for other shapes, except for fixed segments. */
function fixedSegmentsOf({ points }: LinearElement): JsonObject {
  const inner = points.slice(2, -1).map((end, at) => ({ index: at + 2, start: points[at + 1], end }));
  return { fixedSegments: inner.length > 0 ? inner : null, startIsSpecial: false, endIsSpecial: false };
}

function ownFields(element: SceneElement, typesetter: Typesetter): JsonObject {
  if (isLinear(element)) {
    const { points, isElbow, startArrowhead = null, endArrowhead = null } = element;
    const elbowed = element.type === "arrow" ? isElbow : undefined;
    const fixed = element.isDetour && fixedSegmentsOf(element);
    return { points, elbowed, startArrowhead, endArrowhead, startBinding: null, endBinding: null, ...fixed };
  }
  if (element.type === "text") return textFields(element, typesetter);
  if (element.type === "image") return { fileId: element.fileId, scale: element.scale, status: "saved" };
  if (element.type === "freedraw") {
    const { points, pressures, simulatePressure } = element;
    return { points, pressures, simulatePressure };
  }
  return isFrame(element) ? { name: element.record.name == null ? null : element.name } : {};
}

/** Its id and its references to other elements are filled in later. */
export function completeRecord(element: SceneElement, typesetter: Typesetter): JsonObject {
  const { type, x, y, width, height, angle, fillStyle, strokeWidth, strokeStyle, roughness, seed, record } = element;
  return {
    ...{ id: "", type, x, y, version: 1, versionNonce: 0, updated: 1, locked: false, link: null },
    ...Object.fromEntries(Object.entries(record).filter(([name]) => !SHORTHAND.includes(name))),
    ...{ type, x, y, width, height, angle, fillStyle, strokeWidth, strokeStyle, roughness, seed },
    strokeColor: colorOf(element.strokeColor),
    backgroundColor: colorOf(element.backgroundColor),
    opacity: Math.round(element.opacity * 100),
    roundness: roundnessOf(element),
    groupIds: toList(record.groupIds),
    // The editor numbers the elements in the order of the file.
    ...{ index: null, isDeleted: false, frameId: null, boundElements: [] },
    ...ownFields(element, typesetter),
  };
}

export function completeLabel(container: SceneElement, label: TextElement, typesetter: Typesetter): JsonObject {
  const onLine = isLinear(container) ? textBoxOf(container) : undefined;
  return completeRecord(onLine ? { ...label, x: onLine.left, y: onLine.top } : label, typesetter);
}

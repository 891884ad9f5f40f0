/** Resolves the references between elements. A dangling one is ignored, as in the editor. */

import { isObject } from "../containers/document.ts";
import { quote } from "../errors.ts";
import { type Fields, toId, toList } from "./fields.ts";
import { isEmbed, isFrame, isLinear, type SceneElement, type TextElement } from "./scene.ts";
import { endId } from "./shorthand.ts";

export interface Entry {
  fields: Fields;
  element: SceneElement;
}

export type ElementsById = Map<string | undefined, SceneElement>;

/** An arrow shorter than this has no course of its own. */
const MIN_ARROW_LENGTH = 0.1;

export function hasCourse(element: SceneElement): boolean {
  return Math.max(element.width, element.height) >= MIN_ARROW_LENGTH;
}

/** Where elements share an id, a reference means the first. */
export function indexById(entries: readonly Entry[]): ElementsById {
  const byId: ElementsById = new Map();
  for (const { element } of entries) if (element.id !== "" && !byId.has(element.id)) byId.set(element.id, element);
  return byId;
}

function attach(text: TextElement, container: SceneElement | undefined, attached: Set<SceneElement>): void {
  if (!container || container.type === "text" || isEmbed(container) || container.label || attached.has(text)) return;
  container.label = text;
  attached.add(text);
}

/** Gives containers their labels, and returns those. A text that finds no free container stays by itself. */
export function attachLabels(entries: readonly Entry[], byId: ElementsById): Set<SceneElement> {
  const attached = new Set<SceneElement>();
  const containerIds = new Map<SceneElement, string | undefined>();
  for (const { element, fields } of entries) {
    if (element.type === "text") containerIds.set(element, toId(fields.raw.containerId));
  }
  for (const { element, fields } of entries) {
    for (const bound of toList(fields.raw.boundElements)) {
      const text = isObject(bound) ? byId.get(toId(bound.id)) : undefined;
      if (text?.type === "text" && (containerIds.get(text) ?? element.id) === element.id)
        attach(text, element, attached);
    }
  }
  for (const [text, containerId] of containerIds) {
    if (text.type !== "text" || containerId === undefined) continue;
    attach(text, byId.get(containerId), attached);
    if (!attached.has(text)) text.angle = byId.get(containerId)?.angle ?? 0;
  }
  return attached;
}

export function attachFrames(entries: readonly Entry[], byId: ElementsById): void {
  for (const { element, fields } of entries) {
    const frame = byId.get(toId(fields.raw.frameId));
    if (frame && isFrame(frame) && !frame.isMarker && !isFrame(element)) element.frame = frame;
    if (!isFrame(element) || element.isMarker) continue;
    for (const childId of toList(fields.raw.children)) {
      const child = byId.get(toId(childId));
      if (child && !isFrame(child)) child.frame ??= element;
    }
  }
}

export function attachEnds(entries: readonly Entry[], byId: ElementsById): void {
  for (const { element, fields } of entries) {
    if (!isLinear(element)) continue;
    const ids = [endId(fields.raw, "start"), endId(fields.raw, "end")];
    const [from, to] = ids.map((id) => byId.get(id));
    element.isBound = Boolean(fields.raw.startBinding && from) || Boolean(fields.raw.endBinding && to);
    if (hasCourse(element)) continue;
    if (Array.isArray(fields.raw.points)) {
      if (from && to && from !== to)
        fields.leaveOut('its points have no length; without "points", it finds its own way');
    } else if (from && to) element.joins = [from, to];
    else if (ids.includes(undefined)) fields.leaveOut('it has neither points, nor both "start" and "end"');
    else fields.leaveOut(`it has no points, and its ends (${ids.map(quote).join(", ")}) are not two elements`);
  }
}

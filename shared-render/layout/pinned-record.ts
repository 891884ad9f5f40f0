import { isObject, type JsonObject } from "../containers/document.ts";
import { isLinear, type SceneElement, type TextElement } from "../read/scene.ts";

const CURVED = { type: 2 };

function placeOf({ labelPosition, text }: TextElement): JsonObject {
  return labelPosition === undefined ? { labelPosition: null } : { labelPosition, text };
}

/**
 * An element's record with the course and the label's place that routing gave it.
 * A document made from this one has other elements in it, and routing that again would move them.
 */
export function pinnedRecord(element: SceneElement): JsonObject {
  const { record, label, x, y, width, height, angle } = element;
  if (element.type === "text" && element.isLoose) return { ...record, ...placeOf(element) };
  if (!isLinear(element) || !(element.joins || label?.isLoose)) return record;
  const pinned = { ...record };
  if (element.joins) {
    Object.assign(pinned, { x, y, width, height, angle, points: element.points });
    if (element.isDetour && element.frame?.id) pinned.frameId = element.frame.id;
    if (element.isElbow) pinned.elbowed = true;
    else if (element.maxRadius !== undefined) pinned.roundness ||= CURVED;
  }
  const given = record.label ?? record.text;
  if (label?.isLoose && given != null)
    pinned.label = { ...(isObject(given) ? given : { text: given }), ...placeOf(label) };
  return pinned;
}

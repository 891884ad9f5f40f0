/** The elements as the file has them, for the rules that are about the file and not the picture. */
import { isLive, isObject, type JsonObject } from "../containers/document.ts";
import { boxOf } from "../draw/footprint.ts";
import { type Box, boxAt } from "../geometry/box.ts";
import { toId, toNumber } from "../read/fields.ts";
import type { SceneElement } from "../read/scene.ts";
import type { Inspection } from "./inspection.ts";

export interface Listed {
  record: JsonObject;
  position: number;
  /** `#3` for the third, if it has none. */
  id: string;
  /** Absent when it is not drawn. */
  element: SceneElement | undefined;
}

/** Without the deleted ones. */
export function recordsOf({ document, scene }: Inspection): Listed[] {
  const drawn = new Map<unknown, SceneElement>();
  for (const element of scene.elements) {
    drawn.set(element.record, element);
    if (element.label) drawn.set(element.label.record, element.label);
  }
  return document.elements.flatMap((given, position) => {
    const record = isObject(given) ? given : {};
    return isLive(record)
      ? { record, position, id: toId(record.id) ?? `#${position + 1}`, element: drawn.get(record) }
      : [];
  });
}

export function boxOfListed({ record, element }: Listed): Box {
  return element ? boxOf(element) : boxAt(toNumber(record.x) ?? Number.NaN, toNumber(record.y) ?? Number.NaN, 0, 0);
}

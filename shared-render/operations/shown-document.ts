/** The part of a document that lies in its picture. `embed` carries it, and anyone can take it out again. */
import { createDocument, isObject, type JsonObject, type SceneDocument } from "../containers/document.ts";
import { pinnedRecord } from "../layout/pinned-record.ts";
import { toId } from "../read/fields.ts";
import { isLinear, type SceneElement } from "../read/scene.ts";
import type { Visibility } from "../visibility/index.ts";
import type { Warnings } from "../warnings.ts";

/** The rest of a saved `appState` tells of the editing, such as what was selected or searched for. */
const SHOWN_SETTINGS = [
  "viewBackgroundColor",
  "name",
  "gridSize",
  "gridStep",
  "gridModeEnabled",
  "theme",
  "frameRendering",
];

function pick(record: JsonObject, names: Iterable<string>): JsonObject {
  return Object.fromEntries(
    [...names].filter((name) => Object.hasOwn(record, name)).map((name) => [name, record[name]]),
  );
}

/**
 * Shorthand may describe an element's label and an arrow's ends, which may be out of the picture. Those are taken out,
 * and the size and course that they gave are written in. So are a line's points: the editor opens no file without them.
 */
function recordOf(element: SceneElement, shown: ReadonlySet<SceneElement>, isListed: boolean): JsonObject {
  const { x, y, width, height, angle } = element;
  let record = pinnedRecord(element);
  if (element.label && !shown.has(element.label)) {
    const { label, text, ...unlabelled } = record;
    record = { ...unlabelled, x, y, width, height };
  }
  if (!isListed) return { ...record, x, y, width, height };
  const { start, end, ...unjoined } = record;
  if (!isLinear(element) || !(start || end || !Array.isArray(record.points))) return record;
  return { ...unjoined, x, y, width, height, angle, points: element.points };
}

function withReferencesOnlyTo(ids: ReadonlySet<string | undefined>, record: JsonObject): JsonObject {
  const tied = { ...record };
  for (const name of ["startBinding", "endBinding"]) {
    const binding = record[name];
    if (isObject(binding) && !ids.has(toId(binding.elementId))) tied[name] = null;
  }
  if (Array.isArray(record.boundElements)) {
    tied.boundElements = record.boundElements.filter((bound) => isObject(bound) && ids.has(toId(bound.id)));
  }
  return tied;
}

export function shownDocument(document: SceneDocument, { elements }: Visibility): SceneDocument {
  const shown = new Set(elements);
  const byRecord = new Map<unknown, SceneElement>(elements.map((element) => [element.record, element]));
  const listed = new Set(document.elements);
  const labels = new Set<SceneElement | undefined>(elements.map(({ label }) => label));
  // An end that an arrow describes has no record in the file. Nor has a shorthand label, which its container holds.
  const described = elements.filter((element) => !listed.has(element.record) && !labels.has(element));
  const records = [...document.elements.flatMap((record) => byRecord.get(record) ?? []), ...described].map((element) =>
    recordOf(element, shown, listed.has(element.record)),
  );
  const ids = new Set(elements.map(({ id }) => id));
  const fileIds = elements.flatMap((element) => (element.type === "image" ? element.fileId : []));
  return createDocument(
    records.map((record) => withReferencesOnlyTo(ids, record)),
    pick(document.appState, SHOWN_SETTINGS),
    pick(document.files, fileIds),
  );
}

/** Says what an embedded scene holds that its picture does not show. */
export function warnOfHiddenContent(document: SceneDocument, visibility: Visibility, warnings: Warnings): void {
  const { elements } = visibility;
  if (elements.some((element) => element.type === "image" && element.crop))
    warnings.add("The embedded scene holds the whole of each cropped image.");
  if (document.exportSettings?.isMask) warnings.add("The embedded scene holds the whole of each masked image.");
  else if (visibility.hidesWords())
    warnings.add("The embedded scene holds text that the picture covers or cuts off. Delete what must stay secret.");
}

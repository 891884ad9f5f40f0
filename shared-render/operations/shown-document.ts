/** What `embed` puts into a picture. Anyone can take it out again, so it holds nothing that the picture hides. */
import { createDocument, isObject, type JsonObject, type SceneDocument } from "../containers/document.ts";
import { toId } from "../read/fields.ts";
import { isLinear, type SceneElement } from "../read/scene.ts";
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
 * An arrow in shorthand may describe its ends, or get its course from them, and they may be out of the picture.
 * And the editor opens no file in which a line lacks points.
 */
function withoutShorthandEnds(element: SceneElement): JsonObject {
  const { start, end, ...record } = element.record;
  if (!isLinear(element) || !(start || end || !Array.isArray(record.points))) return element.record;
  const { x, y, width, height, angle, points } = element;
  return { ...record, x, y, width, height, angle, points };
}

function withTiesOnlyTo(ids: ReadonlySet<string | undefined>, record: JsonObject): JsonObject {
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

export function shownDocument(
  document: SceneDocument,
  shown: readonly SceneElement[],
  warnings: Warnings,
): SceneDocument {
  const byRecord = new Map<unknown, SceneElement>(shown.map((element) => [element.record, element]));
  const listed = new Set(document.elements);
  const labels = new Set<SceneElement | undefined>(shown.map(({ label }) => label));
  // An end that an arrow describes has no record in the file. Nor has a shorthand label, which its container holds.
  const described = shown.filter((element) => !listed.has(element.record) && !labels.has(element));
  const records = [
    ...document.elements.flatMap((record) => byRecord.get(record) ?? []).map(withoutShorthandEnds),
    ...described.map(({ record, x, y, width, height }) => ({ ...record, x, y, width, height })),
  ];

  const images = shown.filter((element) => element.type === "image");
  if (images.some(({ crop }) => crop)) warnings.add("The embedded scene holds the whole of each cropped image.");
  if (document.exportSettings?.isMask) warnings.add("The embedded scene holds the whole of each masked image.");
  const ids = new Set(shown.map(({ id }) => id));
  return createDocument(
    records.map((record) => withTiesOnlyTo(ids, record)),
    pick(document.appState, SHOWN_SETTINGS),
    pick(
      document.files,
      images.map(({ fileId }) => fileId),
    ),
  );
}

/** Writes elements of both versions as one list of Excalidraw records, with every reference pointing inside it. */
import { isObject, type JsonObject, type LinkedFile } from "../containers/document.ts";
import { pinnedRecord } from "../layout/pinned-record.ts";
import { toId } from "../read/fields.ts";
import { IdPool } from "../read/id-pool.ts";
import { isFrame, isLinear, type SceneElement } from "../read/scene.ts";
import { impliedLabel } from "../read/shorthand.ts";
import type { Change, Status } from "./changes.ts";
import type { Version } from "./version.ts";

const OPACITY: Record<Status, number> = { added: 100, modified: 100, removed: 60, unchanged: 30 };
/** References in shorthand. What they imply is written out instead. */
const SHORTHAND = ["start", "end", "children", "label"];

export interface Merged {
  records: JsonObject[];
  files: JsonObject;
  linkedFiles: LinkedFile[];
  ids: IdPool;
}

/** One version's share of the result. Its maps lead from its own ids to the result's. */
interface Side {
  version: Version;
  elementIds: Map<string | undefined, string>;
  fileIds: Map<string, string>;
}

function geometryOf(element: SceneElement): JsonObject {
  const { x, y, width, height, angle } = element;
  if (isLinear(element)) return { x, y, width, height, angle, points: element.points };
  // The renderer sizes these more exactly than the diff's own layout did.
  const isFitted =
    element.type === "text" ? element.sizing !== "given" : element.label && element.label.sizing !== "given";
  return isFitted ? {} : { x, y, width, height, angle };
}

function recordOf(element: SceneElement, status: Status, side: Side): JsonObject {
  const raw = pinnedRecord(element);
  const record: JsonObject = { ...raw, ...geometryOf(element), id: side.elementIds.get(element.id), index: null };
  for (const name of SHORTHAND) delete record[name];
  // A frame's opacity passes to its children, which have their own status.
  if (!isFrame(element)) record.opacity = element.opacity * OPACITY[status];
  record.frameId = side.elementIds.get(element.frame?.id) ?? null;
  record.boundElements = [];
  if (element.type === "text") record.containerId = null;
  if (element.type === "image") record.fileId = side.fileIds.get(element.fileId);
  for (const name of isLinear(element) ? ["startBinding", "endBinding"] : []) {
    const binding = raw[name];
    const elementId = isObject(binding) && side.elementIds.get(toId(binding.elementId));
    record[name] = elementId ? { ...binding, elementId } : null;
  }
  return record;
}

function hasOwnLabel({ id, label }: SceneElement, { records }: Version): boolean {
  return label !== undefined && label.id !== id && records.has(label.id);
}

function recordsOf({ element, status }: Change, side: Side): JsonObject[] {
  const record = recordOf(element, status, side);
  const { label } = element;
  if (!label) return [record];
  if (hasOwnLabel(element, side.version)) {
    return [record, { ...recordOf(label, status, side), containerId: record.id, frameId: record.frameId }];
  }
  const shorthand = impliedLabel(pinnedRecord(element));
  return [{ ...record, label: { ...shorthand, opacity: label.opacity * OPACITY[status] } }];
}

/** The editor expects a binding to be recorded in both elements. */
function listBoundElements(records: readonly JsonObject[]): void {
  const lists = new Map(records.map(({ id, boundElements }) => [id, boundElements as JsonObject[]]));
  for (const { id, type, containerId, startBinding, endBinding } of records) {
    if (type === "text") lists.get(containerId)?.push({ id, type });
    const targets = [startBinding, endBinding].filter(isObject).map(({ elementId }) => elementId);
    if (type === "arrow") for (const target of new Set(targets)) lists.get(target)?.push({ id, type });
  }
}

function mergeFiles(
  changes: readonly Change[],
  sideOf: (change: Change) => Side,
): Pick<Merged, "files" | "linkedFiles"> {
  const ids = new IdPool([]);
  const files: [string, unknown][] = [];
  const linkedFiles: LinkedFile[] = [];
  for (const change of changes) {
    const { element } = change;
    const { version, fileIds } = sideOf(change);
    if (element.type !== "image" || fileIds.has(element.fileId)) continue;
    const id = ids.take(element.fileId);
    fileIds.set(element.fileId, id);
    const file = version.document.files[element.fileId];
    const link = version.document.linkedFiles.find(({ fileId }) => fileId === element.fileId);
    if (isObject(file)) files.push([id, { ...file, id }]);
    else if (link) linkedFiles.push({ ...link, fileId: id });
  }
  return { files: Object.fromEntries(files), linkedFiles };
}

export function merge(changes: readonly Change[], before: Version, after: Version): Merged {
  const [old, now]: Side[] = [before, after].map((version) => ({ version, elementIds: new Map(), fileIds: new Map() }));
  const sideOf = ({ status }: Change): Side => (status === "removed" ? old : now);
  // Where ids collide, the old version's are renamed.
  const byPrecedence = changes.toSorted((a, b) => Number(a.status === "removed") - Number(b.status === "removed"));
  const ids = new IdPool([]);
  for (const change of byPrecedence) {
    const { element, previous, status } = change;
    const { elementIds, version } = sideOf(change);
    const id = ids.take(element.id);
    elementIds.set(element.id, id);
    if (element.label && hasOwnLabel(element, version)) elementIds.set(element.label.id, ids.take(element.label.id));
    // A removed element keeps its bindings only to elements that have not moved.
    if (previous && status === "unchanged") old.elementIds.set(previous.id, id);
  }
  const files = mergeFiles(byPrecedence, sideOf);
  const records = changes.flatMap((change) => recordsOf(change, sideOf(change)));
  listBoundElements(records);
  return { records, ids, ...files };
}

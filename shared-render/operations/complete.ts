/** Turns shorthand and loose JSON into a file that the editor opens as it is drawn here, with labels and arrows bound. */
import { toHexWithAlpha } from "../color.ts";
import {
  createDocument,
  isObject,
  type JsonObject,
  type SceneDocument,
  serializeFile,
} from "../containers/document.ts";
import type { Point } from "../geometry/matrix.ts";
import { clamp } from "../read/base-element.ts";
import { IdPool } from "../read/id-pool.ts";
import type { SceneElement } from "../read/scene.ts";
import { inlineEnd } from "../read/shorthand.ts";
import { gapTo } from "../survey/body.ts";
import { pointedAt } from "../survey/ends.ts";
import { ENDS, type Line, type Shape, Survey } from "../survey/index.ts";
import { completeLabel, completeRecord } from "./complete-records.ts";
import type { Renderer } from "./renderer.ts";

export interface CompleteResult {
  /** The text of an `.excalidraw` file. */
  body: Uint8Array;
  warnings: string[];
}

/** The editor binds a label to nothing else. */
const CONTAINER_TYPES = ["rectangle", "diamond", "ellipse", "stickynote", "arrow"];
/** The editor treats exactly a half as a special case. */
const MIDDLE = 0.5001;
const MAX_GAP = 32;
const WORK_PER_ELEMENT = 100;

/** Where a point lies in a shape, from 0 to 1 across and down. */
function fixedPointOf({ center, cos, sin, halfWidth, halfHeight }: Shape, [x, y]: Point): Point {
  const [dx, dy] = [x - center[0], y - center[1]];
  return [MIDDLE + (dx * cos + dy * sin) / (2 * halfWidth), MIDDLE + (dy * cos - dx * sin) / (2 * halfHeight)];
}

/** With the fields of today's editor and of older ones. */
function bindingOf({ element, ends }: Line, end: number, target: Shape): JsonObject {
  const given = element.record[`${ENDS[end]}Binding`];
  if (isObject(given) && (given.fixedPoint || given.focus !== undefined) && !element.joins) return given;
  const aimsAtMiddle = element.joins && element.points.length === 2 && !element.isElbow;
  const fixedPoint = aimsAtMiddle ? [MIDDLE, MIDDLE] : fixedPointOf(target, ends[end]);
  // A wider gap would say that an end which misses its shape is meant to.
  const gap = clamp(gapTo(target, ends[end]), 1, MAX_GAP);
  return { fixedPoint, mode: "orbit", focus: 0, gap };
}

/** An end that an arrow describes in place may have no id. It lies right at the arrow's tip. */
function targetOf(survey: Survey, line: Line, end: number): Shape | undefined {
  const isDescribed = inlineEnd(line.element.record, ENDS[end]) !== undefined;
  return survey.boundTo(line, ENDS[end]) ?? (isDescribed ? pointedAt(survey, line, end, 1) : undefined);
}

function tie(host: JsonObject, { id, type }: JsonObject): void {
  const bound = host.boundElements as JsonObject[];
  if (bound.at(-1)?.id !== id) bound.push({ id, type });
}

export async function completeDocument(renderer: Renderer, document: SceneDocument): Promise<CompleteResult> {
  const { scene, typesetter, warnings } = await renderer.prepare(document);
  const listed = new Set(document.elements);
  const records = new Map<SceneElement | undefined, JsonObject>();
  for (const element of scene.elements) {
    records.set(element, completeRecord(element, typesetter));
    if (element.label) records.set(element.label, completeLabel(element, element.label, typesetter));
  }

  // Those that have an id of their own keep it. A shorthand label has its container's.
  const ids = new IdPool([]);
  const isOwn = ({ id, type, record }: SceneElement): boolean => id !== "" && (type !== "text" || listed.has(record));
  for (const [element, record] of records) record.id = element && isOwn(element) ? ids.take(element.id) : "";
  for (const [position, element] of scene.elements.entries()) {
    const [record, label] = [records.get(element) ?? {}, records.get(element.label)];
    record.id ||= ids.take(element.id || `${element.type}-${position + 1}`);
    if (label) label.id ||= ids.take(`${record.id}-label`);
  }

  for (const element of scene.elements) {
    const [record, label] = [records.get(element) ?? {}, records.get(element.label)];
    record.frameId = records.get(element.frame)?.id ?? null;
    if (label) Object.assign(label, { frameId: record.frameId, groupIds: record.groupIds });
    if (!label || !CONTAINER_TYPES.includes(element.type)) continue;
    label.containerId = record.id;
    tie(record, label);
  }
  const survey = new Survey(document, scene.elements, typesetter, WORK_PER_ELEMENT * scene.elements.length);
  for (const line of survey.lines.filter(({ element }) => element.type === "arrow")) {
    for (const [end, name] of ENDS.entries()) {
      const target = targetOf(survey, line, end);
      const [arrow, host] = [records.get(line.element), records.get(target?.element)];
      if (!target || !arrow || !host) continue;
      arrow[`${name}Binding`] = { ...bindingOf(line, end, target), elementId: host.id };
      tie(host, arrow);
    }
  }

  const files = scene.elements.flatMap((element) => {
    if (element.type !== "image") return [];
    if (element.inset) warnings.add("The editor cannot show linked drawings, notes or formulas; they are left empty.");
    return element.image
      ? [[element.fileId, { ...(document.files[element.fileId] as JsonObject), id: element.fileId }]]
      : [];
  });
  const appState = { ...document.appState, viewBackgroundColor: toHexWithAlpha(scene.background) };
  const text = serializeFile(createDocument([...records.values()], appState, Object.fromEntries(files)));
  return { body: new TextEncoder().encode(text), warnings: warnings.list() };
}

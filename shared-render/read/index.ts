/**
 * The read stage: from a `SceneDocument` to a `Scene`.
 *
 * In a Scene every default is filled in, every old spelling is migrated, every number is finite and bounded, and every
 * reference is resolved. Deleted elements are gone. What could not be used is named in a warning.
 */
import { WHITE } from "../color.ts";
import { isLive, isObject, type SceneDocument } from "../containers/document.ts";
import type { Budget } from "../limits.ts";
import { FamilyCatalog } from "../text/family-catalog.ts";
import type { Warnings } from "../warnings.ts";
import { readElement, toDate } from "./element.ts";
import { BrokenElement, Fields, type ReadContext } from "./fields.ts";
import { arrangeFrames } from "./frames.ts";
import { ImageFiles } from "./image-element.ts";
import { readInlineEnds } from "./inline-ends.ts";
import { inStackingOrder } from "./order.ts";
import { attachEnds, attachFrames, attachLabels, type Entry, hasCourse, indexById } from "./relations.ts";
import { isLinear, type Scene, type SceneElement } from "./scene.ts";
import { impliedLabel } from "./shorthand.ts";
import { readText } from "./text-element.ts";

/** Runs `read`, turning a broken element into a warning. */
function attempt<Result>(fields: Fields, read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof BrokenElement)) throw error;
    fields.leaveOut(error.message);
    return undefined;
  }
}

function readEntries(elements: readonly unknown[], context: ReadContext, files: ImageFiles): Entry[] {
  const entries: Entry[] = [];
  elements.forEach((raw, position) => {
    const fields = new Fields(isObject(raw) ? raw : {}, position, context);
    if (!isLive(fields.raw)) return;
    context.budget.spend("elements", 1);
    const element = attempt(fields, () => readElement(fields, files));
    if (element) entries.push({ element, fields });
  });
  return entries;
}

function readImpliedLabel({ element, fields }: Entry): void {
  const raw = element.label ? undefined : impliedLabel(fields.raw);
  if (raw) element.label = attempt(fields, () => readText(fields.implied(raw)));
}

/** The editor deletes what has no extent. A label, children or two ends give an element one later. */
function hasExtent({ element, fields }: Entry, parents: ReadonlySet<SceneElement | undefined>): boolean {
  if (element.label || element.type === "text" || element.type === "freedraw") return true;
  if (isLinear(element)) {
    const isDot = Array.isArray(fields.raw.points) && (element.type === "line" || element.points.length > 2);
    return hasCourse(element) || element.joins !== undefined || isDot;
  }
  if (element.width > 0 || element.height > 0 || parents.has(element)) return true;
  if (fields.raw.width === undefined) fields.leaveOut("it has no width or height");
  return false;
}

function alignLabel({ label, type, angle, strokeColor }: SceneElement): void {
  if (!label) return;
  label.angle = type === "arrow" ? 0 : angle;
  label.isLoose = type === "arrow" && label.sizing !== "given" && label.record.labelPosition === undefined;
  if (type === "stickynote" && label.strokeColor.a === 0) label.strokeColor = strokeColor;
}

export function readScene(document: SceneDocument, budget: Budget, warnings: Warnings): Scene {
  const families = new FamilyCatalog(document.fonts, warnings);
  const context: ReadContext = { budget, warnings, complaints: new Map(), colors: new Map(), families };
  const files = new ImageFiles(document, warnings);
  const listed = inStackingOrder(readEntries(document.elements, context, files));
  const listedById = indexById(listed);
  const entries = listed.concat(
    listed.flatMap((entry) => attempt(entry.fields, () => readInlineEnds(entry, listedById, files)) ?? []),
  );
  const byId = entries.length > listed.length ? indexById(entries) : listedById;
  const labels = attachLabels(entries, byId);
  attachFrames(entries, byId);
  attachEnds(entries, byId);
  entries.forEach(readImpliedLabel);

  const parents = new Set(entries.map(({ element }) => element.frame));
  const elements = entries
    .filter((entry) => !labels.has(entry.element) && hasExtent(entry, parents))
    .map(({ element }) => element);
  elements.forEach(alignLabel);
  const appState = new Fields(document.appState, "The drawing", context);
  const lastEdit = entries.reduce((last, { fields }) => Math.max(last, Number(toDate(fields.raw.updated) ?? 0)), 0);
  return {
    name: appState.text("name"),
    background: appState.color("viewBackgroundColor", WHITE) ?? WHITE,
    elements,
    frames: arrangeFrames(elements, document),
    isMask: document.exportSettings?.isMask ?? false,
    editedYear: lastEdit > 0 ? new Date(lastEdit).getUTCFullYear() : undefined,
    complaints: [...context.complaints.values()],
    budget,
    warnings,
  };
}

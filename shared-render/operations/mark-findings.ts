/** Draws findings on a drawing as a diff draws its changes: an outline, and a tag with the finding's number and rule. */
import { isObject, type JsonObject, type SceneDocument } from "../containers/document.ts";
import { COLORS } from "../diff/highlights.ts";
import { unitFor } from "../diff/index.ts";
import { Stencil } from "../diff/stencil.ts";
import { TagPlacer } from "../diff/tag-placement.ts";
import { drawTag } from "../diff/tags.ts";
import type { DiffTools } from "../diff/version.ts";
import { boxAt, grow } from "../geometry/box.ts";
import { pinnedRecord } from "../layout/pinned-record.ts";
import type { Finding } from "../lint/index.ts";
import { IdPool } from "../read/id-pool.ts";
import type { SceneElement } from "../read/scene.ts";

const SEVERITY_COLORS = { error: COLORS.removed, warning: { strong: "#b35c00", pale: "#fff4e6" } };
/** Lengths are in units, which grow with the drawing. */
const MARGIN = 5;
const OUTLINE_WIDTH = 1.5;
const TAG_GAP = 3;
/** More would bury the drawing. */
const MAX_MARKS = 50;

/** Marks have no fractional index, and one element without makes the order of the file the order of stacking. */
function inStackingOrder(document: SceneDocument, elements: readonly SceneElement[]): unknown[] {
  if (!elements.every(({ record }) => record.index)) return document.elements;
  const ranks = new Map<unknown, number>(elements.map(({ record }, rank) => [record, rank]));
  return document.elements.toSorted((a, b) => (ranks.get(a) ?? ranks.size) - (ranks.get(b) ?? ranks.size));
}

export async function markFindings(
  document: SceneDocument,
  findings: readonly Finding[],
  renderer: DiffTools,
  isCloseUp: boolean,
): Promise<SceneDocument> {
  const placed = [...findings.entries()].filter(([, { box }]) => box.width > 0 || box.height > 0);
  if (placed.length === 0) return document;
  const { elements } = (await renderer.layOut(document)).scene;
  const unit = isCloseUp ? 1 : unitFor(elements);
  const marks = placed.slice(0, MAX_MARKS).map(([index, { rule, severity, box }]) => ({
    status: String(index + 1),
    note: rule,
    target: grow(boxAt(box.x, box.y, box.width, box.height), MARGIN * unit),
    colors: SEVERITY_COLORS[severity],
  }));
  const targets = marks.map(({ target }) => target);
  const tools = { unit, renderer, placer: new TagPlacer(elements, targets, TAG_GAP * unit) };
  const ids = new IdPool(document.elements.filter(isObject).map(({ id }) => String(id)));
  const [outlines, tags]: JsonObject[][] = [[], []];
  for (const mark of marks) {
    const stencil = new Stencil(ids, `lint-${mark.status}`);
    const ink = { strokeColor: mark.colors.strong, strokeWidth: OUTLINE_WIDTH * unit, strokeStyle: "dashed" } as const;
    outlines.push(stencil.rectangle(mark.target, MARGIN * unit, ink));
    tags.push(...(await drawTag(mark, stencil, tools)));
  }

  // Arrows would otherwise be routed round the marks.
  const parts = elements.flatMap((element) => (element.label ? [element, element.label] : element));
  const pinned = new Map<unknown, JsonObject>(parts.map((part) => [part.record, pinnedRecord(part)]));
  const records = inStackingOrder(document, elements).map((record) => pinned.get(record) ?? record);
  const unmarked = placed.length > MAX_MARKS ? [`Only the first ${MAX_MARKS} findings are marked.`] : [];
  return {
    ...document,
    elements: [...records, ...outlines, ...tags],
    warnings: [...document.warnings, ...unmarked],
  };
}

/**
 * A diff is one more drawing: the new version with its unchanged elements dimmed, the removed ones put back, and an
 * outline and a tag on each change. It holds only ordinary Excalidraw elements, so the editor opens it too.
 */

import { toHex } from "../color.ts";
import { createDocument, type JsonObject, type SceneDocument } from "../containers/document.ts";
import { boxOf } from "../draw/footprint.ts";
import { heightOf, NOWHERE, union, widthOf } from "../geometry/box.ts";
import { toList } from "../read/fields.ts";
import { isFrame, type SceneElement } from "../read/scene.ts";
import { type Change, countChanges, type DiffCounts, findChanges } from "./changes.ts";
import { drawHighlight, drawTint, highlightBox } from "./highlights.ts";
import { gatherMarkers, isLoneLine, MAX_MARKERS, type Marker } from "./markers.ts";
import { type Merged, merge } from "./merge.ts";
import { Stencil } from "./stencil.ts";
import { TagPlacer } from "./tag-placement.ts";
import { drawTag, type MayQuote, quotableIn, tagOf } from "./tags.ts";
import { type DiffTools, readVersion, type Version } from "./version.ts";

export interface DiffOptions {
  /** Leave out what did not change, instead of dimming it. Default `false`. */
  hideUnchanged?: boolean;
  /** Put a tag on each change. Default `true`. */
  tags?: boolean;
}

/** How many elements have each status. A shape and its label count as one. */
export interface DocumentDiff extends DiffCounts {
  document: SceneDocument;
}

/** Marks keep their apparent size when a larger drawing is shrunk to about this many pixels for viewing. */
const VIEWING_SIZE = 1400;
const MAX_UNIT = 8;
const TAG_GAP = 3;

export function unitFor(elements: readonly SceneElement[]): number {
  const box = elements.map(boxOf).reduce(union, NOWHERE);
  return Math.min(Math.max(widthOf(box) / VIEWING_SIZE, heightOf(box) / VIEWING_SIZE, 1), MAX_UNIT);
}

/** A frame that holds a change stays, since it clips that change and gives it a name. All stay where one is to be shown alone. */
function withoutUnchanged(changes: readonly Change[], keepsFrames: boolean): Change[] {
  const frames = new Set<SceneElement | undefined>();
  for (const { status, element } of changes) {
    if (status !== "unchanged" && element.frame) frames.add(element.frame);
    if (keepsFrames && isFrame(element)) frames.add(element);
  }
  return changes.filter(
    ({ status, element, previous }) => status !== "unchanged" || frames.has(element) || frames.has(previous),
  );
}

async function annotate(
  { records, ids }: Merged,
  markers: readonly Marker[],
  elements: readonly SceneElement[],
  tags: boolean,
  mayQuote: MayQuote,
  renderer: DiffTools,
): Promise<JsonObject[]> {
  const unit = unitFor(elements);
  const stencil = (kind: string, index: number): Stencil => new Stencil(ids, `diff-${kind}-${index + 1}`);
  const annotated = [
    ...markers.flatMap((marker, index) => drawTint(marker, unit, stencil("tint", index))),
    ...records,
    ...markers.flatMap((marker, index) => drawHighlight(marker, unit, stencil("highlight", index))),
  ];
  if (!tags || markers.length === 0) return annotated;
  const highlights = markers.filter((marker) => !isLoneLine(marker)).map((marker) => highlightBox(marker, unit));
  const tools = { unit, renderer, placer: new TagPlacer(elements, highlights, TAG_GAP * unit) };
  // The smallest changes have the fewest spots to choose from, so they choose first.
  for (const [index, marker] of markers.toReversed().entries()) {
    annotated.push(...(await drawTag(tagOf(marker, unit, mayQuote), stencil("tag", index), tools)));
  }
  return annotated;
}

function warningsOf(old: Version, now: Version, counts: DiffCounts, unmarked: number): string[] {
  const onlyOld = old.warnings.filter((warning) => !now.warnings.includes(warning));
  const warnings = [...now.warnings, ...onlyOld.map((warning) => `In the old version: ${warning}`)];
  const [from, to] = [old, now].map(({ scene }) => (scene.background.a ? toHex(scene.background) : "transparent"));
  if (from !== to) warnings.push(`The background changed from ${from} to ${to}.`);
  if (counts.added > 1 && counts.removed > 1 && counts.modified + counts.unchanged === 0) {
    warnings.push("The two versions share no element ids, so everything counts as removed and added.");
  }
  if (unmarked > 0)
    warnings.push(`Only the ${MAX_MARKERS} largest changes are marked; ${unmarked} more elements changed.`);
  return warnings;
}

/**
 * Draws what changed between two versions of a drawing. Elements are matched by id, and compared by what shows.
 *
 * @example
 * const { document, added } = await diffDocuments(before, after, { hideUnchanged: true }, renderer);
 * const { body } = await renderer.render(document, resolveOptions({ format: "svg" }));
 */
export async function diffDocuments(
  before: SceneDocument,
  after: SceneDocument,
  { hideUnchanged = false, tags = true, frame }: DiffOptions & { frame?: string },
  renderer: DiffTools,
): Promise<DocumentDiff> {
  const old = await readVersion(before, renderer);
  const now = await readVersion(after, renderer);
  const changes = findChanges(old, now);
  const counts = countChanges(changes);

  const { markers, unmarked } = gatherMarkers(changes, ({ status, element }) =>
    toList((status === "removed" ? old : now).records.get(element.id)?.groupIds),
  );
  const shown = hideUnchanged ? withoutUnchanged(changes, frame !== undefined) : changes;
  const merged = merge(shown, old, now);
  const { files, linkedFiles } = merged;
  const elements = await annotate(
    merged,
    markers,
    shown.map(({ element }) => element),
    tags,
    quotableIn(old.scene, frame),
    renderer,
  );
  const warnings = warningsOf(old, now, counts, unmarked);
  const fonts = { ...before.fonts, ...after.fonts };
  const isPrivate = before.isPrivate || after.isPrivate;
  const document = { ...createDocument(elements, after.appState, files), linkedFiles, fonts, isPrivate, warnings };
  return { ...counts, document };
}

/** Gathers changes into what a reader takes for one edit: a whole group, a frame with its contents, a scribble. */

import { boxOf } from "../draw/footprint.ts";
import { type Box, encloses, grow, heightOf, overlaps, union, widthOf } from "../geometry/box.ts";
import type { Point } from "../geometry/matrix.ts";
import { isLinear } from "../read/scene.ts";
import type { Change, Status } from "./changes.ts";
import { anchorOf } from "./look.ts";

/** More could not be read, and placing a tag costs a pass over the drawing. */
export const MAX_MARKERS = 500;
/** Pen strokes this close belong to one word or doodle. */
const PEN_GAP = 24;
const ROUNDING_SLACK = 1;

export interface Marker {
  status: Exclude<Status, "unchanged">;
  changes: Change[];
  box: Box;
  /** Equal for markers that tell of the same kind of edit. */
  edit: string;
}

/** How far an element went, if it kept its form. */
function shiftOf({ element, previous, aspects }: Change): Point | undefined {
  if (!previous || !aspects.includes("position")) return undefined;
  const [[x, y], [oldX, oldY]] = [anchorOf(element), anchorOf(previous)];
  return [x - oldX, y - oldY];
}

export function isLoneLine({ changes }: Marker): boolean {
  return changes.length === 1 && isLinear(changes[0].element);
}

function editOf(change: Change): string {
  // Edits of text are never merged.
  const subject = change.aspects.includes("text") ? change.element.id : "";
  return JSON.stringify([change.status, change.aspects, shiftOf(change)?.map(Math.round), subject]);
}

/** Joins the members of each outermost group that changed as a whole. */
function byGroup(changes: readonly Change[], groupsOf: (change: Change) => unknown[]): Marker[] {
  const statuses = new Map<unknown, Set<Status>>();
  for (const change of changes) {
    for (const group of groupsOf(change)) statuses.set(group, (statuses.get(group) ?? new Set()).add(change.status));
  }
  const markers = new Map<unknown, Marker>();
  for (const change of changes) {
    const { status, element } = change;
    if (status === "unchanged") continue;
    const key = groupsOf(change).findLast((group) => statuses.get(group)?.size === 1) ?? change;
    const own: Marker = { status, changes: [change], box: boxOf(element), edit: editOf(change) };
    const marker = markers.get(key);
    if (marker) absorb(marker, own);
    else markers.set(key, own);
  }
  return [...markers.values()];
}

function absorb(marker: Marker, other: Marker): void {
  for (const change of other.changes) marker.changes.push(change);
  marker.box = union(marker.box, other.box);
}

function belongsTo(marker: Marker, part: Marker): boolean {
  if (marker.edit !== part.edit || isLoneLine(marker)) return false;
  const arePen = [marker, part].every(({ changes }) => changes[0].element.type === "freedraw");
  return arePen ? overlaps(grow(marker.box, PEN_GAP), part.box) : encloses(grow(marker.box, ROUNDING_SLACK), part.box);
}

/** The largest first. `unmarked` counts the changed elements that there were no markers left for. */
export function gatherMarkers(
  changes: readonly Change[],
  groupsOf: (change: Change) => unknown[],
): { markers: Marker[]; unmarked: number } {
  const extent = ({ box }: Marker): number => widthOf(box) + heightOf(box);
  const markers: Marker[] = [];
  let unmarked = 0;
  for (const part of byGroup(changes, groupsOf).sort((a, b) => extent(b) - extent(a))) {
    const owners = markers.filter((marker) => belongsTo(marker, part));
    if (owners.length === 0 && markers.length === MAX_MARKERS) unmarked += part.changes.length;
    else if (owners.length === 0) markers.push(part);
    else absorb(owners[0], part);
    // A pen stroke may bridge two scribbles.
    for (const other of owners.slice(1).filter((owner) => belongsTo(owners[0], owner))) {
      absorb(owners[0], other);
      markers.splice(markers.indexOf(other), 1);
    }
  }
  return { markers, unmarked };
}

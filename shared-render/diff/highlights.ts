/** The coloured outlines around changes, and the traces of where things were. */

import type { JsonObject } from "../containers/document.ts";
import { boxOf } from "../draw/footprint.ts";
import { type Box, centerOf, grow, heightOf, NOWHERE, overlaps, union, widthOf } from "../geometry/box.ts";
import { between, type Point } from "../geometry/matrix.ts";
import { courseOf } from "../layout/placement.ts";
import { isLinear } from "../read/scene.ts";
import type { Aspect } from "./look.ts";
import { isLoneLine, type Marker } from "./markers.ts";
import type { Stencil } from "./stencil.ts";

/** From the editor's palette. Each stays apart from the others in the dark theme. */
export const COLORS: Record<Marker["status"], { strong: string; pale: string }> = {
  added: { strong: "#2b8a3e", pale: "#ebfbee" },
  removed: { strong: "#e03131", pale: "#fff5f5" },
  modified: { strong: "#1971c2", pale: "#e7f5ff" },
};

/** Lengths are in units, which grow with the drawing. */
const MARGIN = 6;
const RADIUS = 6;
const OUTLINE_WIDTH = 1.5;
const GLOW_WIDTH = 10;
/** A smaller move hides behind the outline. */
const MIN_TRACED_MOVE = 4;
const TINT_OPACITY = 10;
const GLOW_OPACITY = 22;
const TRACE_OPACITY = 55;
const GEOMETRY: Aspect[] = ["position", "size", "path", "angle"];

export function highlightBox(marker: Marker, unit: number): Box {
  return grow(marker.box, MARGIN * unit);
}

/** Where the line from the middle of a box to `target` leaves it. */
function exitPoint(box: Box, target: Point): Point {
  const [x, y] = centerOf(box);
  const reach = Math.max(Math.abs(target[0] - x) / widthOf(box), Math.abs(target[1] - y) / heightOf(box));
  return between([x, y], target, 0.5 / reach);
}

/** A dotted ghost at the old place, tied to the new one. */
function drawTrace(marker: Marker, unit: number, stencil: Stencil): JsonObject[] {
  const { changes, box } = marker;
  if (!changes.some(({ aspects }) => aspects.some((aspect) => GEOMETRY.includes(aspect)))) return [];
  const olds = changes.flatMap(({ previous }) => previous ?? []);
  const oldBox = olds.map(boxOf).reduce(union, NOWHERE);
  const moves = (["left", "top", "right", "bottom"] as const).map((side) => Math.abs(oldBox[side] - box[side]));
  if (Math.max(...moves) < MIN_TRACED_MOVE * unit) return [];
  const ink = {
    strokeColor: COLORS.modified.strong,
    strokeWidth: unit,
    strokeStyle: "dotted",
    opacity: TRACE_OPACITY,
  } as const;
  if (olds.length === 1 && isLinear(olds[0])) return [stencil.line(courseOf(olds[0]), ink)];
  const [from, to] = [grow(oldBox, unit), highlightBox(marker, unit)];
  const ghost = stencil.rectangle(from, RADIUS * unit, ink);
  if (overlaps(from, to)) return [ghost];
  return [ghost, stencil.line([exitPoint(from, centerOf(to)), exitPoint(to, centerOf(from))], ink)];
}

/** A box around a long arrow would mark all that it passes, so a line gets a glow along its course. */
export function drawHighlight(marker: Marker, unit: number, stencil: Stencil): JsonObject[] {
  const strokeColor = COLORS[marker.status].strong;
  const { element } = marker.changes[0];
  const highlight = isLoneLine(marker)
    ? stencil.line(courseOf(element), {
        strokeColor,
        strokeWidth: element.strokeWidth + GLOW_WIDTH * unit,
        opacity: GLOW_OPACITY,
      })
    : stencil.rectangle(highlightBox(marker, unit), RADIUS * unit, {
        strokeColor,
        strokeWidth: OUTLINE_WIDTH * unit,
        ...(marker.status === "removed" && { strokeStyle: "dashed" }),
      });
  return [...drawTrace(marker, unit, stencil), highlight];
}

/** It goes under the drawing, so that the elements keep their true colours. */
export function drawTint(marker: Marker, unit: number, stencil: Stencil): JsonObject[] {
  if (isLoneLine(marker)) return [];
  const ink = { strokeColor: "transparent", backgroundColor: COLORS[marker.status].strong, opacity: TINT_OPACITY };
  return [stencil.rectangle(highlightBox(marker, unit), RADIUS * unit, ink)];
}

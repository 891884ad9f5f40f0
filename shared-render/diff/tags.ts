/** The tag of a change: its status, and for a modification what differs. */

import type { JsonObject } from "../containers/document.ts";
import { canShow, frameNamed } from "../draw/views.ts";
import { type Box, boxAt, centerOf, encloses, grow } from "../geometry/box.ts";
import type { Point } from "../geometry/matrix.ts";
import { boundsOf, courseOf, textBoxOf } from "../layout/placement.ts";
import type { Scene, SceneElement } from "../read/scene.ts";
import { graphemesOf } from "../text/font-fallback.ts";
import { COLORS, highlightBox } from "./highlights.ts";
import { textOf } from "./look.ts";
import { isLoneLine, type Marker } from "./markers.ts";
import { type Stencil, TAG_FONT } from "./stencil.ts";
import type { TagPlacer } from "./tag-placement.ts";
import type { DiffTools } from "./version.ts";

/** Lengths are in units, which grow with the drawing. */
const FONT_SIZE = 13;
const HEIGHT = 20;
const PADDING = 6;
const RADIUS = 5;
const MAX_ASPECTS = 3;
const MAX_QUOTE_LENGTH = 24;
/** Characters quoted before the first one that differs. */
const LEAD_IN = 8;

export type MayQuote = (previous: SceneElement) => boolean;

/** A diff of one frame quotes an old text only if all of it lay in that frame. */
export function quotableIn(old: Scene, frameName: string | undefined): MayQuote {
  if (frameName === undefined) return () => true;
  const frame = frameNamed(old.frames, frameName);
  return (previous) => {
    const text = previous.type === "text" ? previous : previous.label;
    const box = textBoxOf(previous);
    const isSizeKnown = text && (text.isFromEditor || text.sizing !== "given");
    return Boolean(
      frame?.angle === 0 && isSizeKnown && box && canShow(frame, previous) && encloses(grow(boundsOf(frame), 1), box),
    );
  };
}

/** The old text on one line, cut down to the part where it starts to differ. */
function oldWording(before: string, after: string): string {
  const [old, now] = [before, after].map((text) => graphemesOf(text.replace(/\s+/g, " ").trim()));
  const firstDifference = old.findIndex((grapheme, index) => grapheme !== now[index]);
  const lastStart = Math.max(0, old.length - MAX_QUOTE_LENGTH);
  const start = firstDifference < 0 ? lastStart : Math.min(Math.max(0, firstDifference - LEAD_IN), lastStart);
  const excerpt = old.slice(start, start + MAX_QUOTE_LENGTH).join("");
  return `was “${start > 0 ? "…" : ""}${excerpt}${start < lastStart ? "…" : ""}”`;
}

function noteOf({ changes }: Marker, mayQuote: MayQuote): string {
  const [{ element, previous }] = changes;
  const oldText = changes.length === 1 && previous && mayQuote(previous) ? textOf(previous) : "";
  const aspects = [...new Set(changes.flatMap((change) => change.aspects))];
  const named = aspects
    .slice(0, MAX_ASPECTS)
    .map((aspect) => (aspect === "text" && oldText ? oldWording(oldText, textOf(element)) : aspect));
  return named.join(", ") + (aspects.length > MAX_ASPECTS ? ", …" : "");
}

export interface TagTools {
  unit: number;
  placer: TagPlacer;
  renderer: DiffTools;
}

export interface Tag {
  status: string;
  /** May be empty. */
  note: string;
  target: Box | Point[];
  colors: { strong: string; pale: string };
}

export function tagOf(marker: Marker, unit: number, mayQuote: MayQuote): Tag {
  const target = isLoneLine(marker) ? courseOf(marker.changes[0].element) : highlightBox(marker, unit);
  return { status: marker.status, note: noteOf(marker, mayQuote), target, colors: COLORS[marker.status] };
}

export async function drawTag(
  { status, note, target, colors: { strong, pale } }: Tag,
  stencil: Stencil,
  { unit, placer, renderer }: TagTools,
): Promise<JsonObject[]> {
  const [fontSize, height, radius] = [FONT_SIZE * unit, HEIGHT * unit, RADIUS * unit];
  const roomFor = async (text: string): Promise<number> =>
    text ? (await renderer.measureText(text, { fontFamily: TAG_FONT, fontSize })) + 2 * PADDING * unit : 0;
  const [statusWidth, noteWidth] = [await roomFor(status), await roomFor(note)];
  const { box, anchor, ring } = placer.place(target, statusWidth + noteWidth, height);

  const ink = { strokeColor: strong, strokeWidth: unit };
  const records = ring > 0 ? [stencil.line([anchor, centerOf(box)], ink)] : [];
  if (note) records.push(stencil.rectangle(box, radius, { ...ink, backgroundColor: pale }));
  const statusBox = boxAt(box.left, box.top, statusWidth, height);
  records.push(stencil.rectangle(statusBox, radius, { ...ink, backgroundColor: strong }));
  records.push(stencil.text(status, statusBox, fontSize, "#ffffff"));
  if (note) records.push(stencil.text(note, boxAt(statusBox.right, box.top, noteWidth, height), fontSize, strong));
  return records;
}

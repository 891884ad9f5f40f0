/** Cuts a picture from the drawn elements: the whole drawing, an area, or one frame. */

import { quote, RenderError } from "../errors.ts";
import { type Box, boxAt, encloses, grow, heightOf, NOWHERE, overlaps, union, widthOf } from "../geometry/box.ts";
import { invert, type Matrix, translation } from "../geometry/matrix.ts";
import { boundsOf, placementOf } from "../layout/placement.ts";
import { edgeOf, isUncut, type Picture, reachesInto, shownBox, trimText } from "../picture.ts";
import { type FrameElement, isFrame, type SceneElement } from "../read/scene.ts";
import type { DrawnFigure } from "./context.ts";
import type { DrawnElement } from "./elements.ts";
import { toFigure } from "./figures.ts";
import { frameOutline } from "./frames.ts";

export interface View {
  picture: Omit<Picture, "background"> & { figures: DrawnFigure[] };
  /** What the picture was cut from. */
  drawn: readonly DrawnElement[];
  /** Elements that shape the picture and paint nothing: the frame that it shows, or a mask's shapes. */
  unpainted: SceneElement[];
  /** The frame that it shows. */
  frame?: FrameElement;
}

const MAX_FRAMES_LISTED = 20;
/** Makes boxes that only touch count as overlapping. */
const HAIR = 1e-3;

function isMarker(element: SceneElement): boolean {
  return isFrame(element) && element.isMarker;
}

function viewOf(title: string, width: number, height: number, view: Matrix, drawn: readonly DrawnElement[]): View {
  const page = { title, width, height, view };
  const visible = shownBox(page, 1);
  const edge = edgeOf(page);
  const trimmed = (figure: DrawnFigure): DrawnFigure => {
    if (isUncut(page, figure)) return figure;
    const link = figure.link && reachesInto(page, figure) ? figure.link : undefined;
    return { ...figure, link, marks: trimText(figure.marks, [edge, ...figure.clips]) };
  };
  const figures = drawn.flatMap((each) => each.figures).filter(({ box }) => overlaps(box, visible));
  return { picture: { ...page, figures: figures.map(trimmed) }, drawn, unpainted: [] };
}

function canvasOf(drawn: readonly DrawnElement[], padding: number): Box {
  const roots = drawn.filter(({ element }) => !element.frame?.shows.clip && !isMarker(element));
  if (roots.length === 0) return grow(boxAt(0, 0, 0, 0), padding);
  const canvas = grow(
    roots.reduce((box, { bounds }) => union(box, bounds), NOWHERE),
    padding,
  );
  const safe = grow(canvas, HAIR);
  return roots.reduce(
    (box, { overflow }) => (overflow && !encloses(safe, overflow) ? union(box, grow(overflow, padding)) : box),
    canvas,
  );
}

export function areaView(drawn: readonly DrawnElement[], title: string, area: Box): View {
  return viewOf(title, widthOf(area), heightOf(area), translation(-area.left, -area.top), drawn);
}

export function wholeView(drawn: readonly DrawnElement[], title: string, padding: number): View {
  return areaView(drawn, title, canvasOf(drawn, padding));
}

/** Takes off the frame's clip, and gives each figure back the part of its box that this cut off. */
function unclipped(drawn: DrawnElement): DrawnElement {
  const { element, figures } = drawn;
  if (!element.frame) return drawn;
  const outline = frameOutline(element.frame);
  const freed = figures.map((figure) => {
    if (!figure.clips.includes(outline)) return figure;
    const clip = figure.clips.find((each) => each !== outline);
    const { box, clips } = toFigure({ marks: figure.marks, bounds: figure.box, clip }, 1, undefined, undefined);
    return { ...figure, box, clips };
  });
  return { ...drawn, figures: freed };
}

/** A frame shows its children and the loose elements over it. A marker shows all that it marks. */
export function canShow(frame: FrameElement, element: SceneElement): boolean {
  return frame.isMarker || (!isFrame(element) && (element.frame ?? frame) === frame);
}

/** Upright, and cut square at the frame's edge. */
export function frameView(drawn: readonly DrawnElement[], frame: FrameElement): View {
  const area = boundsOf(frame);
  const inside = drawn
    .filter(({ element, bounds }) => canShow(frame, element) && overlaps(grow(bounds, HAIR), area))
    .map((each) => (frame.isMarker ? each : unclipped(each)));
  const view = viewOf(frame.name, frame.width, frame.height, invert(placementOf(frame)), inside);
  return { ...view, unpainted: [frame], frame };
}

export function frameNamed(frames: readonly FrameElement[], nameOrId: string): FrameElement | undefined {
  return frames.find(({ name }) => name === nameOrId) ?? frames.find(({ id }) => id === nameOrId);
}

export function findFrame(frames: readonly FrameElement[], nameOrId: string): FrameElement {
  const frame = frameNamed(frames, nameOrId);
  if (frame) return frame;
  const listed = frames.slice(0, MAX_FRAMES_LISTED).map(({ name, id }) => `${quote(name)} (id ${quote(id)})`);
  if (frames.length > listed.length) listed.push(`and ${frames.length - listed.length} more`);
  const choices = frames.length === 0 ? "It has no frames at all." : `Its frames are ${listed.join(", ")}.`;
  throw new RenderError("unknown-frame", `The drawing has no frame with the name or id ${quote(nameOrId)}. ${choices}`);
}

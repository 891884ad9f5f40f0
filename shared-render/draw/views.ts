/** Chooses what a picture shows: the whole drawing, or one frame. */
import { quote, RenderError } from "../errors.ts";
import {
  type Box,
  boxAt,
  encloses,
  grow,
  heightOf,
  NOWHERE,
  overlaps,
  transformBox,
  union,
  widthOf,
} from "../geometry/box.ts";
import { invert, type Matrix, translation } from "../geometry/matrix.ts";
import type { Figure, Picture } from "../picture.ts";
import { type FrameElement, isFrame } from "../read/scene.ts";
import { boundsOf, placementOf } from "./context.ts";
import type { DrawnElement } from "./elements.ts";
import { frameOutline } from "./frames.ts";

export type View = Omit<Picture, "background">;

const MOST_FRAMES_LISTED = 20;
/** Makes boxes that only touch count as overlapping. */
const HAIR = 1e-3;

function viewOf(title: string, width: number, height: number, view: Matrix, figures: Figure[]): View {
  const visible = transformBox(invert(view), grow(boxAt(0, 0, width, height), 1));
  return { title, width, height, view, figures: figures.filter(({ box }) => overlaps(box, visible)) };
}

function canvasOf(drawn: readonly DrawnElement[], padding: number): Box {
  const roots = drawn.filter(({ element }) => !element.frame);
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

export function wholeView(drawn: readonly DrawnElement[], title: string, padding: number): View {
  const canvas = canvasOf(drawn, padding);
  const figures = drawn.flatMap((each) => each.figures);
  return viewOf(title, widthOf(canvas), heightOf(canvas), translation(-canvas.left, -canvas.top), figures);
}

/** The frame's children and the loose elements over it, upright and cut square at its edge. */
export function frameView(drawn: readonly DrawnElement[], frame: FrameElement): View {
  const area = boundsOf(frame);
  const figures = drawn
    .filter(
      ({ element, bounds }) =>
        !isFrame(element) && (element.frame ?? frame) === frame && overlaps(grow(bounds, HAIR), area),
    )
    .flatMap((each) => each.figures)
    .map((figure) => ({ ...figure, clips: figure.clips.filter((clip) => clip !== frameOutline(frame)) }));
  return viewOf(frame.name, frame.width, frame.height, invert(placementOf(frame)), figures);
}

export function findFrame(frames: readonly FrameElement[], nameOrId: string): FrameElement {
  const frame = frames.find(({ name }) => name === nameOrId) ?? frames.find(({ id }) => id === nameOrId);
  if (frame) return frame;
  const listed = frames.slice(0, MOST_FRAMES_LISTED).map(({ name, id }) => `${quote(name)} (id ${quote(id)})`);
  if (frames.length > listed.length) listed.push(`and ${frames.length - listed.length} more`);
  const choices = frames.length === 0 ? "It has no frames at all." : `Its frames are ${listed.join(", ")}.`;
  throw new RenderError("unknown-frame", `The drawing has no frame with the name or id ${quote(nameOrId)}. ${choices}`);
}

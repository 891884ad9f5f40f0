import { type Color, darken } from "../color.ts";
import { boxAt, transformBox } from "../geometry/box.ts";
import { compose, translation } from "../geometry/matrix.ts";
import { Path } from "../geometry/path.ts";
import { boundsOf, localBox, placementOf } from "../layout/placement.ts";
import type { Paint } from "../picture.ts";
import type { FrameElement } from "../read/scene.ts";
import { HELVETICA } from "../text/families.ts";
import { shortenToWidth } from "../text/shorten.ts";
import { type DrawContext, type Drawing, grey, themed } from "./context.ts";
import { drawTextBlock } from "./text.ts";

const BORDER_WIDTH = 2;
const BORDER_RADIUS = 8;
const MAGIC_LIGHT: Color = { r: 0x7a, g: 0xff, b: 0xd7, a: 1 };
const MAGIC_DARK: Color = { r: 0x1d, g: 0x82, b: 0x64, a: 1 };
const BORDERS: Record<FrameElement["type"], Paint> = {
  frame: themed(grey(0xbb)),
  magicframe: { light: MAGIC_LIGHT, dark: darken(MAGIC_DARK) },
};
const TITLE_PAINT: Paint = { light: grey(0x99), dark: darken(grey(0x7a)) };
const TITLE_STYLE = { family: HELVETICA, fontSize: 14, lineHeight: 1.25, textAlign: "left" } as const;
const TITLE_HEIGHT = TITLE_STYLE.fontSize * TITLE_STYLE.lineHeight;
const TITLE_GAP = 3;

const outlines = new WeakMap<FrameElement, Path>();

/** The same path on every call, so that a frame's children share one clip. */
export function frameOutline(frame: FrameElement): Path {
  const outline =
    outlines.get(frame) ?? new Path().roundedRectangle(localBox(frame), BORDER_RADIUS).transform(placementOf(frame));
  outlines.set(frame, outline);
  return outline;
}

export function drawFrameBorder(frame: FrameElement): Drawing {
  const path = frameOutline(frame);
  if (!frame.shows.border) return { marks: [], bounds: boundsOf(frame) };
  const paint = frame.borderColor ? themed(frame.borderColor) : BORDERS[frame.type];
  return { marks: [{ kind: "stroke", path, width: BORDER_WIDTH, dash: undefined, paint }], bounds: boundsOf(frame) };
}

export function drawFrameTitle(frame: FrameElement, context: DrawContext): Drawing {
  const measure = (text: string): number => context.typesetter.measure(text, TITLE_STYLE.family, TITLE_STYLE.fontSize);
  const text = shortenToWidth(frame.name, { maxWidth: frame.width, measure, ellipsis: "...", minKept: 1 });
  const width = Math.min(measure(text), frame.width);
  const placement = compose(placementOf(frame), translation(0, -TITLE_GAP - TITLE_HEIGHT));
  const paint = frame.nameColor ? themed(frame.nameColor) : TITLE_PAINT;
  const { marks } = drawTextBlock({ ...TITLE_STYLE, text, width }, paint, placement, context);
  return { marks, bounds: transformBox(placement, boxAt(0, 0, width, TITLE_HEIGHT)) };
}

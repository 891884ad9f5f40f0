/** The words of a text that a picture shows. A description must not give away what was cut off or painted over. */
import type { Color } from "../color.ts";
import { type Box, grow, heightOf, overlaps, widthOf } from "../geometry/box.ts";
import { invert, type Point, transformPoint } from "../geometry/matrix.ts";
import type { Picture } from "../picture.ts";
import type { FrameElement } from "../read/scene.ts";
import { type Body, bodyAt, gapTo } from "../survey/body.ts";
import type { Shape, Survey, Writing } from "../survey/index.ts";
import { backdropAt, contrastOf, inkOf, isOpaque } from "../survey/ink.ts";

/** Below this, a text has the colour of what is behind it. */
const FAINTEST_CONTRAST = 1.03;
/** Chinese and Japanese have no spaces, so each of their characters is a word. */
const WORD = /[\u3040-\u9fff]|[^\s\u3040-\u9fff]+/g;

export function pageOf({ width, height, view }: Picture): Body {
  const toScene = invert(view);
  const center = transformPoint(toScene, width / 2, height / 2);
  return bodyAt("rectangle", center, width, height, Math.atan2(toScene[1], toScene[0]));
}

function clipOf({ x, y, width, height, angle }: FrameElement): Body {
  return bodyAt("rectangle", [x + width / 2, y + height / 2], width, height, angle);
}

/** Holds the text even if its size is a program's guess: few letters are wider than an em. */
function reachOf({ element, box }: Writing): Box {
  if (element.isFromEditor || element.sizing !== "given") return box;
  const lines = element.text.split("\n");
  const width = lines.reduce((longest, line) => Math.max(longest, line.length), 0) * element.fontSize;
  const height = lines.length * element.fontSize * element.lineHeight;
  return grow(box, Math.max(0, width - widthOf(box), height - heightOf(box)));
}

function holds(clip: Body, { left, top, right, bottom }: Box): boolean {
  return [left, right].every((x) => gapTo(clip, [x, top]) <= 1 && gapTo(clip, [x, bottom]) <= 1);
}

/** On one line. `around` are the shapes that touch the text's box. */
export function legibleWords(
  text: Writing,
  around: readonly Shape[],
  page: Body,
  canvas: Color | undefined,
  { typesetter }: Survey,
): string {
  const backdrop = canvas && backdropAt(text.center, text, around, canvas);
  if (backdrop && contrastOf(text, backdrop) < FAINTEST_CONTRAST) return "";
  const { frame } = text.owner ?? text.element;
  const frameClip = frame?.shows.clip && clipOf(frame);
  // What has left its frame altogether is not clipped by it.
  const clips = frameClip && overlaps(frameClip.box, text.box) ? [page, frameClip] : [page];
  const covers = around.filter(
    (shape) => shape.order > text.order && (isOpaque(shape) || shape.element.type === "image"),
  );
  const reach = reachOf(text);
  const whole = text.element.text.replace(/\s+/g, " ").trim();
  if (covers.length === 0 && clips.every((clip) => holds(clip, reach))) return whole;

  const shows = (point: Point): boolean =>
    clips.every((clip) => gapTo(clip, point) < 0) && covers.every((cover) => gapTo(cover, point) > 0);
  const words = inkOf(text, typesetter, WORD);
  const hidden = words.map(({ center }) => !shows(center));
  if (!hidden.includes(false)) return "";
  let at = 0;
  return whole.replace(WORD, (word) => (hidden[at++] ? "…" : word)).replace(/…(?: ?…)+/g, "…");
}

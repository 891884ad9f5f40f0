import { isLinear, type SceneElement, type TextElement } from "../read/scene.ts";
import type { Typesetter } from "../text/typesetter.ts";
import { widestWord, wrapText } from "../text/wrap.ts";

export const LABEL_PADDING = 5;
export const STICKY_PADDING = 16;
const STICKY_FOOTER = 20;
/** An arrow's label wraps at this share of the arrow's width, or at this many em if that is more. */
const ARROW_LABEL_SHARE = 0.7;
const ARROW_LABEL_EMS = 11;
const REWRAPPED_SHARE = 0.65;
/** Room around the label of a shape that was given no size. */
const UNSIZED_SHAPE_PADDING = 20;
/** A shape widens to keep a word of up to this many em whole. */
const MAX_WHOLE_WORD_EMS = 16;

export const ALIGNMENT = { left: 0, top: 0, center: 0.5, middle: 0.5, right: 1, bottom: 1 } as const;

/** Sets a text's size from its content, after wrapping it to `maxWidth`. */
function measureInto(text: TextElement, maxWidth: number, typesetter: Typesetter): void {
  const measure = (line: string): number => typesetter.measure(line, text.family, text.fontSize);
  const lines = wrapText(text.text, maxWidth, measure);
  text.text = lines.join("\n");
  text.width = lines.reduce((widest, line) => Math.max(widest, measure(line)), 0);
  text.height = lines.length * text.fontSize * text.lineHeight;
}

/** A copy of an arrow's label on more lines, with its words whole. */
export function rewrapped(label: TextElement, typesetter: Typesetter): TextElement {
  const copy = { ...label };
  const word = widestWord(copy.text, (text) => typesetter.measure(text, label.family, label.fontSize));
  measureInto(copy, Math.max(word, REWRAPPED_SHARE * label.width), typesetter);
  return copy;
}

/** A text with no size is anchored by its alignment: centred text has its middle at `x`. */
export function fitFreeText(text: TextElement, typesetter: Typesetter): void {
  const { width, height } = text;
  measureInto(text, text.sizing === "wrap" ? width : Infinity, typesetter);
  text.x -= (text.width - width) * ALIGNMENT[text.textAlign];
  if (height === 0) text.y -= text.height * ALIGNMENT[text.verticalAlign];
}

/** How many times larger a shape is than the rectangle inside it. */
function roomFactor({ type }: SceneElement): number {
  if (type === "diamond") return 2;
  return type === "ellipse" ? Math.SQRT2 : 1;
}

/** Wraps a label, grows its container about the middle where it must, and places the label. */
export function fitLabel(container: SceneElement, label: TextElement, typesetter: Typesetter): void {
  if (isLinear(container)) {
    measureInto(label, Math.max(ARROW_LABEL_SHARE * container.width, ARROW_LABEL_EMS * label.fontSize), typesetter);
    return;
  }
  const factor = roomFactor(container);
  const isSticky = container.type === "stickynote";
  const footer = isSticky ? STICKY_FOOTER : 0;
  const usualPadding = isSticky ? STICKY_PADDING : LABEL_PADDING;
  const padding = container.width === 0 && container.height === 0 ? UNSIZED_SHAPE_PADDING : usualPadding;
  const word = widestWord(label.text, (text) => typesetter.measure(text, label.family, label.fontSize));
  const room = Math.max(container.width / factor - 2 * padding, Math.min(word, MAX_WHOLE_WORD_EMS * label.fontSize));
  measureInto(label, container.width === 0 ? Infinity : room, typesetter);

  const labelWidth = container.width === 0 ? Math.ceil(label.width) : label.width;
  const width = Math.max(container.width, (labelWidth + 2 * padding) * factor);
  const height = Math.max(container.height, (label.height + 2 * padding + footer) * factor);
  // With a side missing it has no middle, and keeps its corner, as in the editor.
  if (container.width > 0 && container.height > 0) {
    container.x -= (width - container.width) / 2;
    container.y -= (height - container.height) / 2;
  }
  container.width = width;
  container.height = height;

  // The label turns about its own middle, so that middle is carried round the container's.
  const dx = (width / factor - 2 * padding - label.width) * (ALIGNMENT[label.textAlign] - 0.5);
  const dy =
    (height / factor - 2 * padding - footer - label.height) * (ALIGNMENT[label.verticalAlign] - 0.5) - footer / 2;
  const [cos, sin] = [Math.cos(container.angle), Math.sin(container.angle)];
  label.x = container.x + (width - label.width) / 2 + dx * cos - dy * sin;
  label.y = container.y + (height - label.height) / 2 + dx * sin + dy * cos;
}

/** No real font is this much narrower than ours: such a width was a guess, and the text would be unreadable in it. */
const MIN_NARROWING = 0.35;

/** Text in a substitute font keeps to the width that it had in its own. All lines narrow alike. */
export function narrowingOf(
  { text, family, fontSize, width }: Pick<TextElement, "text" | "family" | "fontSize" | "width">,
  typesetter: Typesetter,
): number {
  if (!typesetter.resolve(family).isSubstitute) return 1;
  const widest = text.split("\n").reduce((most, line) => Math.max(most, typesetter.measure(line, family, fontSize)), 0);
  // Whole percentages let texts share their outlines in a PNG.
  return widest > width ? Math.max(Math.floor((100 * width) / widest) / 100, MIN_NARROWING) : 1;
}

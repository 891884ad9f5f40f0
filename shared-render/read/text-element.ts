import type { FontFamily } from "../text/families.ts";
import { clamp, readBase } from "./base-element.ts";
import { type Fields, toNumber } from "./fields.ts";
import { TEXT_ALIGNS, type TextElement, VERTICAL_ALIGNS } from "./scene.ts";

const DEFAULT_FONT_SIZE = 20;
/** Browsers draw no larger. */
const MAX_FONT_SIZE = 10_000;
/** A height that implies a tighter spacing than this was a guess, and would pile the lines on each other. */
const MIN_IMPLIED_LINE_HEIGHT = 0.7;
const MAX_LINE_HEIGHT = 1000;

/** Files from 2020 have `font: "20px Virgil"` in place of two fields. */
function readFont(fields: Fields): { family: FontFamily; fontSize: number } {
  const { font, fontFamily } = fields.raw;
  const [, legacySize, legacyName] = (typeof font === "string" && /^([\d.]{1,20})px (.+)/.exec(font)) || [];
  const family = fields.context.families.find(legacyName ?? fontFamily);
  const fontSize = toNumber(legacySize) || (fields.positive("fontSize") ?? DEFAULT_FONT_SIZE);
  if (fontSize > MAX_FONT_SIZE) fields.warn(`has a font size over ${MAX_FONT_SIZE}; that size is used`);
  return { family, fontSize: Math.min(fontSize, MAX_FONT_SIZE) };
}

export function readText(fields: Fields): TextElement | undefined {
  const { raw } = fields;
  const text = fields.text("text") ?? fields.text("originalText");
  if (!text) return undefined;
  const base = readBase(fields, "text");
  const { family, fontSize } = readFont(fields);
  const impliedSpacing = base.height / text.split("\n").length / fontSize;
  const spacing = impliedSpacing >= MIN_IMPLIED_LINE_HEIGHT ? impliedSpacing : family.lineHeight;
  const labelPosition = fields.number("labelPosition");
  const unsized = base.width > 0 && raw.autoResize === false ? "wrap" : "measure";
  return Object.assign(base, {
    text,
    family,
    fontSize,
    lineHeight: Math.min(fields.positive("lineHeight") ?? spacing, MAX_LINE_HEIGHT),
    textAlign: fields.choice("textAlign", TEXT_ALIGNS) ?? "left",
    verticalAlign: fields.choice("verticalAlign", VERTICAL_ALIGNS) ?? "top",
    labelPosition: labelPosition === undefined ? undefined : clamp(labelPosition, 0, 1),
    isLoose: false,
    sizing: base.width > 0 && base.height > 0 ? "given" : unsized,
    // Every version of the editor has saved one of these, and a seed.
    isFromEditor: typeof raw.seed === "number" && (raw.baseline !== undefined || raw.lineHeight !== undefined),
  } as const);
}

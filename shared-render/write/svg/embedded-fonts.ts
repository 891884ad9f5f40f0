/**
 * The fonts inside an SVG. They have no layout tables: each character maps straight to the outline that shaping gave
 * it. Where one character needs several outlines, as an Arabic letter does, each goes into a font of its own.
 */
import type { ByteWriter } from "../../bytes.ts";
import { mirrorOf } from "../../text/direction.ts";
import type { FontFamily } from "../../text/families.ts";
import { buildSubset, MAX_CHARACTERS, type SubsetGlyph } from "../../text/subset.ts";
import { toWoff2 } from "../../text/woff2.ts";

/** A glyph, with a key that is equal for equal glyphs. */
export interface Slot extends SubsetGlyph {
  key: string | number;
}

export interface EmbeddedFont {
  name: string;
  /** The value of `font-family`. */
  stack: string;
  slots: Map<number, Slot>;
}

export const BLANK_SLOT: Slot = { key: "", parts: [], advance: 0 };
/** Text that needs more fonts than this for one family is drawn as outlines. */
const MAX_FONTS = 128;
/** Browsers split Thai and Lao's vowel AM into a ring and the vowel AA, whatever the font says. */
const SPLIT_VOWELS = new Map([
  [0x0e33, { ring: 0x0e4d, vowel: 0x0e32 }],
  [0x0eb3, { ring: 0x0ecd, vowel: 0x0eb2 }],
]);

/** For a viewer that does not load our fonts. Some systems' own sans-serif is far wider than Arial, and would overrun. */
const STAND_INS = { "sans-serif": "Arial,sans-serif", monospace: "monospace" };

type Need = [codePoint: number, slot: Slot];

/** The entries that make a browser show `slot` for this character, whatever it swaps the character for. */
function needsOf(codePoint: number, slot: Slot, rightToLeft: boolean): Need[] {
  const needs: Need[] = [[codePoint, slot]];
  const mirror = rightToLeft ? mirrorOf(String.fromCodePoint(codePoint))?.codePointAt(0) : undefined;
  if (mirror !== undefined) needs.push([mirror, slot]);
  const split = SPLIT_VOWELS.get(codePoint);
  if (split) needs.push([split.ring, BLANK_SLOT], [split.vowel, slot]);
  return needs;
}

function unicodeRange(codePoints: readonly number[]): string {
  const ranges: [first: number, last: number][] = [];
  for (const codePoint of codePoints) {
    const range = ranges.at(-1);
    if (range && range[1] + 1 === codePoint) range[1] = codePoint;
    else ranges.push([codePoint, codePoint]);
  }
  return ranges
    .map(([first, last]) => `U+${first.toString(16)}${last > first ? `-${last.toString(16)}` : ""}`)
    .join(",");
}

function writeFontFace(out: ByteWriter, { name, slots }: EmbeddedFont): void {
  const entries = [...slots].sort(([a], [b]) => a - b);
  const glyphIds = new Map(entries.map(([codePoint], index) => [codePoint, index + 1]));
  const file = toWoff2(
    buildSubset(
      name,
      entries.map(([, slot]) => slot),
      glyphIds,
    ),
  );
  const range = unicodeRange([...glyphIds.keys()]);
  out
    .text(`@font-face{font-family:${name};src:url(data:font/woff2;base64,`)
    .base64(file)
    // WebKit paints an `<img>` once, before its fonts load. Without `swap` it would hide the text meanwhile.
    .text(`);font-display:swap;unicode-range:${range}}`);
}

export class EmbeddedFonts {
  readonly #suffix: string;
  /** By family name. */
  readonly #fonts = new Map<string, EmbeddedFont[]>();

  constructor(suffix: string) {
    this.#suffix = suffix;
  }

  /** Finds or makes a font in which the character shows as `slot`, staying with `current` if that will do. */
  assign(
    family: FontFamily,
    codePoint: number,
    slot: Slot,
    rightToLeft: boolean,
    current?: EmbeddedFont,
  ): EmbeddedFont | undefined {
    if (!rightToLeft && codePoint < 0x80 && current?.slots.get(codePoint)?.key === slot.key) return current;
    const needs = needsOf(codePoint, slot, rightToLeft);
    const suits = ({ slots }: EmbeddedFont): boolean =>
      needs.every(([wanted, { key }]) =>
        slots.has(wanted) ? slots.get(wanted)?.key === key : slots.size < MAX_CHARACTERS,
      );
    const font = current && suits(current) ? current : (this.#fonts.get(family.name)?.find(suits) ?? this.#add(family));
    for (const need of needs) font?.slots.set(...need);
    return font;
  }

  #add(family: FontFamily): EmbeddedFont | undefined {
    const fonts = this.#fonts.get(family.name) ?? [];
    if (fonts.length === MAX_FONTS) return undefined;
    const name = `${family.name.replaceAll(" ", "")}-${this.#suffix}${fonts.length}`;
    const font: EmbeddedFont = { name, stack: `${name},${STAND_INS[family.generic]}`, slots: new Map() };
    this.#fonts.set(family.name, [...fonts, font]);
    return font;
  }

  get isEmpty(): boolean {
    return this.#fonts.size === 0;
  }

  writeStyle(out: ByteWriter): void {
    for (const font of [...this.#fonts.values()].flat()) writeFontFace(out, font);
    if (this.isEmpty) return;
    // Hinting would round each advance to whole pixels, and lines would drift. CairoSVG smears text that has this
    // property, and it skips `@supports`.
    out.text(`@supports (fill:red){[font-family*=${this.#suffix}]{text-rendering:geometricPrecision}}`);
  }
}

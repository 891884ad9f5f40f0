/** Decides which font draws each character. Shards are chosen from the manifest alone, so that only those are loaded. */

import { decodeCoverage, type FontManifest, isCovered, type ShardEntry } from "../font-manifest.ts";
import { EMOJI_TYPEFACE, type FontFamily } from "./families.ts";
import type { SuppliedFace } from "./supplied/face.ts";

/** A stretch of text and its font; none has the characters of a span without one. */
export interface FontSpan {
  text: string;
  font: ShardEntry | SuppliedFace | undefined;
}

const PRINTABLE_ASCII = /^[ -~]*$/;
const DRAWN_AS_EMOJI =
  /^(?:\p{Emoji_Presentation}(?!\ufe0e)|\p{Emoji}(?:\ufe0f|\u20e3|\p{Emoji_Modifier}|\u200d\p{Emoji}))/u;
const INVISIBLE = /\p{Default_Ignorable_Code_Point}/gu;
/** Only these can share a grapheme with a neighbour. */
const JOINS_NEIGHBOUR = /[\p{M}\p{Emoji_Modifier}\p{Regional_Indicator}\p{Cf}\u1100-\u11ff\u0e33\uff9e\uff9f]/u;
/** Segmenting takes quadratic time in some engines, so long text is cut up first. */
const SEGMENTER_CHUNK = 512;

let segmenter: Intl.Segmenter | undefined;
const coverages = new WeakMap<ShardEntry, number[]>();

export function graphemesOf(text: string): string[] {
  if (!JOINS_NEIGHBOUR.test(text)) return [...text];
  segmenter ??= new Intl.Segmenter("en");
  const graphemes: string[] = [];
  for (let start = 0; start < text.length; start += SEGMENTER_CHUNK) {
    const unfinished = (graphemes.at(-1)?.length ?? 0) < SEGMENTER_CHUNK ? (graphemes.pop() ?? "") : "";
    const chunk = unfinished + text.slice(start, start + SEGMENTER_CHUNK);
    for (const { segment } of segmenter.segment(chunk)) graphemes.push(segment);
  }
  return graphemes;
}

export function isShard(font: ShardEntry | SuppliedFace): font is ShardEntry {
  return "coverage" in font;
}

/** A canvas shapes each word by itself, so nothing kerns across a space. */
export function wordByWord({ text, font }: FontSpan): FontSpan[] {
  return (text.match(/[^ ]+| +/g) ?? []).map((word) => ({ text: word, font }));
}

function covers(shard: ShardEntry, codePoints: readonly number[]): boolean {
  const edges = coverages.get(shard) ?? decodeCoverage(shard.coverage);
  coverages.set(shard, edges);
  return codePoints.every((codePoint) => isCovered(edges, codePoint));
}

function codePointsOf(text: string): number[] {
  return Array.from(text, (character) => character.codePointAt(0) ?? 0);
}

export class FontFallback {
  readonly #manifest: FontManifest;
  readonly family: FontFamily;
  readonly #supplied: SuppliedFace | undefined;
  readonly #known = new Map<string, FontSpan[]>();

  constructor(manifest: FontManifest, family: FontFamily, supplied?: SuppliedFace) {
    this.#manifest = manifest;
    this.family = family;
    this.#supplied = supplied;
  }

  /** The font build puts first the shard that holds all of ASCII. */
  get primary(): ShardEntry {
    return this.#manifest.typefaces[this.family.typefaces[0]][0];
  }

  spans(text: string): FontSpan[] {
    if (!this.#supplied && PRINTABLE_ASCII.test(text)) return [{ text, font: this.primary }];
    const spans: FontSpan[] = [];
    for (const grapheme of graphemesOf(text)) {
      const pieces = this.#known.get(grapheme) ?? this.#choose(grapheme);
      this.#known.set(grapheme, pieces);
      for (const piece of pieces) {
        const last = spans.at(-1);
        if (last && last.font === piece.font) last.text += piece.text;
        else spans.push({ ...piece });
      }
    }
    return spans;
  }

  #find(typefaces: readonly string[], codePoints: readonly number[]): ShardEntry | undefined {
    for (const typeface of typefaces) {
      const shard = this.#manifest.typefaces[typeface].find((each) => covers(each, codePoints));
      if (shard) return shard;
    }
    return undefined;
  }

  /** One font draws a whole grapheme if any can; otherwise its parts go their own ways. */
  #choose(grapheme: string): FontSpan[] {
    const visible = grapheme.replace(INVISIBLE, "");
    const codePoints = codePointsOf(visible);
    const composed = codePoints.length > 1 ? codePointsOf(visible.normalize()) : codePoints;
    const font =
      (DRAWN_AS_EMOJI.test(grapheme) ? this.#find([EMOJI_TYPEFACE], codePoints.slice(0, 1)) : undefined) ??
      (this.#supplied?.covers(composed) ? this.#supplied : this.#find(this.family.typefaces, composed));
    if (font || codePoints.length === 1) return [{ text: grapheme, font }];
    return [...grapheme].flatMap((character) => this.#choose(character));
  }
}

import { graphemesOf } from "./font-fallback.ts";

type Measure = (text: string) => number;

/** Scripts that break between any two characters, and emoji. */
const BREAKS_ANYWHERE =
  /^[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}\u3000-\u303f\u30fc\uff00-\uffef]/u;
const NEVER_STARTS_LINE = /^[\p{Pe}\p{Pf}.,:;!?…、。，．：；！？・ー]/u;
const NEVER_ENDS_LINE = /^[\p{Ps}\p{Pi}]/u;
const SPACE = /^[^\S\u00a0]/;

function canBreakBetween(before: string, after: string): boolean {
  if (SPACE.test(after)) return false;
  if (SPACE.test(before) || before === "-") return true;
  if (NEVER_STARTS_LINE.test(after) || NEVER_ENDS_LINE.test(before)) return false;
  return BREAKS_ANYWHERE.test(before) || BREAKS_ANYWHERE.test(after);
}

/** Pieces that stay together, each with the spaces that follow it. */
export function wordsOf(line: string): string[] {
  const words: string[] = [];
  graphemesOf(line).forEach((grapheme, index, graphemes) => {
    if (index === 0 || canBreakBetween(graphemes[index - 1], grapheme)) words.push(grapheme);
    else words[words.length - 1] += grapheme;
  });
  return words;
}

function wrapLine(line: string, maxWidth: number, measure: Measure): string[] {
  if (measure(line) <= maxWidth) return [line];
  const lines = [""];
  let width = 0;
  const place = (piece: string, startsLine: boolean): void => {
    if (lines[lines.length - 1] !== "" && (startsLine || width + measure(piece.trimEnd()) > maxWidth)) {
      lines.push("");
      width = 0;
    }
    lines[lines.length - 1] += piece;
    width += measure(piece);
  };
  for (const word of wordsOf(line)) {
    const isTooLong = measure(word.trimEnd()) > maxWidth;
    for (const [index, piece] of (isTooLong ? graphemesOf(word) : [word]).entries())
      place(piece, isTooLong && index === 0);
  }
  return lines.map((each) => each.trimEnd());
}

/** Breaks text into lines no wider than `maxWidth`. A word that fits on no line is cut. */
export function wrapText(text: string, maxWidth: number, measure: Measure): string[] {
  return text.split("\n").flatMap((line) => wrapLine(line, maxWidth, measure));
}

/** The width of the widest piece that `wrapText` would rather not cut. */
export function widestWord(text: string, measure: Measure): number {
  return wordsOf(text.replaceAll("\n", " ")).reduce((widest, word) => Math.max(widest, measure(word.trimEnd())), 0);
}

/** A word that was cut in two, because it is wider than the room for its text. */
import { type Fault, px, quoted } from "../fault.ts";
import type { Inspection } from "../inspection.ts";

/** Of scripts that are written with spaces. A line may end after a hyphen, or anywhere in Chinese. */
const LETTER = /^[\p{sc=Latin}\p{sc=Cyrillic}\p{sc=Greek}\d_]$/u;

/** Wrapping adds line breaks and may drop spaces, so the two texts are walked side by side. */
function firstCut(wrapped: string, original: string): number | undefined {
  let at = 0;
  for (let index = 0; index < wrapped.length; index++) {
    const isBreak = wrapped[index] === "\n";
    if (isBreak && LETTER.test(original.charAt(at - 1)) && LETTER.test(original.charAt(at))) return at;
    if (/\s/.test(wrapped[index])) continue;
    while (/\s/.test(original.charAt(at))) at++;
    if (original[at++] !== wrapped[index]) return undefined;
  }
  return undefined;
}

export function* wordBroken(inspection: Inspection): Generator<Fault> {
  for (const { writing, lines, box } of inspection.inked) {
    const { text, record, family, fontSize } = writing.element;
    const original = record.originalText ?? record.text;
    if (lines.length < 2 || typeof original !== "string") continue;
    const cut = firstCut(text, original);
    if (cut === undefined) continue;
    const word = `${original.slice(0, cut).split(/\s/).at(-1)}${original.slice(cut, text.length).split(/\s/, 1)[0]}`;
    const needed = inspection.typesetter.measure(word, family, fontSize);
    yield {
      severity: "warning",
      message: `The word ${quoted(word)} is cut in two: it needs ${px(needed)}, and has about ${Math.round(2 * writing.halfWidth)}. Make more room, or use a smaller font.`,
      elements: inspection.idsOf(writing),
      box,
    };
  }
}

import bidiFactory from "bidi-js";

/** A stretch of a line that runs one way. Odd levels run from right to left. */
export interface DirectedText {
  text: string;
  level: number;
}

const RIGHT_TO_LEFT =
  /[\u0590-\u08ff\u200f\u202b\u202e\u2067\ufb1d-\ufdff\ufe70-\ufefc\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u;
const ASTRAL = /[\u{10000}-\u{10ffff}]/gu;

let bidi: ReturnType<typeof bidiFactory> | undefined;

function loadBidi(): ReturnType<typeof bidiFactory> {
  bidi ??= bidiFactory();
  return bidi;
}

/** As in the editor, a text's first letter sets the direction of all its lines. */
export function startsRightToLeft(text: string): boolean {
  return RIGHT_TO_LEFT.test(text) && RIGHT_TO_LEFT.test(/\p{L}/u.exec(text)?.[0] ?? "");
}

/** The library reads UTF-16 units, so each astral character is stood in for by two units of its class. */
function withoutAstrals(line: string): string {
  return line.replace(ASTRAL, (character) => {
    if (RIGHT_TO_LEFT.test(character)) return "\u05d0\u05d0";
    return /\p{L}/u.test(character) ? "aa" : "**";
  });
}

/** Splits a line by the Unicode bidirectional algorithm, in reading order. */
export function splitByDirection(line: string, rightToLeft: boolean): DirectedText[] {
  if (!rightToLeft && !RIGHT_TO_LEFT.test(line)) return [{ text: line, level: 0 }];
  const { levels } = loadBidi().getEmbeddingLevels(withoutAstrals(line), rightToLeft ? "rtl" : "ltr");
  const parts: DirectedText[] = [];
  for (let start = 0, end = 1; start < line.length; end++) {
    if (levels[end] === levels[start]) continue;
    parts.push({ text: line.slice(start, end), level: levels[start] });
    start = end;
  }
  return parts;
}

/** Orders the parts of a line from left to right (rule L2 of the algorithm). */
export function inVisualOrder<Part extends DirectedText>(parts: readonly Part[], level: number = 0): Part[] {
  const groups: Part[][] = [];
  for (const part of parts) {
    const last = groups.at(-1);
    if (last && last[0].level > level && part.level > level) last.push(part);
    else groups.push([part]);
  }
  if (level % 2 === 1) groups.reverse();
  return groups.flatMap((group) => (group[0].level > level ? inVisualOrder(group, level + 1) : group));
}

/** The character that a viewer shows in place of this one in right-to-left text, such as `)` for `(`. */
export function mirrorOf(character: string): string | undefined {
  return loadBidi().getMirroredCharacter(character) ?? undefined;
}

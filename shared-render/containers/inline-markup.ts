/** Takes the markup out of a note's running text. */
import { FIRST_FORMULA, type NoteInset } from "./inset.ts";
import { shownText } from "./text-edits.ts";

const BLOCK_ID = /(?:^| )\^([\w-]+)$/;
/** Code and escaped signs, which hold no formula; a displayed formula; or one in the line, which no price is. */
const MATH = /`[^`\n]+`|\\[$`\\]|\$\$([^$][\s\S]*?)\$\$|\$(?!\s)((?:\\.|[^$`\\\n])+)(?<!\s)\$(?!\d)/g;
const MARKUP = new RegExp(
  [
    /(?<ticks>`{1,3})(?<code>[^`].{0,2000}?)\k<ticks>/,
    /\\(?<sign>[^a-zA-Z\d\s])/,
    /(?<delimiter>\*+|_+|==|~~)/,
    /<(?<address>(?:https?|mailto):[^\s<>]+)>/,
    /(?<lineBreak><br ?\/?>)|<\/?[a-z][^<>]*>/,
    /&(?<entity>amp|lt|gt|quot|nbsp|[mn]dash|hellip|copy|#\d{2,4});/,
    /\[\^(?<footnote>[^\s[\]]+)\]/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "g",
);
const ENTITIES: Record<string, string> = {
  amp: "&",
  lt: "<",
  gt: ">",
  quot: '"',
  nbsp: "\u00a0",
  mdash: "—",
  ndash: "–",
  hellip: "…",
  copy: "©",
};
/** Emphasis that opens on one line of a paragraph and closes on a later one. */
const SPANNING_EMPHASIS =
  /(?<![\w*\\])(\*{1,3}|_{1,2}|~~|==)(?=[^\s*_])((?:(?!\1)[^\n`])*(?:\n(?![\s*+|#-])(?:(?!\1)[^\n`])*){1,20})(?<=\S)\1(?!\w)/g;
const UNSHOWN_ELEMENT = /^<(style|script)\b[\s\S]*?(?:<\/\1>|$(?![\s\S]))/gim;
/** The size of an embed, as in `![[photo.png|300]]`. */
const EMBED_SIZE = /(?<=!\[\[[^[\]|\n]{1,200})\|\d+(?:x\d+)?(?=\]\])/g;
const LETTER = /[\p{L}\p{N}]/u;

/** Signs of emphasis count only in pairs: one before a word and one after. */
function withoutMarkup(text: string): string {
  const pieces: string[] = [];
  /** For each sign, the pieces that wait for their partner. */
  const opened: Record<string, number[]> = { "*": [], _: [], "=": [], "~": [] };
  const addDelimiter = (run: string, before: string = " ", after: string = " "): void => {
    const [waiting, isUnderscore] = [opened[run[0]], run[0] === "_"];
    const closes = /\S/.test(before) && !(isUnderscore && LETTER.test(after));
    const opens = /\S/.test(after) && !(isUnderscore && LETTER.test(before));
    let left = run.length;
    while (closes && left > 0 && waiting.length > 0) {
      const at = waiting[waiting.length - 1];
      const paired = Math.min(left, pieces[at].length);
      left -= paired;
      pieces[at] = pieces[at].slice(paired);
      if (pieces[at] === "") waiting.pop();
    }
    if (opens && left > 0) waiting.push(pieces.length);
    pieces.push(run.slice(0, left));
  };
  let end = 0;
  for (const { 0: whole, index, groups = {} } of text.matchAll(MARKUP)) {
    const { code, sign, delimiter, address, lineBreak, entity, footnote } = groups;
    pieces.push(text.slice(end, index));
    end = index + whole.length;
    if (delimiter) addDelimiter(delimiter, text[index - 1], text[end]);
    else if (footnote) pieces.push(`[${footnote}]`);
    else if (entity) pieces.push(ENTITIES[entity] ?? String.fromCharCode(Number(entity.slice(1))));
    else pieces.push(code ?? sign ?? address ?? (lineBreak ? "\n" : ""));
  }
  return pieces.join("") + text.slice(end);
}

/** For prose that has not been split into lines yet. */
export function withoutSpanningMarkup(markdown: string): string {
  return markdown.replace(UNSHOWN_ELEMENT, "").replace(EMBED_SIZE, "").replace(SPANNING_EMPHASIS, "$2");
}

export function plain(markdown: string): string {
  return withoutMarkup(shownText(markdown.trim().replace(BLOCK_ID, ""))).trim();
}

/** Adds each formula to `formulas`, and leaves its mark in its place. */
export function takeFormulas(markdown: string, formulas: NoteInset["formulas"]): string {
  return markdown.replace(MATH, (whole, displayed?: string, inline?: string) => {
    // The lines of a formula in a quotation are quoted too.
    const tex = (displayed ?? inline)?.replace(/\n(?:> ?)+/g, "\n").trim();
    if (tex === undefined) return whole;
    return tex && String.fromCodePoint(FIRST_FORMULA + formulas.push({ tex, isInline: !displayed }) - 1);
  });
}

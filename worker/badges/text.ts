import type { Style } from "./styles.ts";

/** In UTF-16 units, which also bounds a pile of combining marks. */
export const MAX_TEXT_LENGTH = 120;

/** Control characters, and the overrides that would turn the rest of a title around. */
const UNPRINTABLE = /[\p{Cc}\u202a-\u202e\u2066-\u2069\ufffe\uffff]/gu;

function cutShort(text: string): string {
  const last = new Intl.Segmenter().segment(text.slice(0, 2 * MAX_TEXT_LENGTH)).containing(MAX_TEXT_LENGTH - 1);
  return `${text.slice(0, last?.index).trimEnd()}…`;
}

/** A user's text as one line that fits a badge. */
export function fitText(text: string, name: string, warnings: string[]): string {
  const spaced = text.toWellFormed().replace(/[\t-\r\u2028\u2029]+/g, " ");
  const printable = spaced.replace(UNPRINTABLE, "");
  if (printable !== spaced) warnings.push(`Control characters are left out of the ${name}.`);
  const line = printable.trim();
  if (line.length <= MAX_TEXT_LENGTH) return line;
  warnings.push(`The ${name} is cut to ${MAX_TEXT_LENGTH} characters.`);
  return cutShort(line);
}

export function lettered(text: string, half: "label" | "message", { letters }: Style): string {
  if (letters === "capitals") return text.toUpperCase();
  return letters === "initial" && half === "label" ? text.replace(/^./u, (first) => first.toUpperCase()) : text;
}

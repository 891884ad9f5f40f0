/** Brings the text elements of an Obsidian drawing up to date with their Markdown. */
import { quote } from "../errors.ts";
import type { JsonObject } from "./document.ts";

const WIKI_LINK = /!?\[\[([^[\]|\n]*)(?:\|([^[\]\n]*))?\]\]/g;
const MARKDOWN_LINK = /!?\[([^[\]\n]*)\]\(((?:[^()[\]\n]|\([^()[\]\n]*\))*)\)/g;

/** A link shows as its alias or label, without brackets. */
export function shownText(raw: string): string {
  return raw
    .replace(WIKI_LINK, (_, target: string, alias?: string) => alias || target)
    .replace(MARKDOWN_LINK, (_, label: string, url: string) => label || url);
}

/** Editors trim lines and recompose accents; neither is an edit of the text. */
function comparable(text: unknown): string | undefined {
  if (typeof text !== "string") return undefined;
  // Normalising takes time by the square of a run of accents.
  return (/\p{M}{32}/u.test(text) ? text : text.normalize())
    .trim()
    .split("\n")
    .map((line) => line.trimEnd())
    .join("\n");
}

/** Says whether that changed the text, which is then left to be measured again. */
export function showText(element: JsonObject, shown: string): boolean {
  if (comparable(shown) === comparable(element.originalText ?? element.text)) return false;
  Object.assign(element, { text: shown, originalText: shown });
  delete element.height;
  delete element.baseline;
  if (element.autoResize !== false || element.containerId) delete element.width;
  return true;
}

export function unquotedWarning(raw: string): string {
  return `The text ${quote(raw)} embeds another note; its name is shown.`;
}

export function editText(element: JsonObject, raw: string, warnings: string[]): void {
  if (comparable(raw) === comparable(element.rawText)) return;
  const isChanged = showText(element, shownText(raw));
  const quotes = raw.includes("![[");
  if (isChanged || quotes || "rawText" in element) element.rawText = raw;
  if (isChanged && quotes) warnings.push(unquotedWarning(raw));
}

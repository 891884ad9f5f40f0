/** Applies the Markdown sections that the Obsidian plugin keeps above a drawing. They win over its JSON. */
import { quote } from "../errors.ts";
import { isObject, type JsonObject, type SceneDocument } from "./document.ts";
import { applyEmbeddedFiles } from "./embedded-files.ts";
import { readExportSettings } from "./front-matter.ts";

const HEADING = /^#{1,2} (text elements|element links|embedded files|drawing)[ \t]*$/gim;
/** A text entry ends in a block reference to its element. */
const BLOCK_REFERENCE = /[ \n]\^(\S+)[ \t]*$/gm;
const PLUGIN_ID_LENGTH = 8;
const KEYED_LINE = /^([\w-]+):[ \t]+(\S.*)$/gm;
const WIKI_LINK = /!?\[\[([^[\]|\n]*)(?:\|([^[\]\n]*))?\]\]/g;
const MARKDOWN_LINK = /!?\[([^[\]\n]*)\]\(([^()[\]\n]*)\)/g;

/** By lower-case heading. The notes above may use the same headings, so the last of each counts. */
function sectionsOf(markdown: string): Map<string, string> {
  const sections = new Map<string, string>();
  let open: RegExpExecArray | undefined;
  const close = (end: number): void => {
    if (open) sections.set(open[1].toLowerCase(), markdown.slice(open.index + open[0].length + 1, end));
  };
  for (const heading of markdown.matchAll(HEADING)) {
    close(heading.index);
    open = heading;
  }
  close(markdown.length);
  return sections;
}

/** A link shows as its alias or label, without brackets. */
export function shownText(raw: string): string {
  return raw
    .replace(WIKI_LINK, (_, target: string, alias?: string) => alias || target)
    .replace(MARKDOWN_LINK, (_, label: string, url: string) => label || url);
}

function linkTarget(raw: string): string {
  return /^\[[^[\]\n]*\]\(([^\n]*)\)$/.exec(raw.trim())?.[1] ?? raw.trim();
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

function setText(element: JsonObject, raw: string, warnings: string[]): void {
  if (comparable(raw) === comparable(element.rawText)) return;
  const shown = shownText(raw);
  if (comparable(shown) === comparable(element.originalText ?? element.text)) return;
  if (raw.includes("![[")) warnings.push(`The text ${quote(raw)} embeds another note; its name is shown.`);
  Object.assign(element, { text: shown, originalText: shown, rawText: raw });
  delete element.height;
  delete element.baseline;
  if (element.autoResize !== false || element.containerId) delete element.width;
}

function applyTexts(section: string, byId: Map<unknown, JsonObject>, warnings: string[]): void {
  let start = 0;
  for (const { 0: reference, 1: id, index } of section.matchAll(BLOCK_REFERENCE)) {
    const element = byId.get(id);
    if (!element && id.length !== PLUGIN_ID_LENGTH) continue;
    const raw = section.slice(start, index).replace(/^\n+/, "");
    start = index + reference.length;
    if (element?.type === "text") setText(element, raw, warnings);
    else if (element) element.link = linkTarget(raw);
  }
}

/** Changes `document`, which was just parsed and has no other owner. */
export function applyObsidianSections(document: SceneDocument, markdown: string): SceneDocument {
  const sections = sectionsOf(markdown);
  const byId = new Map(document.elements.filter(isObject).map((element) => [element.id, element]));
  applyTexts(sections.get("text elements") ?? "", byId, document.warnings);
  for (const [, id, link] of (sections.get("element links") ?? "").matchAll(KEYED_LINE)) {
    const element = byId.get(id);
    if (element) element.link = linkTarget(link);
  }
  applyEmbeddedFiles(sections.get("embedded files") ?? "", document);
  return { ...document, container: "obsidian", exportSettings: readExportSettings(markdown, document.warnings) };
}

/** Applies the Markdown sections that the Obsidian plugin keeps above a drawing. They win over its JSON. */
import { isObject, type JsonObject, type SceneDocument } from "./document.ts";
import { applyEmbeddedFiles } from "./embedded-files.ts";
import { readExportSettings } from "./front-matter.ts";
import { editText } from "./text-edits.ts";

const HEADING = /^#{1,2} (text elements|element links|embedded files|drawing)[ \t]*$/gim;
/** A text entry ends in a block reference to its element. */
const BLOCK_REFERENCE = /[ \n]\^(\S+)[ \t]*$/gm;
const PLUGIN_ID_LENGTH = 8;
const KEYED_LINE = /^([\w-]+):[ \t]+(\S.*)$/gm;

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

function linkTarget(raw: string): string {
  return /^\[[^[\]\n]*\]\(([^\n]*)\)$/.exec(raw.trim())?.[1] ?? raw.trim();
}

function applyTexts(section: string, byId: Map<unknown, JsonObject>, warnings: string[]): void {
  let start = 0;
  for (const { 0: reference, 1: id, index } of section.matchAll(BLOCK_REFERENCE)) {
    const element = byId.get(id);
    if (!element && id.length !== PLUGIN_ID_LENGTH) continue;
    const raw = section.slice(start, index).replace(/^\n+/, "");
    start = index + reference.length;
    if (element?.type === "text") editText(element, raw, warnings);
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
  applyEmbeddedFiles(sections.get("embedded files") ?? "", markdown, document);
  return { ...document, container: "obsidian", exportSettings: readExportSettings(markdown, document.warnings) };
}

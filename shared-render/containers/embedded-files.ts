/** Reads an Obsidian drawing's "Embedded Files" section, which says what each image element shows. */
import { type Color, parseColor, TRANSPARENT } from "../color.ts";
import { quote } from "../errors.ts";
import { isLive, isObject, type JsonObject, type LinkedFile, type NoteStyle, type SceneDocument } from "./document.ts";
import { type CardInset, fileHolding, formula } from "./inset.ts";
import { readNote } from "./note.ts";

/** A formula may take several lines, but does not run into the next entry. */
const ENTRY = /^([\w-]+):[ \t]+(?:\$\$((?:(?!\n[\w-]+:[ \t]+(?:\$\$|\[\[))[\s\S]){0,20000}?)\$\$[ \t]*$|(\S.*))/gm;
const VAULT_LINK = /^!?\[\[([^|#\]]+)(?:#([^|\]]*))?(?:\|([^\]]*))?\]\](.*)/;
const URL_LINK = /^(?:https?|file):\/\/\S+/;
const STORED_NOTE_MARK = /^<!-- (\/?)excalidraw-markdown-image:([\w-]+) -->[ \t]*$/gm;
/** They are parsed with the file, before any limit on drawing applies. */
const MAX_STORED_CHARACTERS = 100_000;
const NOTE_WIDTHS = { least: 50, most: 9999 };

/** The Markdown that the drawing's own file holds for its images, by file id. */
function storedNotesIn(markdown: string): Map<string, string> {
  const notes = new Map<string, string>();
  let open: RegExpExecArray | undefined;
  for (const mark of markdown.matchAll(STORED_NOTE_MARK)) {
    const [, closes, fileId] = mark;
    if (closes && open?.[2] === fileId) notes.set(fileId, markdown.slice(open.index + open[0].length, mark.index));
    open = closes ? undefined : mark;
  }
  return notes;
}

function objectAt(record: JsonObject, ...path: string[]): JsonObject {
  return path.reduce((outer, key) => (isObject(outer[key]) ? outer[key] : {}), record);
}

function noteStyleOf(element: JsonObject): NoteStyle {
  const render = objectAt(element, "customData", "markdownImage", "render");
  const border = objectAt(render, "border");
  const [font, color, borderColor] = [render.fontFamily, render.fontColor, border.enabled && border.color].map(
    (name) => (typeof name === "string" ? name : undefined),
  );
  const [given, boxWidth, boxHeight] = [render.width, element.width, element.height].map((side) =>
    typeof side === "number" ? side : 0,
  );
  const width = Math.min(Math.max(given || boxWidth, NOTE_WIDTHS.least), NOTE_WIDTHS.most);
  const minHeight = boxWidth > 0 && !element.crop ? (width * boxHeight) / boxWidth : undefined;
  return { width, minHeight, font, color, borderColor };
}

function colorMapOf(json: string, target: string, warnings: string[]): LinkedFile["colors"] {
  if (!json.startsWith("{")) return undefined;
  const colors = new Map<string, Color>();
  try {
    for (const [old, name] of Object.entries<string>(JSON.parse(json.toLowerCase()))) {
      const color = name === "none" ? TRANSPARENT : parseColor(name);
      if (color) colors.set(old, color);
      else if (name !== old)
        warnings.push(`The colour map of ${quote(target)} names ${quote(name)}, which is no colour.`);
    }
  } catch {
    warnings.push(`The colour map of ${quote(target)} cannot be read, and is ignored.`);
  }
  return colors;
}

function pdfCard(target: string, section: string = ""): CardInset {
  const page = /(?:^|&)page=(\d+)/.exec(section)?.[1] ?? "1";
  return {
    kind: "card",
    name: target,
    blocks: [{ text: target.slice(target.lastIndexOf("/") + 1), heading: 3 }, { text: `PDF, page ${page}` }],
    warning: `Page ${page} of ${quote(target)} is shown as a card, because PDF pages are drawn only inside Obsidian.`,
  };
}

/** Changes `document`. An entry that no element shows is passed over, since looking for its file would be wasted. */
export function applyEmbeddedFiles(
  section: string,
  markdown: string,
  { elements, files, linkedFiles, warnings }: SceneDocument,
): void {
  const wanted = new Map(elements.filter(isLive).map((element) => [element.fileId, element]));
  let room = MAX_STORED_CHARACTERS;
  for (const [fileId, note] of storedNotesIn(markdown)) {
    const element = wanted.get(fileId);
    if (!element || fileId in files || objectAt(element, "customData", "markdownImage").source === "external") continue;
    room -= note.length;
    if (room < 0) {
      warnings.push(`Stored Markdown is shown only up to ${MAX_STORED_CHARACTERS} characters in all.`);
      break;
    }
    files[fileId] = fileHolding(readNote(note, { target: fileId, style: noteStyleOf(element) }));
  }
  for (const [, fileId, tex, source = ""] of section.matchAll(ENTRY)) {
    const element = wanted.get(fileId);
    if (!element || fileId in files) continue;
    wanted.delete(fileId);
    const [, path, part, alias, rest = ""] = VAULT_LINK.exec(source) ?? [];
    const target = path?.trim() ?? URL_LINK.exec(source)?.[0];
    if (tex !== undefined) files[fileId] = fileHolding(formula(tex));
    else if (path && /\.pdf$/i.test(target)) files[fileId] = fileHolding(pdfCard(target, part));
    else if (target) {
      const style = objectAt(element, "customData").markdownImage ? noteStyleOf(element) : undefined;
      const colors = colorMapOf(rest.trim(), target, warnings);
      linkedFiles.push({ fileId, target, section: part, alias, colors, style });
    }
  }
}

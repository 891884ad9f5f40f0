/** Finds a drawing in the code fences of a Markdown file. */
import { RenderError } from "../errors.ts";
import type { Limits } from "../limits.ts";
import type { SceneDocument } from "./document.ts";
import { parseJson, positionIn, startsAsJson } from "./json.ts";
import { decompressLzString } from "./lz-string.ts";
import { applyObsidianSections } from "./obsidian.ts";
import { documentFromJson } from "./scene-json.ts";

interface Fence {
  language: string;
  /** Where its opening line starts. */
  start: number;
  body: string;
}

/** A fence may stand in a quotation, or open on the bullet of a list, as every block of a Logseq page does. */
const FENCE_LINE = /^[ \t>]*(?:(?:[-*+]|\d{1,9}[.)])[ \t][ \t>]*){0,8}(```+|~~~+)(.*)$/gm;
const QUOTATION_MARKS = /^[ \t>]*>/gm;
const COMPRESSED = "compressed-json";
const DRAWING_HEADING = /(?:^|\n)#+ Drawing\s*$/;
const SCENE_LIKE = /["'\u201c](?:type|elements)["'\u201d]/;
/** Each try may throw, which is slow. */
const MAX_FENCES_TRIED = 100;

export function hasFence(text: string): boolean {
  return text.search(FENCE_LINE) >= 0;
}

function* fencesIn(text: string): Generator<Fence> {
  let open: RegExpExecArray | undefined;
  const fence = ({ 0: line, 1: marker, 2: info, index }: RegExpExecArray, end: number): Fence => {
    const body = text.slice(index + line.length + 1, end);
    const isQuoted = line.slice(0, line.indexOf(marker)).includes(">");
    return {
      language: info.trim().toLowerCase(),
      start: index,
      body: isQuoted ? body.replace(QUOTATION_MARKS, "") : body,
    };
  };
  for (const line of text.matchAll(FENCE_LINE)) {
    // A fence that names a language is taken as new, since a note or a text element may have left one open.
    const opensAnother = line[2].trim() !== "";
    if (open && !opensAnother && !line[1].startsWith(open[1])) continue;
    if (open) yield fence(open, line.index);
    open = open && !opensAnother ? undefined : line;
  }
  if (open) yield fence(open, text.length);
}

function isObsidianDrawing(text: string, { language, start }: Fence): boolean {
  if (language === COMPRESSED) return true;
  return language === "json" && DRAWING_HEADING.test(text.slice(Math.max(0, start - 40), start));
}

/** Tells the plugin's drawings from notes, which may quote a scene in a fence too. */
export function holdsObsidianDrawing(source: string): boolean {
  const text = source.replace(/\r\n?/g, "\n");
  for (const fence of fencesIn(text)) if (isObsidianDrawing(text, fence)) return true;
  return false;
}

function readFence(text: string, { language, start, body }: Fence, limits: Limits): SceneDocument {
  if (language === COMPRESSED) {
    const json = decompressLzString(body, limits);
    return { ...documentFromJson(parseJson(upToLastBrace(json), limits), limits), unpackedLength: json.length };
  }
  // Old versions of the Obsidian plugin close the fence on the last line of the JSON.
  const json = body.replace(/(?<=[}\]])```\s*(?:%%\s*)?$/, "");
  return documentFromJson(
    parseJson(json, limits, () => positionIn(text, start).line),
    limits,
  );
}

function upToLastBrace(json: string): string {
  return json.slice(0, json.lastIndexOf("}") + 1) || json;
}

function readFirstScene(text: string, fences: Fence[], limits: Limits): SceneDocument {
  let firstDamage: RenderError | undefined;
  for (const [index, fence] of fences.entries()) {
    try {
      const document = readFence(text, fence, limits);
      if (firstDamage) document.warnings.push(`An earlier code fence was skipped. ${firstDamage.message}`);
      if (index < fences.length - 1) document.warnings.push("Only the first drawing in the Markdown is rendered.");
      return { ...document, container: "markdown" };
    } catch (error) {
      if (!(error instanceof RenderError) || (error.code !== "bad-input" && error.code !== "not-a-scene")) throw error;
      if (error.code === "bad-input") firstDamage ??= error;
    }
  }
  throw (
    firstDamage ?? new RenderError("not-a-scene", "The input is Markdown, but none of its code fences holds a drawing.")
  );
}

export function readMarkdown(source: string, limits: Limits): SceneDocument {
  const text = source.replace(/\r\n?/g, "\n");
  const candidates: Fence[] = [];
  let drawing: Fence | undefined;
  for (const fence of fencesIn(text)) {
    if (isObsidianDrawing(text, fence)) drawing = fence;
    else if (candidates.length < MAX_FENCES_TRIED && startsAsJson(fence.body) && SCENE_LIKE.test(fence.body)) {
      candidates.push(fence);
    }
  }
  if (!drawing) return readFirstScene(text, candidates, limits);
  return applyObsidianSections(readFence(text, drawing, limits), text.slice(0, drawing.start));
}

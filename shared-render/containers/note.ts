/** Reads a Markdown note as plain headings, paragraphs and lists. */
import { quote } from "../errors.ts";
import type { LinkedFile } from "./document.ts";
import { splitFrontMatter } from "./front-matter.ts";
import type { NoteBlock, NoteInset } from "./inset.ts";
import { shownText } from "./obsidian.ts";

/** The plugin's defaults, in pixels. */
const NOTE_WIDTH = 500;
const MAX_NOTE_HEIGHT = 800;
/** Far more than fits that height. */
const MAX_CHARACTERS = 20_000;
const MAX_LINES = 20_000;
const MAX_HEADING_LEVEL = 6;
const MAX_INDENT = 6;

/** Obsidian hides these, so they may be private. One that is never closed runs to the end. */
const COMMENT = /%%[\s\S]*?(?:%%|$)|<!--[\s\S]*?(?:-->|$)/g;
const HEADING = /^(#{1,6})[ \t]+(.*)/;
const LIST_ITEM = /^([ \t]*)(?:[-*+]|(\d{1,9}[.)]))[ \t]+(\[.\] )?(.*)/;
const QUOTATION = /^(?:> ?)+(?:\[![\w-]+\][+-]? ?)?/;
const FENCE = /^[ \t]*(?:```|~~~)/;
/** A rule, or the line under a table's head. */
const DECORATION = /^[ \t]*[-*_|:][-*_|: \t]{2,}$/;
const BLOCK_ID = /(?:^| )\^([\w-]+)$/;
/** Code, an escaped sign, emphasis around a word or a phrase, or a tag of HTML. */
const MARKUP = /`([^`]+)`|\\([^\w\s])|(\*{1,3}|==|~~|\b_{1,2})(?=[^\s*_])(.{0,500}?\S)\3|<\/?[a-z][^<>]*>/g;

function withoutMarkup(text: string): string {
  return text.replace(
    MARKUP,
    (_, code?: string, sign?: string, __?: string, emphasised: string = "") =>
      code ?? sign ?? withoutMarkup(emphasised),
  );
}

function plain(markdown: string): string {
  return withoutMarkup(shownText(markdown.trim().replace(BLOCK_ID, ""))).trim();
}

function blockOf(line: string): NoteBlock {
  const quoted = line.replace(QUOTATION, "");
  const indent = Number(quoted !== line);
  const [, hashes, title] = HEADING.exec(quoted) ?? [];
  if (hashes) return { text: plain(title), heading: hashes.length, indent };
  const [, margin, number, box, item] = LIST_ITEM.exec(quoted) ?? [];
  if (margin === undefined) return { text: plain(quoted), indent };
  const depth = Math.ceil(margin.replaceAll("\t", "    ").length / 4);
  const bullet = box ? (box === "[ ] " ? "☐" : "☑") : (number ?? "•");
  return { text: plain(item), indent: Math.min(indent + depth + 1, MAX_INDENT), bullet };
}

/** Each line with whether it is code. The fences themselves are left out. */
function linesOf(markdown: string): { line: string; isCode: boolean }[] {
  let isCode = false;
  return markdown.split("\n", MAX_LINES).flatMap((line) => {
    if (!FENCE.test(line)) return { line: line.trimEnd(), isCode };
    isCode = !isCode;
    return [];
  });
}

type Lines = ReturnType<typeof linesOf>;

/** A link cannot hold every sign that a heading can, so only letters and digits are compared. */
function wordsOf(heading: string): string {
  return heading.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "");
}

function underHeading(lines: Lines, wanted: string): Lines {
  const headings = lines.map(({ line, isCode }) => (isCode ? null : HEADING.exec(line)));
  const start = headings.findIndex((heading) => heading && wordsOf(heading[2]) === wordsOf(wanted));
  const level = headings[start]?.[1].length ?? 0;
  const end = headings.findIndex((heading, index) => index > start && heading && heading[1].length <= level);
  return start < 0 ? [] : lines.slice(start, end < 0 ? undefined : end);
}

/** A list item, or a paragraph. The id may stand apart, below its block. */
function blockWithId(lines: Lines, id: string): Lines {
  let end = lines.findIndex(({ line }) => line.endsWith(`^${id}`));
  if (end < 0) return [];
  if (LIST_ITEM.test(lines[end].line)) return [lines[end]];
  if (lines[end].line === `^${id}` && lines[end - 1]?.line === "") end -= 2;
  const before = lines.findLastIndex(({ line }, index) => index < end && (line === "" || HEADING.test(line)));
  return lines.slice(before + 1, end + 1);
}

export function readNote(source: string, { target, section, alias }: LinkedFile): NoteInset {
  let lines = linesOf(splitFrontMatter(source.replace(/\r\n?/g, "\n"))[1].replace(COMMENT, ""));
  if (section) {
    lines = section.startsWith("^")
      ? blockWithId(lines, section.slice(1))
      : section.split("#", MAX_HEADING_LEVEL).reduce(underHeading, lines);
    if (lines.length === 0) throw new Error(`It has no heading or block ${quote(section)}.`);
  }
  const blocks: NoteBlock[] = [];
  let room = MAX_CHARACTERS;
  for (const { line, isCode } of lines) {
    if (room <= 0) break;
    const text = line.slice(0, room);
    room -= line.length + 1;
    const block = isCode ? { text, isCode } : blockOf(DECORATION.test(text) ? "" : text);
    // An empty block is the gap between two paragraphs.
    if (block.text !== "" || blocks.at(-1)?.text) blocks.push(block);
  }
  if (blocks.at(-1)?.text === "") blocks.pop();
  const [, width, height] = /^(\d{2,4})?(?:x(\d{2,5}))?$/.exec(alias ?? "") ?? [];
  return {
    kind: "note",
    name: target,
    blocks,
    width: Number(width) || NOTE_WIDTH,
    maxHeight: Number(height) || MAX_NOTE_HEIGHT,
  };
}

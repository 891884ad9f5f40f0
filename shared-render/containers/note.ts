/** Reads a Markdown note as plain headings, paragraphs, lists and tables. */
import { quote } from "../errors.ts";
import type { LinkedFile } from "./document.ts";
import { splitFrontMatter } from "./front-matter.ts";
import { plain, takeFormulas, withoutSpanningMarkup } from "./inline-markup.ts";
import { type Alignment, FORMULA_MARK, formulaIndexOf, type NoteBlock, type NoteInset } from "./inset.ts";

/** The plugin's defaults, in pixels. */
const NOTE_WIDTH = 500;
const MAX_NOTE_HEIGHT = 800;
const FULL_HEIGHT = 99_999;
/** Far more than fits the default height. */
const MAX_CHARACTERS = 20_000;
const MAX_LINES = 20_000;
const MAX_HEADING_LEVEL = 6;
const MAX_INDENT = 6;
const MAX_COLUMNS = 24;

/** Obsidian hides these, so they may be private. One that is never closed runs to the end. */
const COMMENT = /%%[\s\S]*?(?:%%|$)|<!--[\s\S]*?(?:-->|$)/g;
const HEADING = /^(#{1,6})[ \t]+(.*)/;
const LIST_ITEM = /^([ \t]*)(?:[-*+]|(\d{1,9}[.)]))[ \t]+(\[.\] )?(.*)/;
const QUOTATION = /^(?:> ?)+(?:\[![\w-]+\][+-]? ?)?/;
const FENCE = /^[ \t]*(`{3,}|~{3,})/;
const UNDERLINE = /^(?:={2,}|-{2,})$/;
/** A rule, or the line under a table's head. */
const DECORATION = /^[ \t]*[-*_|:][-*_|: \t]{2,}$/;

function blockOf(line: string): NoteBlock {
  const quoted = line.replace(QUOTATION, "");
  const indent = Number(quoted !== line);
  const [, hashes, title] = HEADING.exec(quoted) ?? [];
  if (hashes) return { text: plain(title.replace(/ #+$/, "")), heading: hashes.length, indent };
  const [, margin, number, box, item] = LIST_ITEM.exec(quoted) ?? [];
  if (margin === undefined) return { text: plain(quoted), indent };
  const depth = Math.ceil(margin.replaceAll("\t", "    ").length / 4);
  const bullet = box ? (box === "[ ] " ? "☐" : "☑") : (number ?? "•");
  return { text: plain(item), indent: Math.min(indent + depth + 1, MAX_INDENT), bullet };
}

/** Each line with whether it is code. The fences themselves are left out. */
function linesOf(markdown: string): { line: string; isCode: boolean }[] {
  let fence: string | undefined;
  return markdown.split("\n", MAX_LINES).flatMap((line) => {
    const run = FENCE.exec(line)?.[1];
    if (!run?.startsWith(fence ?? "")) return { line: line.trimEnd(), isCode: fence !== undefined };
    fence = fence ? undefined : run;
    return [];
  });
}

type Lines = ReturnType<typeof linesOf>;

/** A link cannot hold every character that a heading can, so only letters and digits are compared. */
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
  let end = lines.findIndex(({ line, isCode }) => !isCode && ` ${line}`.endsWith(` ^${id}`));
  if (end < 0) return [];
  if (LIST_ITEM.test(lines[end].line)) return [lines[end]];
  if (lines[end].line === `^${id}` && lines[end - 1]?.line === "") end -= 2;
  const before = lines.findLastIndex(
    ({ line, isCode }, index) => index < end && (isCode !== lines[end].isCode || line === "" || HEADING.test(line)),
  );
  return lines.slice(before + 1, end + 1);
}

function linesIn(source: string, section: string | undefined): Lines {
  let lines = linesOf(splitFrontMatter(source.replace(/\r\n?/g, "\n"))[1].replace(COMMENT, ""));
  if (section) {
    lines = section.startsWith("^")
      ? blockWithId(lines, section.slice(1))
      : section.split("#", MAX_HEADING_LEVEL).reduce(underHeading, lines);
    if (lines.length === 0) throw new Error(`It has no heading or block ${quote(section)}.`);
  }
  let room = MAX_CHARACTERS;
  return lines.flatMap(({ line, isCode }) => {
    const kept = room > 0 ? { line: line.slice(0, room).replace(FORMULA_MARK, "\ufffd"), isCode } : [];
    room -= line.length + 1;
    return kept;
  });
}

function cellsOf(row: string): string[] {
  const cells = row
    .trim()
    .replace(/^\||(?<!\\)\|$/g, "")
    .split(/(?<!\\)\|/);
  const surplus = cells.splice(MAX_COLUMNS);
  if (surplus.length > 0) cells[MAX_COLUMNS - 1] += ` ${surplus.join(" ")}`;
  return cells.map((cell) => cell.replaceAll("\\|", "|").trim());
}

function alignmentOf(rule: string): Alignment {
  if (!rule.endsWith(":")) return "left";
  return rule.startsWith(":") ? "center" : "right";
}

/** Lines that hold no code, and whose formulas have been taken out. */
function* proseBlocks(lines: readonly string[]): Generator<NoteBlock> {
  const unquoted = lines.map((line) => line.replace(QUOTATION, ""));
  for (let at = 0; at < lines.length; at++) {
    const [line, next = ""] = [unquoted[at], unquoted[at + 1]];
    const block = blockOf(DECORATION.test(line) ? "" : lines[at]);
    if (line.includes("|") && next.includes("|") && next.includes("-") && DECORATION.test(next)) {
      const rows = [line];
      for (at++; unquoted[at + 1]?.includes("|"); at++) rows.push(unquoted[at + 1]);
      const table = { alignments: cellsOf(next).map(alignmentOf), rows: rows.map((row) => cellsOf(row).map(plain)) };
      yield { text: "", indent: block.indent, table };
    } else if (block.text !== "" && !block.bullet && !block.heading && UNDERLINE.test(next)) {
      at++;
      yield { ...block, heading: next.startsWith("=") ? 1 : 2 };
    } else {
      yield block;
    }
  }
}

function contentOf(lines: Lines): Pick<NoteInset, "blocks" | "formulas"> {
  const blocks: NoteBlock[] = [];
  const formulas: NoteInset["formulas"] = [];
  const isGap = (block: NoteBlock | undefined): boolean => !(block?.text || block?.table || block?.bullet);
  const add = (block: NoteBlock): void => {
    if (!isGap(block) || !isGap(blocks.at(-1))) blocks.push(block);
  };
  const prose: string[] = [];
  const endProse = (): void => {
    if (prose.length === 0) return;
    for (const block of proseBlocks(
      withoutSpanningMarkup(takeFormulas(prose.splice(0).join("\n"), formulas)).split("\n"),
    ))
      add(block);
  };
  for (const { line, isCode } of lines) {
    if (isCode) {
      endProse();
      add({ text: line, isCode });
    } else {
      prose.push(line);
    }
  }
  endProse();
  if (isGap(blocks.at(-1))) blocks.pop();
  return { blocks, formulas };
}

export function readNote(source: string, { target, section, alias, style }: Omit<LinkedFile, "fileId">): NoteInset {
  const [, width, height] = /^(\d{2,4})?(?:x(\d{2,5}))?$/.exec(alias ?? "") ?? [];
  return {
    kind: "note",
    name: target,
    ...contentOf(linesIn(source, section)),
    width: Number(width) || NOTE_WIDTH,
    maxHeight: style ? FULL_HEIGHT : Number(height) || MAX_NOTE_HEIGHT,
    ...style,
  };
}

/** A note, or a part of one, as the words of a text element. That can typeset nothing, so a formula is its TeX. */
export function plainNote(source: string, section: string | undefined): string {
  const { blocks, formulas } = contentOf(linesIn(source, section));
  const lineOf = ({ text, bullet, indent = 0, table }: NoteBlock): string =>
    table?.rows.map((row) => row.join("   ")).join("\n") ??
    (bullet ? `${"  ".repeat(indent - 1)}${bullet} ${text}` : text);
  return blocks
    .map(lineOf)
    .join("\n")
    .replace(FORMULA_MARK, (mark) => formulas[formulaIndexOf(mark)].tex);
}

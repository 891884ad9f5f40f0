/** Sets notes and cards: plain blocks of text and tables, one under the other. */
import { BLACK, parseColor } from "../../color.ts";
import type { CardInset, NoteBlock, NoteInset } from "../../containers/inset.ts";
import { quote } from "../../errors.ts";
import { type Box, boxAt } from "../../geometry/box.ts";
import { Path } from "../../geometry/path.ts";
import { ALIGNMENT } from "../../layout/fit-text.ts";
import type { Figure, Paint } from "../../picture.ts";
import { CASCADIA, type FontFamily, findFamily, HELVETICA } from "../../text/families.ts";
import { grey, themed } from "../context.ts";
import { type Font, LineSetter } from "./note-lines.ts";
import { figureOf, type InsetTools, type Sheet, sheetOf } from "./sheet.ts";

const FONT_SIZE = 16;
const HEADING_SIZES = [32, 24, 19, 17, 16, 16];
const MARGIN = 10;
const INDENT = 28;
const BULLET_GAP = 7;
const PARAGRAPH_GAP = 10;
const CELL_PADDING = { across: 8, down: 4 };
const INK = themed(BLACK);
const CARD_PAPER = themed(grey(0xf4));
const RULE = themed(grey(0xbb));
/** A card's text is set on a sheet this much larger than the card: the first size at which it fits. */
const CARD_ZOOMS = [1, 1.4, 2, 3];
const MIN_CARD_WIDTH = 160;

/** A line of text, or a row of a table. A sheet is cut only between two of them. */
interface Row {
  height: number;
  draw(top: number): Figure[];
}

/** What a block is set with, and where. */
interface Column {
  setter: LineSetter;
  font: Font;
  left: number;
  room: number;
}

function outline(box: Box, width: number, paint: Paint): Figure {
  return figureOf([{ kind: "stroke", path: new Path().rectangle(box), width, dash: undefined, paint }]);
}

async function textRows({ text, bullet = "" }: NoteBlock, { setter, font, left, room }: Column): Promise<Row[]> {
  if (text === "" && bullet === "") return [{ height: PARAGRAPH_GAP, draw: () => [] }];
  const [sign] = setter.wrap(await setter.prepare(bullet, font.family), font, Infinity);
  return setter.wrap(await setter.prepare(text, font.family), font, room).map((line, index) => ({
    height: line.height,
    draw: (top) => [
      ...(index === 0 ? sign.draw(left - BULLET_GAP - sign.width, top + line.baseline - sign.baseline) : []),
      ...line.draw(left + (line.isCentred ? (room - line.width) / 2 : 0), top),
    ],
  }));
}

/** Narrow columns get what they want, and the others share the rest. */
function shareOut(wanted: readonly number[], room: number): number[] {
  let [left, count] = [room, wanted.length];
  for (const width of wanted.toSorted((a, b) => a - b)) {
    if (width * count > left) return wanted.map((each) => Math.min(each, left / count));
    left -= width;
    count--;
  }
  return [...wanted];
}

async function* tableRows(
  table: NonNullable<NoteBlock["table"]>,
  { setter, font, left, room }: Column,
): AsyncGenerator<Row> {
  const { across, down } = CELL_PADDING;
  const rows: string[][] = table.rows.map(() => []);
  const wanted: number[] = [];
  for (const [row, cells] of table.rows.entries()) {
    setter.countCells(cells.length);
    for (const [column, cell] of cells.entries()) {
      rows[row][column] = await setter.prepare(cell, font.family);
      const widths = setter.wrap(rows[row][column], font, Infinity).map(({ width }) => Math.ceil(width) + 2 * across);
      wanted[column] = Math.max(wanted[column] ?? 0, ...widths);
    }
  }
  const widths = shareOut(wanted, room);
  for (const row of rows) {
    setter.countCells(widths.length - row.length);
    const cells = widths.map((width, column) => setter.wrap(row[column] ?? "", font, width - 2 * across));
    const height = 2 * down + Math.max(...cells.map((lines) => lines.reduce((sum, line) => sum + line.height, 0)));
    const draw = (top: number): Figure[] => {
      const figures: Figure[] = [];
      let x = left;
      for (const [column, width] of widths.entries()) {
        const share = ALIGNMENT[table.alignments[column] ?? "left"];
        let y = top + down;
        figures.push(outline(boxAt(x, top, width, height), 1, RULE));
        for (const line of cells[column]) {
          figures.push(...line.draw(x + across + (width - 2 * across - line.width) * share, y));
          y += line.height;
        }
        x += width;
      }
      return figures;
    };
    yield { height, draw };
  }
}

/** Stops before the first row that would pass `maxHeight`. */
async function setBlocks(
  { blocks, width, maxHeight }: Pick<NoteInset, "blocks" | "width" | "maxHeight">,
  family: FontFamily,
  setter: LineSetter,
): Promise<{ figures: Figure[]; height: number; isCut: boolean }> {
  const figures: Figure[] = [];
  let top = MARGIN;
  for (const block of blocks) {
    const fontSize = block.heading ? HEADING_SIZES[block.heading - 1] : FONT_SIZE;
    const left = MARGIN + (block.indent ?? 0) * INDENT;
    const font = { family: block.isCode ? CASCADIA : family, fontSize };
    const column = { setter, font, left, room: width - MARGIN - left };
    for await (const row of block.table ? tableRows(block.table, column) : await textRows(block, column)) {
      if (top + row.height > maxHeight) return { figures, height: maxHeight, isCut: true };
      figures.push(...row.draw(top));
      top += row.height;
    }
  }
  return { figures, height: Math.min(top + MARGIN, maxHeight), isCut: false };
}

export async function drawNote(note: NoteInset, tools: InsetTools): Promise<Sheet> {
  const { name, width, minHeight = 0, maxHeight } = note;
  const [color, borderColor] = [note.color, note.borderColor].map((each) => (each ? parseColor(each) : undefined));
  const setter = new LineSetter(note, color ? themed(color) : INK, tools);
  const { figures, isCut, ...set } = await setBlocks(note, findFamily(note.font) ?? HELVETICA, setter);
  if (isCut) tools.warnings.add(`The note ${quote(name)} is cut off at a height of ${maxHeight}, as in Obsidian.`);
  const height = Math.max(set.height, Math.min(minHeight, maxHeight));
  if (borderColor) figures.push(outline(boxAt(1, 1, width - 2, height - 2), 2, themed(borderColor)));
  return sheetOf(width, height, figures);
}

/** The sheet has the proportions of the box that it is for. */
export async function drawCard(
  { blocks, warning }: CardInset,
  box: { width: number; height: number },
  tools: InsetTools,
): Promise<Sheet> {
  tools.warnings.add(warning);
  const setter = new LineSetter({}, INK, tools);
  for (let step = 0; ; step++) {
    const zoom = CARD_ZOOMS[step] * Math.max(1, MIN_CARD_WIDTH / box.width);
    const [width, height] = [box.width * zoom, box.height * zoom];
    const { figures, isCut } = await setBlocks({ blocks, width, maxHeight: height }, HELVETICA, setter);
    if (isCut && step < CARD_ZOOMS.length - 1) continue;
    const whole = boxAt(0, 0, width, height);
    const paper = figureOf([{ kind: "fill", path: new Path().rectangle(whole), rule: "nonzero", paint: CARD_PAPER }]);
    return sheetOf(width, height, [paper, outline(whole, 2 * zoom, RULE), ...figures]);
  }
}

/** Sets notes and cards: plain blocks of text, one under the other. */
import { BLACK } from "../../color.ts";
import type { CardInset, NoteBlock, NoteInset } from "../../containers/inset.ts";
import { quote } from "../../errors.ts";
import { boxAt } from "../../geometry/box.ts";
import { translation } from "../../geometry/matrix.ts";
import { Path } from "../../geometry/path.ts";
import type { Figure, Mark } from "../../picture.ts";
import { cleanText } from "../../read/fields.ts";
import { CASCADIA, HELVETICA } from "../../text/families.ts";
import type { StyledText } from "../../text/typesetter.ts";
import { wrapText } from "../../text/wrap.ts";
import { grey, themed } from "../context.ts";
import { drawTextBlock } from "../text.ts";
import { figureOf, type InsetTools, type Sheet, sheetOf } from "./sheet.ts";

const FONT_SIZE = 16;
const HEADING_SIZES = [32, 24, 19, 17, 16, 16];
const LINE_HEIGHT = 1.35;
const MARGIN = 10;
const INDENT = 28;
const BULLET_GAP = 7;
const PARAGRAPH_GAP = 10;
const INK = themed(BLACK);
const CARD_PAPER = themed(grey(0xf4));
const CARD_BORDER = themed(grey(0xbb));
/** A card's text is set on a sheet this much larger than the card: the first size at which it fits. */
const CARD_ZOOMS = [1, 1.4, 2, 3];
const MIN_CARD_WIDTH = 160;

function styled({ text, isCode }: NoteBlock): StyledText {
  return { text: cleanText(text.replaceAll("\t", "    ")), family: isCode ? CASCADIA : HELVETICA };
}

async function prepare(blocks: readonly NoteBlock[], { typesetter, budget }: InsetTools): Promise<void> {
  const texts = blocks.map((block) => styled({ ...block, text: (block.bullet ?? "") + block.text }));
  for (const { text } of texts) budget.spend("characters", text.length);
  await typesetter.prepare(texts);
}

/** Stops before the first line that would pass `maxHeight`. */
function setBlocks(
  blocks: readonly NoteBlock[],
  width: number,
  maxHeight: number,
  tools: InsetTools,
): { figures: Figure[]; height: number; isCut: boolean } {
  const figures: Figure[] = [];
  let top = MARGIN;
  for (const block of blocks) {
    const { text, family } = styled(block);
    const fontSize = block.heading ? HEADING_SIZES[block.heading - 1] : FONT_SIZE;
    const left = MARGIN + (block.indent ?? 0) * INDENT;
    const set = (line: string, x: number, textAlign: "left" | "right"): Mark[] =>
      drawTextBlock(
        { text: line, family, fontSize, lineHeight: LINE_HEIGHT, textAlign, width: 0 },
        INK,
        translation(x, top),
        tools,
      ).marks;
    const measure = (piece: string): number => tools.typesetter.measure(piece, family, fontSize);
    for (const [index, line] of wrapText(text, width - MARGIN - left, measure).entries()) {
      const height = text === "" ? PARAGRAPH_GAP : fontSize * LINE_HEIGHT;
      if (top + height > maxHeight) return { figures, height: maxHeight, isCut: true };
      const bullet = index === 0 && block.bullet ? set(block.bullet, left - BULLET_GAP, "right") : [];
      figures.push(figureOf([...bullet, ...set(line, left, "left")]));
      top += height;
    }
  }
  return { figures, height: Math.min(top + MARGIN, maxHeight), isCut: false };
}

export async function drawNote({ name, blocks, width, maxHeight }: NoteInset, tools: InsetTools): Promise<Sheet> {
  await prepare(blocks, tools);
  const { figures, height, isCut } = setBlocks(blocks, width, maxHeight, tools);
  if (isCut) tools.warnings.add(`The note ${quote(name)} is cut off at a height of ${maxHeight}, as in Obsidian.`);
  return sheetOf(width, height, figures);
}

/** The sheet has the proportions of the box that it is for. */
export async function drawCard(
  card: CardInset,
  box: { width: number; height: number },
  tools: InsetTools,
): Promise<Sheet> {
  tools.warnings.add(card.warning);
  await prepare(card.blocks, tools);
  const zooms = CARD_ZOOMS.map((zoom) => zoom * Math.max(1, MIN_CARD_WIDTH / box.width));
  const setAt = (zoom: number): ReturnType<typeof setBlocks> =>
    setBlocks(card.blocks, box.width * zoom, box.height * zoom, tools);
  const zoom = zooms.find((each) => !setAt(each).isCut) ?? zooms[zooms.length - 1];
  const path = new Path().rectangle(boxAt(0, 0, box.width * zoom, box.height * zoom));
  const paper = figureOf([
    { kind: "fill", path, rule: "nonzero", paint: CARD_PAPER },
    { kind: "stroke", path, width: 2 * zoom, dash: undefined, paint: CARD_BORDER },
  ]);
  return sheetOf(box.width * zoom, box.height * zoom, [paper, ...setAt(zoom).figures]);
}

/** Breaks a note's text into lines, with its formulas among the words. */
import { BLACK } from "../../color.ts";
import { FORMULA_MARK, formulaIndexOf, type NoteInset } from "../../containers/inset.ts";
import { quote, RenderError } from "../../errors.ts";
import { compose, scaling, translation } from "../../geometry/matrix.ts";
import type { Figure, Paint } from "../../picture.ts";
import { cleanText } from "../../read/fields.ts";
import type { FontFamily } from "../../text/families.ts";
import { wrapText } from "../../text/wrap.ts";
import { themed } from "../context.ts";
import { drawTextBlock } from "../text.ts";
import type { FormulaSheet } from "./formula.ts";
import { figureOf, type InsetTools, transformed } from "./sheet.ts";

const LINE_HEIGHT = 1.35;
/** A paragraph's formulas are all typeset before it is known where the note is cut, and could use up the limits. */
const MAX_FORMULAS = 200;
/** A formula's sheet is scaled by the font size over this, which matches its small letters to those of the text. */
const FORMULA_FONT_SIZE = 18;
const CHARACTERS_PER_CELL = 10;
/** Above and below a formula, in em. */
const FORMULA_GAP = { inline: 0.1, displayed: 0.5 };

export interface Font {
  family: FontFamily;
  fontSize: number;
}

export interface Line {
  width: number;
  height: number;
  /** From its top. */
  baseline: number;
  /** It is one displayed formula. */
  isCentred: boolean;
  draw(left: number, top: number): Figure[];
}

/** Words, or a formula. */
interface Piece {
  width: number;
  above: number;
  below: number;
  draw(left: number, baseline: number): Figure[];
}

type Formulas = Partial<Pick<NoteInset, "formulas" | "preamble">>;

export class LineSetter {
  readonly #note: Formulas;
  readonly #ink: Paint;
  readonly #tools: InsetTools;
  /** By their marks. */
  readonly #sheets = new Map<string, FormulaSheet & { isInline: boolean }>();

  constructor(note: Formulas, ink: Paint, tools: InsetTools) {
    this.#note = note;
    this.#ink = ink;
    this.#tools = tools;
  }

  /** Gives the mark back, or the TeX of a formula that cannot be set. */
  async #typeset(mark: string): Promise<string> {
    const { formulas, preamble } = this.#note;
    const formula = formulas?.[formulaIndexOf(mark)];
    if (!formula) return mark;
    const { tex, isInline } = formula;
    if (formulaIndexOf(mark) >= MAX_FORMULAS) {
      this.#tools.warnings.add(`A note's formulas after the first ${MAX_FORMULAS} are shown as their text.`);
      return tex;
    }
    try {
      const { setFormula } = await import("./formula.ts");
      this.#sheets.set(mark, { ...(await setFormula(tex, { preamble, isInline }, this.#tools)), isInline });
      return mark;
    } catch (error) {
      if (!(error instanceof RenderError) || error.code !== "bad-input") throw error;
      this.#tools.warnings.add(`The formula ${quote(tex)} is shown as its text. ${error.message}`);
      return tex;
    }
  }

  /** Loads and typesets all that a text needs, and gives it as `wrap` takes it. */
  async prepare(source: string, family: FontFamily): Promise<string> {
    const parts = source.split(FORMULA_MARK);
    for (let at = 1; at < parts.length; at += 2) parts[at] = await this.#typeset(parts[at]);
    const text = cleanText(parts.join("").replaceAll("\t", "    "));
    this.#tools.budget.spend("characters", text.length);
    const words = text.replace(FORMULA_MARK, (mark) => (this.#sheets.has(mark) ? " " : mark));
    await this.#tools.typesetter.prepare([{ text: words, family }]);
    return text;
  }

  /** Counts a table's cells in the budget, since even an empty one is work. */
  countCells(count: number): void {
    this.#tools.budget.spend("characters", count * CHARACTERS_PER_CELL);
  }

  #words(text: string, { family, fontSize }: Font): Piece {
    const above = (LINE_HEIGHT / 2 + family.baselineDrop) * fontSize;
    const block = { text, family, fontSize, lineHeight: LINE_HEIGHT, textAlign: "left", width: 0 } as const;
    return {
      width: this.#tools.typesetter.measure(text, family, fontSize),
      above,
      below: LINE_HEIGHT * fontSize - above,
      draw: (left, baseline) => [
        figureOf(drawTextBlock(block, this.#ink, translation(left, baseline - above), this.#tools).marks),
      ],
    };
  }

  /** A formula that is wider than `room` is made smaller. */
  #piecesOf(text: string, font: Font, room: number): Piece[] {
    return text.split(FORMULA_MARK).map((part) => {
      const sheet = this.#sheets.get(part);
      if (!sheet) return this.#words(part, font);
      const zoom = Math.min(font.fontSize / FORMULA_FONT_SIZE, Math.max(room, 1) / sheet.width);
      const gap = FORMULA_GAP[sheet.isInline ? "inline" : "displayed"] * font.fontSize;
      return {
        width: sheet.width * zoom,
        above: sheet.baseline * zoom + gap,
        below: (sheet.height - sheet.baseline) * zoom + gap,
        draw: (left, baseline) =>
          transformed(
            sheet.figures,
            compose(translation(left, baseline - sheet.baseline * zoom), scaling(zoom)),
            this.#tools.budget,
            (paint) => (paint === themed(BLACK) ? this.#ink : paint),
          ),
      };
    });
  }

  wrap(text: string, font: Font, room: number): Line[] {
    const widthOf = (pieces: Piece[]): number => pieces.reduce((sum, { width }) => sum + width, 0);
    return wrapText(text, room, (part) => widthOf(this.#piecesOf(part, font, room))).map((line) => {
      const pieces = this.#piecesOf(line, font, room);
      const baseline = Math.max(...pieces.map(({ above }) => above));
      const draw = (left: number, top: number): Figure[] => {
        let pen = left;
        return pieces.flatMap((piece) => {
          pen += piece.width;
          return piece.width > 0 ? piece.draw(pen - piece.width, top + baseline) : [];
        });
      };
      const height = baseline + Math.max(...pieces.map(({ below }) => below));
      return { width: widthOf(pieces), height, baseline, isCentred: this.#sheets.get(line)?.isInline === false, draw };
    });
  }
}

/**
 * An inset is what an image element shows in place of an image file: a drawing, a formula, a note, or a card.
 *
 * It lies in the document's `files` under a symbol. So it goes wherever its file goes, no input can forge one, and
 * serialising a document cannot publish the whole of a file that is shown in part.
 */
import { isObject, type JsonObject, type LinkedFile, type NoteStyle, type SceneDocument } from "./document.ts";

/** How many drawings deep a drawing may lie. */
export const MAX_NESTING = 8;

/** In a note's text, the character at this code point plus an index stands for that one of its formulas. */
export const FIRST_FORMULA = 0x100000;
export const FORMULA_MARK = /([\u{100000}-\u{10ffff}])/gu;

export type Alignment = "left" | "center" | "right";

export interface NoteBlock {
  text: string;
  /** From 1 to 6 for a heading. */
  heading?: number;
  /** Its level of indentation. */
  indent?: number;
  /** Drawn in the last level of the indentation. */
  bullet?: string;
  isCode?: boolean;
  /** It is a table, and has no text of its own. */
  table?: { alignments: Alignment[]; rows: string[][] };
}

export interface DrawingInset extends Pick<LinkedFile, "section" | "colors"> {
  kind: "drawing";
  name: string;
  /** One object for each file. Its own insets may lead back to it. */
  document: SceneDocument;
}

export interface FormulaInset {
  kind: "formula";
  name: string;
  tex: string;
  /** The vault's definitions. */
  preamble?: string;
}

export interface NoteInset extends NoteStyle {
  kind: "note";
  name: string;
  blocks: NoteBlock[];
  formulas: { tex: string; isInline: boolean }[];
  preamble?: string;
  maxHeight: number;
}

/** Says what would be there, where only Obsidian can draw it. */
export interface CardInset {
  kind: "card";
  name: string;
  blocks: NoteBlock[];
  warning: string;
}

export type Inset = DrawingInset | FormulaInset | NoteInset | CardInset;

const INSET = Symbol("inset");

export function fileHolding(inset: Inset): JsonObject {
  return { [INSET]: inset };
}

export function insetOf(file: unknown): Inset | undefined {
  return isObject(file) ? (file as { [INSET]?: Inset })[INSET] : undefined;
}

export function formula(tex: string): FormulaInset {
  return { kind: "formula", name: tex.trim(), tex };
}

export function formulaIndexOf(mark: string): number {
  return (mark.codePointAt(0) ?? 0) - FIRST_FORMULA;
}

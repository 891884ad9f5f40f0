import type { Color } from "../color.ts";
import type { FontFamily } from "./families.ts";
import type { Glyph } from "./glyph.ts";

/** A glyph relative to its cluster, with y pointing up. */
export interface PlacedGlyph {
  glyph: Glyph;
  x: number;
  y: number;
}

export interface ColorLayer extends PlacedGlyph {
  color: Color;
  scale: number;
}

/** The smallest piece that ties characters to glyphs: a letter with its marks, a ligature, a syllable, an emoji. */
export interface Cluster {
  text: string;
  /** Its left edge, from the left of the line. */
  x: number;
  advance: number;
  /** Drawn in the text's colour. An emoji has none. */
  glyphs: readonly PlacedGlyph[];
}

/** Clusters of one direction, from left to right. */
export interface TextRun {
  rightToLeft: boolean;
  clusters: Cluster[];
}

/** One line of text. Lengths are in thousandths of an em. */
export interface ShapedLine {
  family: FontFamily;
  width: number;
  /** In reading order. */
  runs: TextRun[];
  /** The line's emoji, relative to its start. */
  colorLayers: ColorLayer[];
}

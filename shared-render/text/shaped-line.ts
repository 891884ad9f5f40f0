import type { Color } from "../color.ts";
import { type Box, boxAt, NOWHERE } from "../geometry/box.ts";
import type { FontFamily } from "./families.ts";
import { EM, type Glyph } from "./glyph.ts";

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

/** How far an emoji rises above the baseline. */
const EMOJI_ASCENT = 850;

/** In reading order. */
export function clustersOf({ runs }: ShapedLine): readonly Cluster[] {
  if (runs.length === 1 && !runs[0].rightToLeft) return runs[0].clusters;
  return runs.flatMap(({ clusters, rightToLeft }) => (rightToLeft ? clusters.toReversed() : clusters));
}

/** Holds a cluster's ink, with y pointing down. That of a space holds nothing. */
export function clusterBox({ x: start, advance, glyphs }: Cluster): Box {
  if (glyphs.length === 0) return boxAt(start, -EMOJI_ASCENT, advance, EM);
  let { left, top, right, bottom } = NOWHERE;
  for (const { glyph, x, y } of glyphs) {
    const { box } = glyph;
    left = Math.min(left, start + x + box.left);
    right = Math.max(right, start + x + box.right);
    top = Math.min(top, box.top - y);
    bottom = Math.max(bottom, box.bottom - y);
  }
  return { left, top, right, bottom };
}

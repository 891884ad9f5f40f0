/** Gathers a word's glyphs into clusters, at the end of a line. */
import type { Face } from "./face.ts";
import { EM, MISSING_GLYPH } from "./glyph.ts";
import type { ShapedGlyph } from "./harfbuzz.ts";
import type { Cluster, PlacedGlyph, ShapedLine, TextRun } from "./shaped-line.ts";

export interface ShapedWord {
  face: Face;
  glyphs: ShapedGlyph[];
}

/** Emoji fonts give an emoji about 1.25 em, and the editor measured the text with one. Ours is drawn for 1 em. */
const EMOJI_ADVANCE = 1.25;
const EMOJI_SCALE = 1.17;
const EMOJI_DROP = 80;
const NO_GLYPHS: readonly PlacedGlyph[] = [];

export function appendWord(line: ShapedLine, run: TextRun, text: string, { face, glyphs: shaped }: ShapedWord): void {
  const unit = face.isColor ? face.unit * EMOJI_ADVANCE : face.unit;
  let cluster: Cluster | undefined;
  let own: PlacedGlyph[] | undefined;
  let previousStart = text.length;
  for (let index = 0; index < shaped.length; index++) {
    const { id, textIndex, advance, x, y } = shaped[index];
    if (!cluster || textIndex !== previousStart) {
      let next = index + 1;
      while (next < shaped.length && shaped[next].textIndex === textIndex) next++;
      const end = run.rightToLeft ? previousStart : shaped[next]?.textIndex;
      cluster = { text: text.slice(textIndex, end), x: line.width, advance: 0, glyphs: NO_GLYPHS };
      own = undefined;
      run.clusters.push(cluster);
      previousStart = textIndex;
    }
    if (face.isColor) {
      const left = line.width + (EM * (EMOJI_ADVANCE - EMOJI_SCALE)) / 2;
      for (const layer of face.layers(id))
        line.colorLayers.push({ ...layer, x: left, y: -EMOJI_DROP, scale: EMOJI_SCALE });
    } else {
      const glyph = face.glyph(id);
      if (cluster.glyphs.length === 0 && x === 0 && y === 0) {
        cluster.glyphs = glyph.alone;
      } else {
        // `glyphs` is copied once, when it stops being shared.
        own ??= [...cluster.glyphs];
        own.push({ glyph, x: cluster.advance + x * unit, y: y * unit });
        cluster.glyphs = own;
      }
    }
    cluster.advance += advance * unit;
    line.width += advance * unit;
  }
}

export function appendBoxes(line: ShapedLine, run: TextRun, text: string): void {
  const { advance } = MISSING_GLYPH;
  for (const character of run.rightToLeft ? [...text].reverse() : text) {
    run.clusters.push({ text: character, x: line.width, advance, glyphs: MISSING_GLYPH.alone });
    line.width += advance;
  }
}

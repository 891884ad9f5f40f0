import { quote } from "../errors.ts";
import type { ShardEntry } from "../font-manifest.ts";
import type { RenderHost } from "../host.ts";
import type { Limits } from "../limits.ts";
import type { Warnings } from "../warnings.ts";
import { inVisualOrder, splitByDirection } from "./direction.ts";
import type { Face } from "./face.ts";
import type { FontFamily } from "./families.ts";
import { FontFallback, type FontSpan } from "./font-fallback.ts";
import { EM, MISSING_GLYPH } from "./glyph.ts";
import { type HarfBuzz, loadHarfBuzz, type ShapedGlyph } from "./harfbuzz.ts";
import type { Cluster, ShapedLine, TextRun } from "./shaped-line.ts";
import { loadFaces } from "./shards.ts";

export interface StyledText {
  text: string;
  family: FontFamily;
}

/** Emoji fonts give an emoji about 1.25 em, and the editor measured the text with one. Ours is drawn for 1 em. */
const EMOJI_ADVANCE = 1.25;
const EMOJI_SCALE = 1.17;
const EMOJI_DROP = 80;

/** A canvas shapes each word by itself, so nothing kerns across a space. */
function wordByWord({ text, shard }: FontSpan): FontSpan[] {
  return (text.match(/[^ ]+| +/g) ?? []).map((word) => ({ text: word, shard }));
}

/** Shapes the text of one render. `prepare` loads the fonts; after that everything is synchronous. */
export class Typesetter {
  readonly #host: RenderHost;
  readonly #warnings: Warnings;
  readonly #fallbacks = new Map<FontFamily, FontFallback>();
  readonly #faces = new Map<ShardEntry, Face>();
  /** Words already shaped, for each direction. */
  readonly #words = [0, 1].map(() => new Map<string, { face: Face; glyphs: ShapedGlyph[] }>());
  #harfBuzz: HarfBuzz | undefined;

  constructor(host: RenderHost, warnings: Warnings, _limits?: Limits) {
    this.#host = host;
    this.#warnings = warnings;
  }

  #fallback(family: FontFamily): FontFallback {
    const fallback = this.#fallbacks.get(family) ?? new FontFallback(this.#host.fontManifest, family);
    this.#fallbacks.set(family, fallback);
    return fallback;
  }

  /** Loads what these texts, and any ASCII in their families, need. Returns those fonts, the primary ones first. */
  async prepare(texts: readonly StyledText[]): Promise<Face[]> {
    if (texts.length === 0) return [];
    const shards = new Set(texts.map(({ family }) => this.#fallback(family).primary));
    for (const { text, family } of texts) {
      for (const { shard } of this.#fallback(family).spans(text.replaceAll("\n", " "))) if (shard) shards.add(shard);
    }
    const [harfBuzz, faces] = await Promise.all([loadHarfBuzz(this.#host), loadFaces(this.#host, shards)]);
    this.#harfBuzz = harfBuzz;
    for (const [shard, face] of faces) this.#faces.set(shard, face);
    return [...faces.values()];
  }

  /** The width of one line in pixels. */
  measure(text: string, family: FontFamily, fontSize: number): number {
    return (this.shape(text, family, false).width * fontSize) / EM;
  }

  shape(text: string, family: FontFamily, rightToLeft: boolean): ShapedLine {
    const parts = splitByDirection(text, rightToLeft).map((part) => {
      const run: TextRun = { rightToLeft: part.level % 2 === 1, clusters: [] };
      return { text: part.text, level: part.level, run };
    });
    const line: ShapedLine = { family, width: 0, runs: parts.map(({ run }) => run), colorLayers: [] };
    for (const part of parts.length > 1 ? inVisualOrder(parts) : parts) {
      const spans = this.#fallback(family).spans(part.text).flatMap(wordByWord);
      for (const span of part.run.rightToLeft ? spans.reverse() : spans) this.#append(line, part.run, span);
    }
    return line;
  }

  #append(line: ShapedLine, run: TextRun, { text, shard }: FontSpan): void {
    const face = shard && this.#faces.get(shard);
    if (!face || !this.#harfBuzz) {
      this.#appendBoxes(line, run, text);
      return;
    }
    const known = this.#words[Number(run.rightToLeft)];
    let word = known.get(text);
    if (word?.face !== face) {
      word = { face, glyphs: this.#harfBuzz.shape(face, text, run.rightToLeft) };
      known.set(text, word);
    }
    const shaped = word.glyphs;
    const unit = face.isColor ? face.unit * EMOJI_ADVANCE : face.unit;
    let cluster: Cluster | undefined;
    let previousStart = text.length;
    for (let index = 0; index < shaped.length; index++) {
      const { id, textIndex, advance, x, y } = shaped[index];
      if (!cluster || textIndex !== previousStart) {
        let next = index + 1;
        while (next < shaped.length && shaped[next].textIndex === textIndex) next++;
        const end = run.rightToLeft ? previousStart : shaped[next]?.textIndex;
        cluster = { text: text.slice(textIndex, end), x: line.width, advance: 0, glyphs: [] };
        run.clusters.push(cluster);
        previousStart = textIndex;
      }
      if (face.isColor) {
        const left = line.width + (EM * (EMOJI_ADVANCE - EMOJI_SCALE)) / 2;
        for (const layer of face.layers(id))
          line.colorLayers.push({ ...layer, x: left, y: -EMOJI_DROP, scale: EMOJI_SCALE });
      } else {
        const placed = { glyph: face.glyph(id), x: cluster.advance + x * unit, y: y * unit };
        // Most clusters have one glyph, and a first `push` would reserve room for 17.
        if (cluster.glyphs.length === 0) cluster.glyphs = [placed];
        else cluster.glyphs.push(placed);
      }
      cluster.advance += advance * unit;
      line.width += advance * unit;
    }
  }

  #appendBoxes(line: ShapedLine, run: TextRun, text: string): void {
    for (const character of run.rightToLeft ? [...text].reverse() : text) {
      const code = character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0");
      this.#warnings.add(`No bundled font has U+${code} ${quote(character)}; a box is shown.`);
      const { advance } = MISSING_GLYPH;
      run.clusters.push({ text: character, x: line.width, advance, glyphs: [{ glyph: MISSING_GLYPH, x: 0, y: 0 }] });
      line.width += advance;
    }
  }
}

import { quote } from "../errors.ts";
import type { ShardEntry } from "../font-manifest.ts";
import type { RenderHost } from "../host.ts";
import { type Limits, WORKER_LIMITS } from "../limits.ts";
import type { Warnings } from "../warnings.ts";
import { appendBoxes, appendWord, type ShapedWord } from "./clusters.ts";
import { inVisualOrder, splitByDirection } from "./direction.ts";
import type { Face } from "./face.ts";
import type { FontFamily, StyledText } from "./families.ts";
import { FontFallback, type FontSpan, isShard, wordByWord } from "./font-fallback.ts";
import { EM } from "./glyph.ts";
import { type HarfBuzz, loadHarfBuzz } from "./harfbuzz.ts";
import type { ShapedLine, TextRun } from "./shaped-line.ts";
import { loadFaces } from "./shards.ts";
import type { SuppliedFonts } from "./supplied/index.ts";

export type { StyledText };

const MAX_NAMED_CHARACTERS = 5;

function missingWarning(characters: readonly string[]): string {
  const named = characters.slice(0, MAX_NAMED_CHARACTERS).map((character) => {
    return `U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0")} ${quote(character)}`;
  });
  const rest = characters.length > named.length ? ` or ${characters.length - named.length} more characters` : "";
  return `No bundled font has ${named.join(", ")}${rest}; ${characters.length > 1 ? "boxes are" : "a box is"} shown.`;
}

/** Shapes the text of one render. `prepare` loads the fonts; after that everything is synchronous. */
export class Typesetter {
  readonly #host: RenderHost;
  readonly #warnings: Warnings;
  readonly #limits: Limits;
  readonly #fallbacks = new Map<FontFamily, FontFallback>();
  readonly #faces = new Map<ShardEntry, Face>();
  /** Words already shaped, for each direction. */
  readonly #words = [0, 1].map(() => new Map<string, ShapedWord>());
  readonly #missing = new Set<string>();
  #harfBuzz: HarfBuzz | undefined;
  #supplied: SuppliedFonts | undefined;

  constructor(host: RenderHost, warnings: Warnings, limits: Limits = WORKER_LIMITS) {
    this.#host = host;
    this.#warnings = warnings;
    this.#limits = limits;
  }

  #fallback(family: FontFamily): FontFallback {
    const fallback = this.#fallbacks.get(family) ?? new FontFallback(this.#host.fontManifest, family);
    this.#fallbacks.set(family, fallback);
    return fallback;
  }

  async #openSupplied(texts: readonly StyledText[]): Promise<void> {
    const { SuppliedFonts } = await import("./supplied/index.ts");
    this.#supplied ??= new SuppliedFonts(await loadHarfBuzz(this.#host), this.#limits, this.#warnings);
    for (const [family, fallback] of this.#supplied.open(texts, this.#host.fontManifest)) {
      this.#fallbacks.set(family, fallback);
    }
  }

  /** Loads what these texts, and any ASCII in their families, need. Returns those shards, the primary ones first. */
  async prepare(texts: readonly StyledText[]): Promise<Face[]> {
    if (texts.length === 0) return [];
    if (texts.some(({ family }) => family.file)) await this.#openSupplied(texts);
    const shards = new Set(texts.map(({ family }) => this.#fallback(family).primary));
    const missingBefore = this.#missing.size;
    for (const { text, family } of texts) {
      for (const span of this.#fallback(family).spans(text.replaceAll("\n", " "))) {
        if (!span.font) for (const character of span.text) this.#missing.add(character);
        else if (isShard(span.font)) shards.add(span.font);
      }
    }
    if (this.#missing.size > missingBefore) {
      this.#warnings.withdraw(missingWarning([...this.#missing].slice(0, missingBefore)));
      this.#warnings.add(missingWarning([...this.#missing]));
    }
    const [harfBuzz, faces] = await Promise.all([loadHarfBuzz(this.#host), loadFaces(this.#host, shards)]);
    this.#harfBuzz = harfBuzz;
    for (const [shard, face] of faces) this.#faces.set(shard, face);
    return [...faces.values()];
  }

  /** The family as it is drawn: with a supplied font's name and metrics, or as a substitute for a damaged one. */
  resolve(family: FontFamily): FontFamily {
    return this.#fallback(family).family;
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
    const line: ShapedLine = {
      family: this.resolve(family),
      width: 0,
      runs: parts.map(({ run }) => run),
      colorLayers: [],
    };
    for (const part of parts.length > 1 ? inVisualOrder(parts) : parts) {
      const spans = this.#fallback(family).spans(part.text).flatMap(wordByWord);
      for (const span of part.run.rightToLeft ? spans.reverse() : spans) this.#append(line, part.run, span);
    }
    return line;
  }

  #shapeWord({ text, font }: FontSpan, rightToLeft: boolean): ShapedWord | undefined {
    if (font && !isShard(font)) return this.#supplied?.shape(font, text, rightToLeft);
    const face = font && this.#faces.get(font);
    if (!face || !this.#harfBuzz) return undefined;
    const known = this.#words[Number(rightToLeft)];
    let word = known.get(text);
    if (word?.face !== face) {
      word = { face, glyphs: this.#harfBuzz.shape(face, text, rightToLeft) };
      known.set(text, word);
    }
    return word;
  }

  #append(line: ShapedLine, run: TextRun, span: FontSpan): void {
    const word = this.#shapeWord(span, run.rightToLeft);
    if (word) appendWord(line, run, span.text, word);
    else appendBoxes(line, run, span.text);
  }
}

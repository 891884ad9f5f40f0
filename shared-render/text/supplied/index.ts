/** The supplied fonts of one render. A font that fails costs a warning, and its text is set in a bundled one. */
import { quote } from "../../errors.ts";
import type { FontManifest } from "../../font-manifest.ts";
import type { Limits } from "../../limits.ts";
import type { Warnings } from "../../warnings.ts";
import type { ShapedWord } from "../clusters.ts";
import { splitByDirection, startsRightToLeft } from "../direction.ts";
import { EXCALIFONT, type FontFamily, findFamily, type StyledText } from "../families.ts";
import { FontFallback, wordByWord } from "../font-fallback.ts";
import type { HarfBuzz } from "../harfbuzz.ts";
import { DamagedFont } from "../sfnt.ts";
import { SuppliedFace } from "./face.ts";

function causeOf(error: unknown): string {
  return error instanceof DamagedFont ? error.message : "it is damaged";
}

/** Shapes a text ahead of drawing, while its font can still be given up as a whole. */
function preshape(text: string, fallback: FontFallback, face: SuppliedFace): void {
  const rightToLeft = startsRightToLeft(text);
  for (const part of text.split("\n").flatMap((line) => splitByDirection(line, rightToLeft))) {
    for (const word of fallback.spans(part.text).flatMap(wordByWord)) {
      if (word.font === face) face.spend(face.shape(word.text, part.level % 2 === 1));
    }
  }
}

export class SuppliedFonts {
  readonly #harfBuzz: HarfBuzz;
  readonly #limits: Limits;
  readonly #warnings: Warnings;
  /** By file: the drawings inside a drawing share their fonts. */
  readonly #faces = new Map<Uint8Array, SuppliedFace>();
  readonly #causes = new Map<Uint8Array, string>();
  readonly #failedLate = new Set<SuppliedFace>();

  constructor(harfBuzz: HarfBuzz, limits: Limits, warnings: Warnings) {
    this.#harfBuzz = harfBuzz;
    this.#limits = limits;
    this.#warnings = warnings;
  }

  /** Gives the fonts in which to set each supplied family of these texts. */
  open(texts: readonly StyledText[], manifest: FontManifest): Map<FontFamily, FontFallback> {
    const fallbacks = new Map<FontFamily, FontFallback>();
    for (const { text, family } of texts) {
      const { file } = family;
      if (!file || this.#causes.has(file)) continue;
      try {
        const face = this.#faces.get(file) ?? new SuppliedFace(file, this.#harfBuzz, this.#limits);
        this.#faces.set(file, face);
        // The editor places the lines of a family that it knows by its own figures.
        const { baselineDrop } = findFamily(family.id) ?? face;
        const fallback =
          fallbacks.get(family) ?? new FontFallback(manifest, { ...family, name: face.name, baselineDrop }, face);
        fallbacks.set(family, fallback);
        preshape(text, fallback, face);
        if (face.lacksRegularWeight) {
          this.#warnings.add(
            `The font ${quote(family.name)} is variable; its default weight is used, not the regular.`,
          );
        }
      } catch (error) {
        this.#faces.delete(file);
        this.#causes.set(file, causeOf(error));
      }
    }
    for (const family of new Set(texts.map((each) => each.family))) {
      const cause = family.file && this.#causes.get(family.file);
      if (!cause) continue;
      const substitute = { ...(findFamily(family.id) ?? EXCALIFONT), isSubstitute: true };
      this.#warnings.add(`The font ${quote(family.name)} cannot be used (${cause}); ${substitute.name} is used.`);
      fallbacks.set(family, new FontFallback(manifest, substitute));
    }
    return fallbacks;
  }

  /** Wrapping cuts words, and their pieces may meet damage that the whole did not. */
  shape(face: SuppliedFace, text: string, rightToLeft: boolean): ShapedWord | undefined {
    if (this.#failedLate.has(face)) return undefined;
    try {
      return { face, glyphs: face.shape(text, rightToLeft) };
    } catch (error) {
      this.#failedLate.add(face);
      this.#warnings.add(`The font ${quote(face.name)} cannot be used (${causeOf(error)}); boxes are shown.`);
      return undefined;
    }
  }
}

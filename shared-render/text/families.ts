/** A font that a drawing can name. */
export interface FontFamily {
  id: number;
  name: string;
  generic: "sans-serif" | "monospace";
  /** How far the baseline lies below the middle of a line, in em. */
  baselineDrop: number;
  lineHeight: number;
  /** Typefaces of the font manifest, in the order they are tried. */
  typefaces: readonly string[];
  /** A font that the caller supplied, which is tried before the typefaces. */
  file?: Uint8Array;
  /** It stands in for a font that we lack, in which the text was measured. */
  isSubstitute?: boolean;
}

export interface StyledText {
  text: string;
  family: FontFamily;
}

export const EMOJI_TYPEFACE = "Twemoji";
const CJK = "Xiaolai";
const SANS = "Arimo";
const SCRIPTS =
  "Arabic Hebrew Devanagari Thai Bengali Tamil Telugu Kannada Malayalam Gujarati Gurmukhi Oriya Sinhala Khmer Myanmar Ethiopic";
/** Each is named for its script, as Unicode spells it. */
export const SCRIPT_TYPEFACES: readonly string[] = [
  ...SCRIPTS.split(" ").map((script) => `Noto Sans ${script}`),
  "Noto Serif Tibetan",
];
const RARE = ["Noto Sans Symbols 2", "Noto Sans Math", EMOJI_TYPEFACE];
const SANS_FALLBACKS = [SANS, ...SCRIPT_TYPEFACES, "DejaVu Sans", CJK, ...RARE];
const MONO_FALLBACKS = [...SCRIPT_TYPEFACES, "DejaVu Sans Mono", "DejaVu Sans", CJK, ...RARE];

/** The editor's own figures for placing a baseline. They are not always those in the font file. */
type Metrics = [unitsPerEm: number, ascent: number, descent: number, lineHeight: number];

function family(id: number, name: string, metrics: Metrics, generic: FontFamily["generic"], own: string[]): FontFamily {
  const [unitsPerEm, ascent, descent, lineHeight] = metrics;
  const typefaces = [...new Set([...own, ...(generic === "monospace" ? MONO_FALLBACKS : SANS_FALLBACKS)])];
  return { id, name, generic, baselineDrop: (ascent - descent) / 2 / unitsPerEm, lineHeight, typefaces };
}

export const EXCALIFONT = family(5, "Excalifont", [1000, 886, 374, 1.25], "sans-serif", ["Excalifont", CJK]);
export const HELVETICA = family(2, "Helvetica", [2048, 1577, 471, 1.15], "sans-serif", [SANS]);
export const CASCADIA = family(3, "Cascadia", [2048, 1900, 480, 1.2], "monospace", ["Cascadia"]);

export const FAMILIES: readonly FontFamily[] = [
  family(1, "Virgil", [1000, 886, 374, 1.25], "sans-serif", ["Virgil"]),
  HELVETICA,
  CASCADIA,
  EXCALIFONT,
  family(6, "Nunito", [1000, 1011, 353, 1.25], "sans-serif", ["Nunito"]),
  family(7, "Lilita One", [1000, 923, 220, 1.15], "sans-serif", ["Lilita One"]),
  family(8, "Comic Shanns", [1000, 750, 250, 1.25], "monospace", ["Comic Shanns"]),
  family(9, "Liberation Sans", [2048, 1854, 434, 1.15], "sans-serif", [SANS]),
  family(10, "Assistant", [2048, 1021, 287, 1.25], "sans-serif", ["Assistant"]),
];

const BY_ID_OR_NAME = new Map<string, FontFamily>([
  ...FAMILIES.flatMap((each) => [String(each.id), each.name.toLowerCase()].map((key) => [key, each] as const)),
  ...["arial", "sans-serif", "sans"].map((name) => [name, HELVETICA] as const),
  ...["cascadia code", "monospace", "mono", "code"].map((name) => [name, CASCADIA] as const),
  ["hand-drawn", EXCALIFONT],
]);

/** An id, or the first name of a CSS list, in one spelling. */
export function familyKey(idOrName: unknown): string {
  if (typeof idOrName !== "string") return typeof idOrName === "number" ? String(idOrName) : "";
  return idOrName.split(",", 1)[0].replace(/["']/g, "").trim().toLowerCase();
}

/** Finds a bundled family by its id, by its name, or by the first name of a CSS list. */
export function findFamily(idOrName: unknown): FontFamily | undefined {
  return BY_ID_OR_NAME.get(familyKey(idOrName));
}

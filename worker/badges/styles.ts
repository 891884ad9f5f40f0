export const STYLE_NAMES = ["flat", "flat-square", "plastic", "for-the-badge", "social"] as const;
export type StyleName = (typeof STYLE_NAMES)[number];

export interface Style {
  /** Shields' height for the style of this name, so that the two line up in a README. */
  height: number;
  fontSize: number;
  /** Between a text and the side of its box. */
  gap: number;
  strokeWidth: number;
  /** 0 is a sharp corner. */
  radius: number;
  /** What is drawn over a coloured box. */
  finish: "hachure" | "cross-hatch" | "gloss";
  letters?: "capitals" | "initial";
  /** The message is a speech bubble that points at the label. */
  hasBubble?: boolean;
}

const FLAT: Style = { height: 20, fontSize: 13, gap: 6, strokeWidth: 1, radius: 5, finish: "hachure" };

export const STYLES: Record<StyleName, Style> = {
  flat: FLAT,
  "flat-square": { ...FLAT, radius: 0 },
  plastic: { ...FLAT, height: 18, fontSize: 12, finish: "gloss" },
  "for-the-badge": {
    height: 28,
    fontSize: 14,
    gap: 10,
    strokeWidth: 1.4,
    radius: 0,
    finish: "cross-hatch",
    letters: "capitals",
  },
  social: { ...FLAT, letters: "initial", hasBubble: true },
};

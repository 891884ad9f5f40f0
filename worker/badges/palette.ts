/** Chooses inks that can be read on any fill, and outlines that show on any page. */
import type { Color } from "../../shared-render/index.ts";
import { rgb } from "./colors.ts";

export type Theme = "light" | "dark";

/** The colours of one half of a badge. */
export interface Palette {
  fill: Color;
  /** Always further from the ink than the fill is, so that it never costs contrast. Absent on bare paper. */
  hatch?: Color;
  outline: Color;
  ink: Color;
}

const WHITE = rgb(0xffffff);
const BLACK = rgb(0x000000);
const DARK_INK = rgb(0x16161a);
/** GitHub's dark page. */
const DARK_PAGE = rgb(0x0d1117);

const PAPERS: Record<Theme, Palette> = {
  light: { fill: WHITE, outline: rgb(0x50565f), ink: DARK_INK },
  dark: { fill: rgb(0x1c2128), outline: rgb(0xadb5bd), ink: WHITE },
};

/** WCAG 2's level AA for small text. */
const WHITE_INK_CONTRAST = 4.5;
/** Level AAA: at the same ratio, dark text on a strong colour is harder to read than white. */
const DARK_INK_CONTRAST = 7;
/** From here on, white text and a slightly deeper fill look better than dark text, as on red and blue. */
const WHITE_INK_FROM = 3.4;
const OUTLINE_CONTRAST = 2.4;
const STEP = 0.02;

export function mix(from: Color, to: Color, share: number): Color {
  const channel = (name: "r" | "g" | "b"): number => Math.round(from[name] + (to[name] - from[name]) * share);
  return { r: channel("r"), g: channel("g"), b: channel("b"), a: 1 };
}

function luminance(color: Color): number {
  const [r, g, b] = [color.r, color.g, color.b].map((channel) =>
    channel <= 10 ? channel / 255 / 12.92 : ((channel / 255 + 0.055) / 1.055) ** 2.4,
  );
  return 0.2126 * r + 0.7152 * g + 0.0722 * b;
}

function contrast(one: Color, other: Color): number {
  const ratio = (luminance(one) + 0.05) / (luminance(other) + 0.05);
  return Math.max(ratio, 1 / ratio);
}

/** The colour, moved towards `target` no further than it takes to stand out from `against`. */
function withContrast(color: Color, target: Color, against: Color, ratio: number): Color {
  for (let share = 0; share < 1; share += STEP) {
    const moved = mix(color, target, share);
    if (contrast(moved, against) >= ratio) return moved;
  }
  return target;
}

/** A light badge is shown on dark pages too, so its outline is a middle tone. */
function outlineOf(color: Color, theme: Theme): Color {
  const tone = theme === "dark" ? mix(color, WHITE, 0.35) : withContrast(mix(color, BLACK, 0.3), BLACK, WHITE, 3);
  return withContrast(tone, WHITE, DARK_PAGE, OUTLINE_CONTRAST);
}

/** A translucent colour is laid on the paper: the page behind a badge is unknown, and with it the contrast. */
export function paletteOf(given: Color | undefined, theme: Theme): Palette {
  const paper = PAPERS[theme];
  if (!given?.a) return paper;
  const color = mix(paper.fill, given, given.a);
  const isDeep = contrast(color, WHITE) >= WHITE_INK_FROM;
  const [ink, away] = isDeep ? [WHITE, BLACK] : [DARK_INK, WHITE];
  const fill = withContrast(color, away, ink, isDeep ? WHITE_INK_CONTRAST : DARK_INK_CONTRAST);
  return { fill, ink, hatch: mix(fill, away, isDeep ? 0.28 : 0.5), outline: outlineOf(color, theme) };
}

/** Bare paper, with only the outline in the colour. */
export function outlinedPalette(color: Color, theme: Theme): Palette {
  return { ...PAPERS[theme], outline: paletteOf(color, theme).outline };
}

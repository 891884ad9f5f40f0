import type { Renderer } from "../../shared-render/index.ts";
import type { Badge } from "./badge.ts";
import { outlinedPalette, type Palette, paletteOf, type Theme } from "./palette.ts";
import { STYLES } from "./styles.ts";
import { lettered } from "./text.ts";

export const FONT_FAMILY = 5;
export const BUBBLE_TAIL = 4;

/** One box of a badge, with its text. */
export interface Half {
  text: string;
  palette: Palette;
  left: number;
  width: number;
  /** How far the box runs on under the next one, which hides its corners. */
  tuck: number;
  isBubble: boolean;
}

export interface Layout {
  width: number;
  /** Between the picture's edge and the outlines, for the pen's width and wobble. */
  inset: number;
  halves: Half[];
}

export async function layOutBadge(badge: Badge, theme: Theme, renderer: Renderer): Promise<Layout> {
  const style = STYLES[badge.style];
  const { fontSize, gap, radius, strokeWidth, hasBubble = false } = style;
  const inset = strokeWidth + 0.5;
  const hasBoth = badge.label !== "" && badge.message !== "";
  const halves: Half[] = [];
  let left = inset;

  for (const name of ["label", "message"] as const) {
    const text = lettered(badge[name], name, style);
    if (text === "") continue;
    const isBubble = hasBubble && hasBoth && name === "message";
    const color = name === "label" ? badge.labelColor : badge.color;
    const palette = hasBubble && name === "message" ? outlinedPalette(badge.color, theme) : paletteOf(color, theme);
    const width = Math.ceil(await renderer.measureText(text, { fontFamily: FONT_FAMILY, fontSize })) + 2 * gap;
    const tuck = hasBoth && name === "label" && !hasBubble ? 2 * radius : 0;
    if (isBubble) left += BUBBLE_TAIL + 2;
    halves.push({ text, palette, left, width, tuck, isBubble });
    left += width;
  }
  return { width: Math.ceil(left + inset), inset, halves };
}

/** Recolours a linked SVG image, as the Obsidian plugin's colour maps do. */
import { type Color, toHexWithAlpha } from "../color.ts";

/** As an attribute or as a declaration of CSS. */
const PAINT = /(?<![\w-])((?:fill|stroke)(?:=["']|:\s{0,9}))((?:rgb|hsl)a?\([^()]{0,60}\)|#?\w+)/gi;
const ROOT_TAG = /<svg\b[^<>]*(?=>)/;

function cssOf(color: Color): string {
  return color.a === 0 ? "none" : toHexWithAlpha(color);
}

/** The keys `fill` and `stroke` stand for the paint of the root, which shapes without their own inherit. */
export function recolorSvg(svg: string, colors: ReadonlyMap<string, Color>): string {
  const mapped = svg.replace(PAINT, (whole, property: string, old: string) => {
    const color = colors.get(old.toLowerCase());
    return color ? property + cssOf(color) : whole;
  });
  return ["fill", "stroke"].reduce((text, property) => {
    const color = colors.get(property);
    if (!color) return text;
    const old = new RegExp(`\\s${property}=(?:"[^"]*"|'[^']*')`);
    return text.replace(ROOT_TAG, (tag) => tag.replace(old, "").replace("<svg", `<svg ${property}="${cssOf(color)}"`));
  }, mapped);
}

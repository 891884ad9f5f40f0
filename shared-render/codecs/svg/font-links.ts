/** Excalidraw's exports used to link to its fonts. We have copies of those, so nothing is lost with the links. */
import { FAMILIES, type FontFamily, familyKey } from "../../text/families.ts";
import type { EncodedImage } from "../image.ts";
import { declaredValue } from "./css.ts";
import { parseRootTag } from "./parse.ts";

/** Marks the root of a cleaned SVG that has text and had such links, or that holds one that does. */
export const LINKS_TO_FONTS = "data-links-to-fonts";
/** Exports link to the font of the editor's menus too, and never use it. */
const MENU_FAMILY = "assistant";
const FONT_FACE = /@font-face\s*\{([^{}]*)\}/g;

/** The first of a CSS list of families, if it is one of the editor's. */
export function ownFamily(list: string | undefined): FontFamily | undefined {
  const key = familyKey(list);
  return FAMILIES.find(({ name }) => name.toLowerCase() === key);
}

export function withoutFontLinks(sheet: string): string {
  return sheet.replace(FONT_FACE, (rule, declarations: string) => {
    if (declarations.includes("data:")) return rule;
    const family = declaredValue(declarations, "font-family");
    return ownFamily(family) || familyKey(family) === MENU_FAMILY ? " " : rule;
  });
}

export function linksToFonts({ format, bytes }: EncodedImage): boolean {
  return format === "svg" && parseRootTag(bytes).attributes.has(LINKS_TO_FONTS);
}

/** Chooses the fonts for an SVG's text: those that it embeds, then ours. resvg ignores `@font-face`. */
import { quote } from "../../errors.ts";
import type { Setting } from "../../resvg.ts";
import { CASCADIA, type FontFamily, HELVETICA } from "../../text/families.ts";
import { decodeDataUrl } from "../data-url.ts";
import type { DecodeContext } from "../image.ts";
import { cssRules, declaredValue } from "./css.ts";
import { isMonospace, plainFamily, replaceFontFamilies } from "./dialect.ts";
import { readFontFile } from "./font-files.ts";
import { ownFamily } from "./font-links.ts";
import { allElements, textOf, type XmlElement } from "./tree.ts";

const FONT_DATA = /url\((data:font\/[^)]*)\)/;
const MAX_EMBEDDED_FONTS = 256;

type Fonts = Pick<Setting, "fontFiles" | "defaultFontFamily">;

/** The declarations of each font that the SVG holds. */
export function embeddedFaces(root: XmlElement): string[] {
  return allElements(root)
    .flatMap((element) => (element.name === "style" ? cssRules(textOf(element)) : []))
    .flatMap(({ selectors, declarations }) =>
      selectors === "@font-face" && declarations.includes("data:") ? declarations : [],
    );
}

/** Adds the files to `files`. Returns their own family names by the names that the SVG gives them. */
function embeddedFamilies(
  root: XmlElement,
  files: Uint8Array[],
  { warnings, budget }: DecodeContext,
): Map<string, string> {
  const families = new Map<string, string>();
  for (const [index, declarations] of embeddedFaces(root).entries()) {
    const alias = plainFamily(declaredValue(declarations, "font-family") ?? "");
    const url = index < MAX_EMBEDDED_FONTS ? FONT_DATA.exec(declarations)?.[1] : undefined;
    const font = url && readFontFile(decodeDataUrl(url));
    if (font) {
      budget.spend("imagePixels", font.size / 4);
      files.push(font.file);
      families.set(alias, font.family);
    } else warnings.add(`The font ${quote(alias)} in an SVG image cannot be used; another is shown.`);
  }
  return families;
}

/** Rewrites the tree's font families to those of the files that it returns. */
export async function chooseFonts(root: XmlElement, context: DecodeContext): Promise<Fonts> {
  const text = allElements(root)
    .flatMap((element) => (element.name === "text" ? textOf(element) : []))
    .join(" ");
  if (text.trim() === "") return { fontFiles: [], defaultFontFamily: undefined };
  if (/\p{Emoji_Presentation}/u.test(text))
    context.warnings.add("Some emoji inside an SVG image show only in SVG output.");

  const files: Uint8Array[] = [];
  const embedded = embeddedFamilies(root, files, context);
  const characters = [...new Set(text.replace(/[\s\p{Cc}]/gu, " "))].join(" ");
  const standIns = new Set([HELVETICA]);
  const standInFor = (name: string): FontFamily => ownFamily(name) ?? (isMonospace(name) ? CASCADIA : HELVETICA);
  replaceFontFamilies(root, (names) => {
    const name = names.find((each) => embedded.has(each) || standInFor(each) !== HELVETICA) ?? "";
    if (!embedded.has(name)) standIns.add(standInFor(name));
    return name;
  });
  const fileNames = new Map<FontFamily, string | undefined>();
  for (const family of standIns) {
    const loaded = (await context.typesetter.prepare([{ text: characters, family }])).map(({ bytes }) => bytes);
    files.push(...loaded.filter((file) => !files.includes(file)));
    fileNames.set(family, readFontFile(loaded[0])?.family);
  }
  replaceFontFamilies(root, ([name]) => embedded.get(name) ?? fileNames.get(standInFor(name)) ?? "");
  return { fontFiles: files, defaultFontFamily: fileNames.get(HELVETICA) };
}

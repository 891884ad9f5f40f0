/** Chooses the fonts for an SVG's text: those that it embeds, then ours. resvg ignores `@font-face`. */
import { quote } from "../../errors.ts";
import type { Setting } from "../../resvg.ts";
import { CASCADIA, HELVETICA } from "../../text/families.ts";
import { decodeDataUrl } from "../data-url.ts";
import type { DecodeContext } from "../image.ts";
import { cssRules, declaredValue } from "./css.ts";
import { plainFamily, replaceFontFamilies } from "./dialect.ts";
import { readFontFile } from "./font-files.ts";
import { allElements, textOf, type XmlElement } from "./tree.ts";

const MONOSPACE = /mono|courier|consol|menlo|monaco|cascadia|code/;
const FONT_DATA = /url\((data:font\/[^)]*)\)/;
const MOST_EMBEDDED_FONTS = 256;

type Fonts = Pick<Setting, "fontFiles" | "defaultFontFamily">;

/** Adds the files to `files`. Returns their own family names by the names that the SVG gives them. */
function embeddedFamilies(
  elements: XmlElement[],
  files: Uint8Array[],
  { warnings, budget }: DecodeContext,
): Map<string, string> {
  const families = new Map<string, string>();
  const rules = elements.flatMap((element) => (element.name === "style" ? cssRules(textOf(element)) : []));
  const faces = rules.filter(
    ({ selectors, declarations }) => selectors === "@font-face" && declarations.includes("data:"),
  );
  for (const [index, { declarations }] of faces.entries()) {
    const alias = plainFamily(declaredValue(declarations, "font-family") ?? "");
    const url = index < MOST_EMBEDDED_FONTS ? FONT_DATA.exec(declarations)?.[1] : undefined;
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
  const elements = allElements(root);
  const text = elements.flatMap((element) => (element.name === "text" ? textOf(element) : [])).join(" ");
  if (text.trim() === "") return { fontFiles: [], defaultFontFamily: undefined };
  if (/\p{Emoji_Presentation}/u.test(text)) context.warnings.add("Emoji inside an SVG image show only in SVG output.");

  const files: Uint8Array[] = [];
  const embedded = embeddedFamilies(elements, files, context);
  const characters = [...new Set(text.replace(/[\s\p{Cc}]/gu, " "))].join(" ");
  const load = async (style: "sans" | "mono"): Promise<string | undefined> => {
    const faces = await context.typesetter.prepare([
      { text: characters, family: style === "mono" ? CASCADIA : HELVETICA },
    ]);
    const loaded = faces.map(({ bytes }) => bytes);
    files.push(...loaded.filter((file) => !files.includes(file)));
    return loaded.length > 0 ? readFontFile(loaded[0])?.family : undefined;
  };
  const defaultFamily = await load("sans");
  let usesMono = false;
  replaceFontFamilies(root, (families) => {
    const family = families.find((each) => embedded.has(each) || MONOSPACE.test(each));
    usesMono ||= family !== undefined && !embedded.has(family);
    return family ?? "";
  });
  const mono = usesMono ? await load("mono") : undefined;
  replaceFontFamilies(root, ([family]) => embedded.get(family) ?? (family === "" ? defaultFamily : mono) ?? "");
  return { fontFiles: files, defaultFontFamily: defaultFamily };
}

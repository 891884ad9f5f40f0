/** A viewer loads no fonts for an SVG that is an image. So text whose font was only linked to is set in our copy. */
import { decodeDataUrl, mediaTypeOf, toDataUrl } from "../data-url.ts";
import type { DecodeContext, EncodedImage } from "../image.ts";
import { readCleanImage } from "../read.ts";
import { LINKS_TO_FONTS, linksToFonts, ownFamily } from "./font-links.ts";
import { faceCounts, plainLinesOf, setLines, textsOf } from "./own-text.ts";
import { parseXml } from "./parse.ts";
import { allElements, writeXml } from "./tree.ts";

/** A letter as an outline takes the memory of this many as text. */
const CHARACTERS_PER_OUTLINE = 10;
/** Every system has a font like these. */
const SYSTEM_FAMILIES = ["Helvetica", "Liberation Sans"];

/** For an image that `linksToFonts`. */
export async function setLinkedText(image: EncodedImage, context: DecodeContext): Promise<EncodedImage> {
  const { budget, warnings, typesetter } = context;
  const root = parseXml(new TextDecoder().decode(image.bytes));
  root.attributes.delete(LINKS_TO_FONTS);
  for (const { attributes } of allElements(root)) {
    const href = attributes.get("href");
    const nested = href?.startsWith("data:image/svg") && readCleanImage(decodeDataUrl(href));
    if (!nested || !linksToFonts(nested)) continue;
    attributes.set("href", toDataUrl(mediaTypeOf(nested), (await setLinkedText(nested, context)).bytes));
  }
  const faces = faceCounts(root);
  const texts = textsOf(root).filter(({ style }) => {
    const family = ownFamily(style["font-family"]);
    return family && !faces.has(family) && !SYSTEM_FAMILIES.includes(family.name);
  });
  const lines = plainLinesOf(texts);
  const characters = CHARACTERS_PER_OUTLINE * lines.reduce((sum, { text }) => sum + text.length, 0);
  const fits = characters <= budget.left("characters");
  if (fits) {
    budget.spend("characters", characters);
    await setLines(lines, typesetter);
  }
  if (!fits || lines.length < texts.length) {
    warnings.add("Some text in an SVG image is shown in another font, because its own was only linked to.");
  }
  return { ...image, bytes: writeXml(root) };
}

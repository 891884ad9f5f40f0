/** Sets plain lines of text with our typesetter, where a viewer or resvg would not get them right. */
import { viewOf } from "../../bytes.ts";
import type { Point } from "../../geometry/matrix.ts";
import type { FontFamily } from "../../text/families.ts";
import { EM } from "../../text/glyph.ts";
import { readTables } from "../../text/sfnt.ts";
import type { Typesetter } from "../../text/typesetter.ts";
import { Cascade, isBold, isItalic, type Style } from "./cascade.ts";
import { declaredValue } from "./css.ts";
import { ownFamily } from "./font-links.ts";
import { embeddedFaces } from "./fonts.ts";
import { drawText, familyOf, measureText, shownText } from "./lettering.ts";
import { allSubjects } from "./selectors.ts";
import { parseLength } from "./size.ts";
import { childElements, textOf, type XmlElement } from "./tree.ts";

const PLACEMENT = ["dx", "dy", "rotate", "textLength", "alignment-baseline", "baseline-shift"];
const EFFECTS = ["stroke", "letter-spacing", "word-spacing", "text-decoration", "writing-mode"];
const BASELINES = ["auto", "alphabetic", "text-before-edge"];
/** Where the `hhea` table has the ascent. */
const ASCENDER = 4;

interface Text {
  element: XmlElement;
  style: Style;
}

interface PlainLine extends Text {
  text: string;
  family: FontFamily;
  x: number;
  y: number;
}

export function textsOf(root: XmlElement): Text[] {
  const cascade = new Cascade(root);
  return allSubjects(root, "text").map((subject) => ({ element: subject.element, style: cascade.styleOf(subject) }));
}

/** How many font files an SVG embeds for each of the editor's families, and under `undefined` for all others. */
export function faceCounts(root: XmlElement): Map<FontFamily | undefined, number> {
  const counts = new Map<FontFamily | undefined, number>();
  for (const declarations of embeddedFaces(root)) {
    const family = ownFamily(declaredValue(declarations, "font-family"));
    counts.set(family, (counts.get(family) ?? 0) + 1);
  }
  return counts;
}

function isPlain(element: XmlElement, style: Style): boolean {
  return (
    childElements(element).length === 0 &&
    !PLACEMENT.some((name) => element.attributes.has(name)) &&
    EFFECTS.every((name) => /^(?:none|normal|0|)$/.test(style[name] ?? "")) &&
    BASELINES.includes(style["dominant-baseline"] ?? "auto") &&
    !style.fill?.includes("url(")
  );
}

/** The texts that are one line in one style, as the editor writes them. */
export function plainLinesOf(texts: readonly Text[]): PlainLine[] {
  return texts.flatMap(({ element, style }) => {
    const [x, y] = ["x", "y"].map((name) => parseLength(element.attributes.get(name) ?? "0"));
    if (x === undefined || y === undefined || !isPlain(element, style)) return [];
    const keepsSpaces = style["white-space"] === "pre" || element.attributes.get("xml:space") === "preserve";
    const text = shownText(textOf(element), keepsSpaces);
    return { element, style, text: keepsSpaces ? text : text.trim(), family: familyOf(style), x, y };
  });
}

/** In em. */
async function ascentOf(family: FontFamily, typesetter: Typesetter): Promise<number> {
  const [face] = await typesetter.prepare([{ text: "", family }]);
  const header = readTables(face.bytes).get("hhea");
  return header ? (viewOf(header).getInt16(ASCENDER) * face.unit) / EM : 1;
}

/** Turns each line's element into a group of outlines. */
export async function setLines(lines: readonly PlainLine[], typesetter: Typesetter): Promise<void> {
  await typesetter.prepare(lines);
  for (const { element, style, text, family, x, y } of lines) {
    const anchor = style["text-anchor"];
    const share = anchor === "middle" ? 0.5 : Number((anchor === "end") !== (style.direction === "rtl"));
    const drop = style["dominant-baseline"] === "text-before-edge" ? await ascentOf(family, typesetter) : 0;
    const start: Point = [x - share * measureText(typesetter, text, style), y + drop * Number(style["font-size"])];
    element.name = "g";
    element.children = [drawText(typesetter, text, style, start)];
  }
}

/**
 * resvg lacks the editor's fonts where an export only links to them, and mixes up their files where it has several.
 * Nor does it make bold or italic letters from regular ones.
 */
export function setLinesForResvg(root: XmlElement, typesetter: Typesetter): Promise<void> {
  const faces = faceCounts(root);
  const texts = textsOf(root).filter(({ style }) => {
    const family = ownFamily(style["font-family"]);
    return family ? faces.get(family) !== 1 : faces.size === 0 && (isBold(style) || isItalic(style));
  });
  return setLines(plainLinesOf(texts), typesetter);
}

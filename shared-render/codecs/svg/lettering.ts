/** Sets the text of an SVG with our typesetter, as outlines. It must be prepared for the family that `familyOf` gives. */
import { toHexWithAlpha } from "../../color.ts";
import type { Point } from "../../geometry/matrix.ts";
import { VERB_SIZE } from "../../geometry/path.ts";
import { CASCADIA, type FontFamily, findFamily, HELVETICA } from "../../text/families.ts";
import { EM, type Glyph } from "../../text/glyph.ts";
import type { ShapedLine } from "../../text/shaped-line.ts";
import type { Typesetter } from "../../text/typesetter.ts";
import { isBold, isItalic, type Style } from "./cascade.ts";
import { isMonospace } from "./dialect.ts";
import { ownFamily } from "./font-links.ts";
import { createElement, type XmlElement } from "./tree.ts";

/** Unlike the editor's Helvetica, it has its baseline where a browser puts Arial's. */
const SANS = findFamily("Liberation Sans") ?? HELVETICA;
const SANS_BOLD: FontFamily = { ...SANS, typefaces: ["Arimo Bold", ...SANS.typefaces] };
/** Where we have no bold or italic font, letters are widened and outlined, or slanted. */
const BOLD_WIDTH = 1.07;
const BOLD_OUTLINE = "stroke-width:40;stroke-dasharray:none";
const SLANT = " skewX(-12)";
const RELATIVE_COMMANDS = "mlqcz";

const outlines = new WeakMap<Glyph, string>();

export function familyOf(style: Style): FontFamily {
  const sans = isBold(style) ? SANS_BOLD : SANS;
  return ownFamily(style["font-family"]) ?? (isMonospace(style["font-family"] ?? "") ? CASCADIA : sans);
}

function lacksBold(style: Style): boolean {
  return isBold(style) && familyOf(style) !== SANS_BOLD;
}

/** Text as a browser shows it, before it is trimmed. */
export function shownText(text: string, keepsSpaces: boolean): string {
  return text.replace(keepsSpaces ? /\p{Cc}/gu : /[ \p{Cc}]+/gu, " ");
}

/** Path data that starts from wherever the pen is. A contour of a glyph ends where it began, so closing moves nothing. */
function outlineOf(glyph: Glyph): string {
  const known = outlines.get(glyph);
  if (known !== undefined) return known;
  const coords = Array.from(glyph.path.coords, Math.round);
  let [data, at] = ["", 0];
  for (const verb of glyph.path.verbs) {
    const steps = coords
      .slice(at, at + VERB_SIZE[verb])
      .map((value, index) => value - (coords[at - 2 + (index % 2)] ?? 0));
    data += RELATIVE_COMMANDS[verb] + steps.join(" ").replaceAll(" -", "-");
    at += VERB_SIZE[verb];
  }
  outlines.set(glyph, data);
  return data;
}

/** Each has its whole paint in its own style, where the SVG's rules for its paths cannot change it. */
function pathsOf({ runs, colorLayers }: ShapedLine, paint: string): XmlElement[] {
  const letters = runs
    .flatMap(({ clusters }) => clusters)
    .flatMap((cluster) =>
      cluster.glyphs.map(({ glyph, x, y }) => `M${Math.round(cluster.x + x)} ${-Math.round(y)}${outlineOf(glyph)}`),
    );
  const emoji = colorLayers.map(({ glyph, x, y, scale, color }) =>
    createElement("path", {
      d: outlineOf(glyph),
      transform: `translate(${x} ${-y}) scale(${scale})`,
      style: `fill:${toHexWithAlpha(color)};stroke:none`,
    }),
  );
  return [createElement("path", { d: letters.join(""), style: `${paint};fill-rule:nonzero` }), ...emoji];
}

export function measureText(typesetter: Typesetter, text: string, style: Style): number {
  return typesetter.measure(text, familyOf(style), Number(style["font-size"])) * (lacksBold(style) ? BOLD_WIDTH : 1);
}

/** The baseline begins at `x` and `y`. */
export function drawText(typesetter: Typesetter, text: string, style: Style, [x, y]: Point): XmlElement {
  const line = typesetter.shape(text, familyOf(style), style.direction === "rtl");
  const scale = Number(style["font-size"]) / EM;
  const across = lacksBold(style) ? BOLD_WIDTH * scale : scale;
  const transform = `translate(${x} ${y}) scale(${across} ${scale})${isItalic(style) ? SLANT : ""}`;
  const outline = lacksBold(style) ? `${style.fill ?? "black"};${BOLD_OUTLINE}` : "none";
  return createElement("g", { transform }, pathsOf(line, `fill:${style.fill ?? "inherit"};stroke:${outline}`));
}

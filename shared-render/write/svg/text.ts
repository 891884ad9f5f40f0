import { compose, isUpright, type Matrix, scaling } from "../../geometry/matrix.ts";
import type { TextMark } from "../../picture.ts";
import { LAST_BASIC_CODE_POINT } from "../../text/font-tables.ts";
import { EM } from "../../text/glyph.ts";
import { type Cluster, clustersOf, type TextRun } from "../../text/shaped-line.ts";
import { isOneGlyph, outlineKey } from "../../text/subset.ts";
import type { Definitions } from "./definitions.ts";
import { BLANK_SLOT, type EmbeddedFont, type EmbeddedFonts, type Slot } from "./embedded-fonts.ts";
import { escapeXml, rounded, transformAttribute } from "./markup.ts";

/** Characters that a browser can set in one go. Lengths are in pixels. */
interface Chunk {
  /** Absent for emoji, which are drawn as shapes and only hold their place here. */
  font: EmbeddedFont | undefined;
  text: string;
  start: number;
  pen: number;
  /** The kerning: how far each character is moved from where the one before left the pen. */
  shifts: number[];
}

const NEEDS_PRESERVING = /^ | $| {2}/;

/** A cluster's first character carries all its ink. Kerning is left to `dx`, which only left-to-right text can rely on. */
function slotOf({ glyphs, advance, text }: Cluster, rightToLeft: boolean): Slot {
  if (!rightToLeft && isOneGlyph(glyphs) && (glyphs[0].glyph.contours.length > 0 || text === " ")) {
    return { key: glyphs[0].glyph.key, parts: glyphs, advance: glyphs[0].glyph.advance };
  }
  return { key: `${outlineKey(glyphs)}+${Math.round(advance)}`, parts: glyphs, advance: Math.round(advance) };
}

function chunksOf(
  { line, fontSize }: TextMark,
  { clusters, rightToLeft }: TextRun,
  fonts: EmbeddedFonts,
): Chunk[] | undefined {
  const unit = fontSize / EM;
  const chunks: Chunk[] = [];
  let open: Chunk | undefined;
  for (const cluster of rightToLeft ? clusters.toReversed() : clusters) {
    let position = (cluster.x + (rightToLeft ? cluster.advance : 0)) * unit;
    if (cluster.glyphs.length === 0) {
      chunks.push({ font: undefined, text: cluster.text, start: position, pen: position, shifts: [] });
      open = undefined;
      continue;
    }
    let slot = slotOf(cluster, rightToLeft);
    for (const character of cluster.text) {
      const codePoint = character.codePointAt(0) ?? 0;
      const font = fonts.assign(line.family, codePoint, slot, rightToLeft, open?.font);
      if (!font) return undefined;
      if (open?.font !== font) {
        open = { font, text: "", start: position, pen: position, shifts: [] };
        chunks.push(open);
      }
      const shift = rightToLeft ? 0 : Math.round((position - open.pen) * 10) / 10;
      const advance = slot.advance * (rightToLeft ? -unit : unit);
      open.text += character;
      open.shifts.push(shift);
      open.pen += shift + advance;
      position += advance;
      slot = BLANK_SLOT;
      // Browsers disagree on whether such a character takes one entry of `dx` or two.
      if (codePoint > LAST_BASIC_CODE_POINT) open = undefined;
    }
  }
  return chunks;
}

function chunkAttributes({ font, start, shifts }: Chunk, x: number): string {
  const kerning = shifts.slice(0, shifts.findLastIndex((shift) => shift !== 0) + 1);
  return (
    ` x="${rounded(x + start)}"` +
    (kerning.length > 0 ? ` dx="${kerning.join(" ")}"` : "") +
    (font ? ` font-family="${font.stack}"` : ' fill="none" style="fill:none"')
  );
}

/** One `<text>` for each direction of the line, or nothing when the embedded fonts cannot hold it. */
export function textAsFont(mark: TextMark, matrix: Matrix, paint: string, fonts: EmbeddedFonts): string | undefined {
  const isOnlyMoved = isUpright(matrix) && matrix[0] === 1 && matrix[3] === 1;
  const [x, y] = isOnlyMoved ? matrix.slice(4) : [0, 0];
  const shared = `${isOnlyMoved ? "" : transformAttribute(matrix)} y="${rounded(y)}" font-size="${rounded(mark.fontSize, 3)}"${paint}`;
  let markup = "";
  for (const run of mark.line.runs) {
    const chunks = chunksOf(mark, run, fonts);
    if (!chunks) return undefined;
    const isPlain = chunks.length === 1 && chunks[0].font !== undefined;
    const text = chunks.map((chunk) => chunk.text).join("");
    markup += `<text${shared}`;
    if (run.rightToLeft) markup += ' direction="rtl" unicode-bidi="bidi-override"';
    const keepsSpaces = NEEDS_PRESERVING.test(text);
    if (keepsSpaces) markup += ' xml:space="preserve" style="white-space:pre"';
    // Anchored as it is aligned, a line stays in place in a viewer that shows it in another font.
    const anchor = isPlain && mark.line.runs.length === 1 && !run.rightToLeft && !keepsSpaces ? (mark.anchor ?? 0) : 0;
    if (anchor > 0) markup += ` text-anchor="${anchor < 1 ? "middle" : "end"}"`;
    markup += isPlain
      ? `${chunkAttributes(chunks[0], x + anchor * (chunks[0].pen - chunks[0].start))}>${escapeXml(text)}`
      : `>${chunks.map((chunk) => `<tspan${chunkAttributes(chunk, x)}>${escapeXml(chunk.text)}</tspan>`).join("")}`;
    markup += "</text>";
  }
  return markup;
}

export function textAsOutlines(
  { line, fontSize }: TextMark,
  matrix: Matrix,
  paint: string,
  definitions: Definitions,
): string {
  let text = "";
  let uses = "";
  for (const cluster of clustersOf(line)) {
    text += cluster.text;
    for (const { glyph, x, y } of cluster.glyphs) {
      if (glyph.contours.length === 0) continue;
      const lift = y === 0 ? "" : ` y="${-Math.round(y)}"`;
      uses += `<use xlink:href="#${definitions.glyph(glyph)}" x="${Math.round(cluster.x + x)}"${lift}/>`;
    }
  }
  return `<g aria-label="${escapeXml(text)}"${transformAttribute(compose(matrix, scaling(fontSize / EM)))}${paint}>${uses}</g>`;
}

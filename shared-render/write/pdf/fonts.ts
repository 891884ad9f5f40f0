import { ByteWriter } from "../../bytes.ts";
import { mirrorOf } from "../../text/direction.ts";
import type { FontFamily } from "../../text/families.ts";
import { ASCENT, DESCENT } from "../../text/font-tables.ts";
import { writeTables } from "../../text/sfnt.ts";
import type { Cluster } from "../../text/shaped-line.ts";
import { buildSubset, isOneGlyph, outlineKey, type SubsetGlyph } from "../../text/subset.ts";
import { type PdfFile, reference, utf16Hex } from "./file.ts";

/** A glyph that stands for some text, so that the text can be searched and copied. */
export interface PdfGlyph extends SubsetGlyph {
  text: string;
  /** The font's name among the page's resources. */
  font: string;
  /** Its code in hex. */
  code: string;
}

interface PdfFont {
  resource: string;
  family: FontFamily;
  glyphs: PdfGlyph[];
}

const MAX_GLYPHS = 60_000;
/** A character map takes this many entries in a block, and this many UTF-16 units in an entry. */
const BLOCK_SIZE = 100;
const MAX_TEXT_LENGTH = 256;

function toUnicode(glyphs: readonly PdfGlyph[]): Uint8Array {
  const out = new ByteWriter().text(
    "/CIDInit/ProcSet findresource begin 12 dict begin begincmap\n" +
      "/CIDSystemInfo<</Registry(Adobe)/Ordering(UCS)/Supplement 0>>def /CMapName/Adobe-Identity-UCS def /CMapType 2 def\n" +
      "1 begincodespacerange <0000> <ffff> endcodespacerange\n",
  );
  for (let start = 0; start < glyphs.length; start += BLOCK_SIZE) {
    const block = glyphs.slice(start, start + BLOCK_SIZE);
    out.text(`${block.length} beginbfchar\n`);
    for (const { code, text } of block) out.text(`<${code}> <${utf16Hex(text.slice(0, MAX_TEXT_LENGTH))}>\n`);
    out.text("endbfchar\n");
  }
  return out.text("endcmap CMapName currentdict/CMap defineresource pop end end").finish();
}

/** The six capitals that mark a subset. They differ between subsets, so that merged files keep theirs apart. */
function subsetTag(glyphs: readonly PdfGlyph[]): string {
  let hash = glyphs.reduce((sum, { text }) => (Math.imul(sum, 31) + text.charCodeAt(0)) >>> 0, glyphs.length);
  let tag = "";
  for (; tag.length < 6; hash = Math.floor(hash / 26)) tag += String.fromCharCode(0x41 + (hash % 26));
  return tag;
}

function writeFont(file: PdfFile, { family, glyphs }: PdfFont): number {
  const plainName = family.name.replaceAll(" ", "");
  const name = `/${subsetTag(glyphs)}+${plainName}`;
  const program = writeTables(buildSubset(plainName, glyphs, new Map()).tables);
  const descriptor = file.dictionary(
    `/Type/FontDescriptor/FontName${name}/Flags 4/FontBBox[0 ${-DESCENT} 1000 ${ASCENT}]/ItalicAngle 0` +
      `/Ascent ${ASCENT}/Descent ${-DESCENT}/CapHeight 700/StemV 80` +
      `/FontFile2 ${reference(file.stream(`/Length1 ${program.length}`, program))}`,
  );
  const descendant = file.dictionary(
    `/Type/Font/Subtype/CIDFontType2/BaseFont${name}/CIDSystemInfo<</Registry(Adobe)/Ordering(Identity)/Supplement 0>>` +
      `/FontDescriptor ${reference(descriptor)}/CIDToGIDMap/Identity/W[1[${glyphs.map(({ advance }) => advance).join(" ")}]]`,
  );
  return file.dictionary(
    `/Type/Font/Subtype/Type0/BaseFont${name}/Encoding/Identity-H/DescendantFonts[${reference(descendant)}]` +
      `/ToUnicode ${reference(file.stream("", toUnicode(glyphs)))}`,
  );
}

export class PdfFonts {
  readonly #fonts: PdfFont[] = [];
  readonly #glyphs = new Map<string, PdfGlyph>();

  /** One glyph for the whole cluster. Readers reverse right-to-left text by character, so there each gets its own. */
  glyphsFor(family: FontFamily, { text, glyphs, advance }: Cluster, rightToLeft: boolean): PdfGlyph[] {
    if (!rightToLeft || text.length === 1) {
      const shown = (rightToLeft && mirrorOf(text)) || text;
      return [
        this.#glyph(family, shown, glyphs, isOneGlyph(glyphs) && advance > 0 ? glyphs[0].glyph.advance : advance),
      ];
    }
    const characters = [...text].reverse();
    return characters.map((character, index) =>
      this.#glyph(family, character, index === 0 ? glyphs : [], advance / characters.length),
    );
  }

  #glyph(family: FontFamily, text: string, parts: Cluster["glyphs"], exactAdvance: number): PdfGlyph {
    const advance = Math.round(exactAdvance);
    const key = `${family.name} ${isOneGlyph(parts) ? parts[0].glyph.key : outlineKey(parts)} ${advance} ${text}`;
    let glyph = this.#glyphs.get(key);
    if (!glyph) {
      const font =
        this.#fonts.find((each) => each.family.name === family.name && each.glyphs.length < MAX_GLYPHS) ??
        this.#add(family);
      glyph = {
        text,
        parts,
        advance,
        font: font.resource,
        code: (font.glyphs.length + 1).toString(16).padStart(4, "0"),
      };
      font.glyphs.push(glyph);
      this.#glyphs.set(key, glyph);
    }
    return glyph;
  }

  #add(family: FontFamily): PdfFont {
    const font: PdfFont = { resource: `/F${this.#fonts.length}`, family, glyphs: [] };
    this.#fonts.push(font);
    return font;
  }

  /** Writes the fonts, and returns their entries for the resource dictionary. */
  write(file: PdfFile): string {
    return this.#fonts.map((font) => `${font.resource} ${reference(writeFont(file, font))}`).join("");
  }
}

/**
 * The tables of a TrueType font that describe it, with their fields named as in the OpenType specification:
 * https://learn.microsoft.com/typography/opentype/spec/otff#font-tables
 */
import { ByteWriter } from "../bytes.ts";
import type { Box } from "../geometry/box.ts";
import { EM } from "./glyph.ts";
import { searchFields } from "./sfnt.ts";

export const ASCENT = 900;
export const DESCENT = 300;
export const LAST_BASIC_CODE_POINT = 0xffff;

const WINDOWS_PLATFORM = 3;
const BASIC_UNICODE_ENCODING = 1;
const FULL_UNICODE_ENCODING = 10;
const AMERICAN_ENGLISH = 0x409;
const NAME_IDS = { family: 1, style: 2, fullName: 4, postScriptName: 6 };

/** What the tables say of a font's glyphs as a whole. */
export interface FontSummary {
  glyphCount: number;
  /** With y pointing up, so `top` is the lowest point. */
  box: Box;
  maxAdvance: number;
  maxPoints: number;
  maxContours: number;
}

/** Sorted by code point. */
export type CharacterMap = readonly (readonly [codePoint: number, glyphId: number])[];

/** Writes fields in the order given. A number is 16 bits; a wider field or an array is a list of them. */
export function table(fields: Record<string, number | readonly number[]>): Uint8Array {
  const words = ([] as number[]).concat(...Object.values(fields));
  return new ByteWriter(2 * words.length).u16s(words).finish();
}

function uint32(value: number): number[] {
  return [value >>> 16, value & 0xffff];
}

function zeros(words: number): number[] {
  return new Array(words).fill(0);
}

export function headTable({ box }: FontSummary): Uint8Array {
  return table({
    version: [1, 0],
    fontRevision: [1, 0],
    checksumAdjustment: uint32(0),
    magicNumber: uint32(0x5f0f3cf5),
    // The baseline is at y = 0, and the left side bearing at x = 0.
    flags: 0b11,
    unitsPerEm: EM,
    created: zeros(4),
    modified: zeros(4),
    xMin: box.left,
    yMin: box.top,
    xMax: box.right,
    yMax: box.bottom,
    macStyle: 0,
    lowestRecPPEM: 8,
    fontDirectionHint: 2,
    // The offsets in `loca` have 32 bits.
    indexToLocFormat: 1,
    glyphDataFormat: 0,
  });
}

export function hheaTable({ box, maxAdvance, glyphCount }: FontSummary): Uint8Array {
  return table({
    version: [1, 0],
    ascender: ASCENT,
    descender: -DESCENT,
    lineGap: 0,
    advanceWidthMax: maxAdvance,
    minLeftSideBearing: box.left,
    minRightSideBearing: 0,
    xMaxExtent: box.right,
    caretSlopeRise: 1,
    caretSlopeRun: 0,
    caretOffset: 0,
    reserved: zeros(4),
    metricDataFormat: 0,
    numberOfHMetrics: glyphCount,
  });
}

export function maxpTable({ glyphCount, maxPoints, maxContours }: FontSummary): Uint8Array {
  return table({
    version: [1, 0],
    numGlyphs: glyphCount,
    maxPoints,
    maxContours,
    maxCompositePoints: 0,
    maxCompositeContours: 0,
    maxZones: 1,
    limitsOfHintsAndComponents: zeros(8),
  });
}

export function os2Table(characters: CharacterMap): Uint8Array {
  const basicCodePointAt = (index: number): number => Math.min(characters.at(index)?.[0] ?? 0, LAST_BASIC_CODE_POINT);
  return table({
    version: 2,
    xAvgCharWidth: 500,
    usWeightClass: 400,
    usWidthClass: 5,
    // Anyone may embed it.
    fsType: 0,
    subscriptSuperscriptAndStrikeout: zeros(10),
    sFamilyClass: 0,
    panose: zeros(5),
    ulUnicodeRange: zeros(8),
    achVendID: zeros(2),
    // Regular.
    fsSelection: 0x40,
    usFirstCharIndex: basicCodePointAt(0),
    usLastCharIndex: basicCodePointAt(-1),
    sTypoAscender: ASCENT,
    sTypoDescender: -DESCENT,
    sTypoLineGap: 0,
    usWinAscent: ASCENT,
    usWinDescent: DESCENT,
    // Latin 1.
    ulCodePageRange1: uint32(1),
    ulCodePageRange2: uint32(0),
    sxHeight: 500,
    sCapHeight: 700,
    usDefaultChar: 0,
    usBreakChar: 0x20,
    usMaxContext: 0,
  });
}

/** Version 3 holds no glyph names. */
export function postTable(): Uint8Array {
  return table({
    version: [3, 0],
    italicAngle: uint32(0),
    underlinePosition: 0,
    underlineThickness: 0,
    isFixedPitch: uint32(0),
    postScriptMemoryUsage: zeros(8),
  });
}

/** Every record points at the same text, which is in UTF-16. */
export function nameTable(name: string): Uint8Array {
  const [headerSize, recordSize] = [6, 12];
  const nameIds = Object.values(NAME_IDS);
  const [length, stringOffset] = [2 * name.length, 0];
  return table({
    version: 0,
    count: nameIds.length,
    storageOffset: headerSize + recordSize * nameIds.length,
    nameRecords: nameIds.flatMap((id) => [
      WINDOWS_PLATFORM,
      BASIC_UNICODE_ENCODING,
      AMERICAN_ENGLISH,
      id,
      length,
      stringOffset,
    ]),
    storage: Array.from(name, (character) => character.charCodeAt(0)),
  });
}

/** Format 4, with a segment for each character. The last segment must be that of U+FFFF. */
function basicSubtable(characters: CharacterMap): Uint8Array {
  const [headerSize, segmentSize] = [16, 8];
  const segments = [...characters, [LAST_BASIC_CODE_POINT, 0]];
  const codePoints = segments.map(([codePoint]) => codePoint);
  return table({
    format: 4,
    length: headerSize + segmentSize * segments.length,
    language: 0,
    segCountX2: 2 * segments.length,
    searchFields: searchFields(segments.length, 2),
    endCode: codePoints,
    reservedPad: 0,
    startCode: codePoints,
    idDelta: segments.map(([codePoint, glyphId]) => glyphId - codePoint),
    idRangeOffset: zeros(segments.length),
  });
}

/** Format 12, with a group for each character: its first code point, its last, and its glyph. */
function fullSubtable(characters: CharacterMap): Uint8Array {
  const [headerSize, groupSize] = [16, 12];
  return table({
    format: 12,
    reserved: 0,
    length: uint32(headerSize + groupSize * characters.length),
    language: uint32(0),
    numGroups: uint32(characters.length),
    groups: characters.flatMap(([codePoint, glyphId]) => [codePoint, codePoint, glyphId].flatMap(uint32)),
  });
}

export function cmapTable(characters: CharacterMap): Uint8Array {
  const [headerSize, recordSize, version] = [4, 8, 0];
  const basic = characters.filter(([codePoint]) => codePoint < LAST_BASIC_CODE_POINT);
  const subtables = new Map([[BASIC_UNICODE_ENCODING, basicSubtable(basic)]]);
  if (basic.length < characters.length) subtables.set(FULL_UNICODE_ENCODING, fullSubtable(characters));
  const out = new ByteWriter().u16(version).u16(subtables.size);
  let offset = headerSize + recordSize * subtables.size;
  for (const [encoding, subtable] of subtables) {
    out.u16(WINDOWS_PLATFORM).u16(encoding).u32(offset);
    offset += subtable.length;
  }
  for (const subtable of subtables.values()) out.bytes(subtable);
  return out.finish();
}

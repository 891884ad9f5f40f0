import { type Color, parseColor } from "../../shared-render/index.ts";

export function rgb(value: number): Color {
  return { r: value >> 16, g: (value >> 8) & 0xff, b: value & 0xff, a: 1 };
}

/** Shields' names, which win over the CSS colours of the same name. */
export const NAMED_COLORS = {
  brightgreen: rgb(0x44bb00),
  green: rgb(0x67ac09),
  yellowgreen: rgb(0x95991a),
  yellow: rgb(0xd8b800),
  orange: rgb(0xea7233),
  red: rgb(0xdd4343),
  blue: rgb(0x007ec6),
  grey: rgb(0x555555),
  lightgrey: rgb(0x939393),
};

const BY_NAME = new Map<string, Color>([
  ...Object.entries(NAMED_COLORS),
  ["gray", NAMED_COLORS.grey],
  ["lightgray", NAMED_COLORS.lightgrey],
  ["success", NAMED_COLORS.brightgreen],
  ["important", NAMED_COLORS.orange],
  ["critical", NAMED_COLORS.red],
  ["informational", NAMED_COLORS.blue],
  ["inactive", NAMED_COLORS.lightgrey],
]);

export function parseBadgeColor(text: string): Color | undefined {
  return BY_NAME.get(text.trim().toLowerCase()) ?? parseColor(text);
}

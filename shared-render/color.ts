import { colord, extend } from "colord";
import names from "colord/plugins/names";

extend([names]);

/** Red, green and blue from 0 to 255; alpha from 0 to 1. */
export interface Color {
  readonly r: number;
  readonly g: number;
  readonly b: number;
  readonly a: number;
}

export const BLACK: Color = { r: 0, g: 0, b: 0, a: 1 };
export const WHITE: Color = { r: 255, g: 255, b: 255, a: 1 };
export const TRANSPARENT: Color = { r: 0, g: 0, b: 0, a: 0 };

const MAX_COLOR_LENGTH = 64;
const BARE_HEX = /^(?:[\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})$/i;

/** Reads a CSS colour. Hex works without `#`. */
export function parseColor(text: string): Color | undefined {
  if (text.length > MAX_COLOR_LENGTH) return undefined;
  const trimmed = text.trim().toLowerCase();
  // The library looks names up in a plain object, so it would find that object's inherited members.
  if (trimmed in Object.prototype) return undefined;
  const parsed = colord(BARE_HEX.test(trimmed) ? `#${trimmed}` : trimmed);
  return parsed.isValid() ? parsed.toRgb() : undefined;
}

/** The colour as `#rrggbb`, without its alpha. */
export function toHex({ r, g, b }: Color): string {
  return `#${((1 << 24) | (r << 16) | (g << 8) | b).toString(16).slice(1)}`;
}

/** As `toHex`, with two more digits unless the colour is opaque. */
export function toHexWithAlpha(color: Color): string {
  const alpha = Math.round(color.a * 255);
  return toHex(color) + (alpha === 255 ? "" : alpha.toString(16).padStart(2, "0"));
}

export function fade(color: Color, opacity: number): Color {
  return opacity === 1 ? color : { r: color.r, g: color.g, b: color.b, a: color.a * opacity };
}

/** `over` laid on an opaque colour, with `share` for its alpha. */
export function blend(under: Color, over: Color, share: number): Color {
  const mix = (from: number, to: number): number => from + (to - from) * share;
  return { r: mix(under.r, over.r), g: mix(under.g, over.g), b: mix(under.b, over.b), a: 1 };
}

/** The largest difference in any of red, green and blue. */
export function colorDistance(a: Color, b: Color): number {
  return Math.max(Math.abs(a.r - b.r), Math.abs(a.g - b.g), Math.abs(a.b - b.b));
}

/** The dark theme is the CSS filter `invert(93%) hue-rotate(180deg)`. */
export const DARK_INVERSION = 0.93;

/** Writes the dark theme's version of the RGB triple at `offset` in place. */
export function darkenPixel(pixels: Uint8ClampedArray, offset: number): void {
  const r = invert(pixels[offset]);
  const g = invert(pixels[offset + 1]);
  const b = invert(pixels[offset + 2]);
  // Half a turn of hue mirrors each channel about the luminance.
  const twiceLuminance = 2 * (0.213 * r + 0.715 * g + 0.072 * b);
  pixels[offset] = twiceLuminance - r;
  pixels[offset + 1] = twiceLuminance - g;
  pixels[offset + 2] = twiceLuminance - b;
}

function invert(channel: number): number {
  return Math.round(255 * DARK_INVERSION + channel * (1 - 2 * DARK_INVERSION));
}

const darkened = new Uint8ClampedArray(3);

export function darken({ r, g, b, a }: Color): Color {
  darkened.set([r, g, b]);
  darkenPixel(darkened, 0);
  return { r: darkened[0], g: darkened[1], b: darkened[2], a };
}

/** Converts pixels to sRGB as a browser does, for the matrix profiles that screens and phone cameras embed. */

import { viewOf } from "../bytes.ts";
import type { Bitmap } from "./image.ts";
import { holds } from "./sniff.ts";

type Curve = (encoded: number) => number;

export interface ColorProfile {
  /** From each channel's stored value to linear light. */
  curves: Curve[];
  /** From linear RGB to linear sRGB, by rows. */
  matrix: number[];
}

const IDENTITY = [1, 0, 0, 0, 1, 0, 0, 0, 1];
const XYZ_D50_TO_SRGB = [
  [3.1338561, -1.6168667, -0.4906146],
  [-0.9787684, 1.9161415, 0.033454],
  [0.0719453, -0.2289914, 1.4052427],
];
const TAG_TABLE = 132;
const PARAMETER_COUNTS = [1, 3, 4, 5, 7];
const LINEAR_LEVELS = 8192;

function encodeSrgb(linear: number): number {
  return linear <= 0.0031308 ? 12.92 * linear : 1.055 * linear ** (1 / 2.4) - 0.055;
}

function fixedPoint(view: DataView, at: number): number {
  return view.getInt32(at) / 65536;
}

/** The five forms of ICC.1 section 10.18. */
function parametricCurve(view: DataView, at: number): Curve {
  const form = view.getUint16(at + 8);
  const parameters = Array.from({ length: PARAMETER_COUNTS[form] ?? 1 }, (_, i) => fixedPoint(view, at + 12 + 4 * i));
  const [g, a = 1, b = 0, c = 0, d = 0, e = 0, f = 0] = parameters;
  if (form < 3) return (x) => Math.max(0, a * x + b) ** g + c;
  return (x) => (x >= d ? (a * x + b) ** g + e : c * x + f);
}

function tabledCurve(view: DataView, at: number): Curve {
  const count = view.getUint32(at + 8);
  const entry = (index: number): number => view.getUint16(at + 12 + 2 * Math.min(index, count - 1));
  if (count === 0) return (x) => x;
  // Reading the last entry here shows whether the table is whole.
  const last = entry(count - 1);
  if (count === 1) return (x) => x ** (last / 256);
  return (x) => {
    const position = x * (count - 1);
    const below = Math.floor(position);
    return (entry(below) + (entry(below + 1) - entry(below)) * (position - below)) / 65535;
  };
}

/** A profile of another kind, or a damaged one, gives nothing: its image is taken as sRGB. */
export function readIccProfile(bytes: Uint8Array): ColorProfile | undefined {
  if (!holds(bytes, 16, "RGB XYZ ")) return undefined;
  const view = viewOf(bytes);
  const find = (tag: string): number => {
    const end = TAG_TABLE + 12 * view.getUint32(TAG_TABLE - 4);
    for (let at = TAG_TABLE; at < Math.min(end, bytes.length); at += 12)
      if (holds(bytes, at, tag)) return view.getUint32(at + 4);
    throw new RangeError(`The profile has no ${tag}.`);
  };
  try {
    const primaries = ["rXYZ", "gXYZ", "bXYZ"].map(find);
    const matrix = XYZ_D50_TO_SRGB.flatMap((row) =>
      primaries.map((at) => row.reduce((sum, weight, axis) => sum + weight * fixedPoint(view, at + 8 + 4 * axis), 0)),
    );
    const curveAt = (at: number): Curve => (holds(bytes, at, "para") ? parametricCurve : tabledCurve)(view, at);
    return { matrix, curves: ["rTRC", "gTRC", "bTRC"].map(find).map(curveAt) };
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

export function gammaProfile(exponent: number): ColorProfile {
  const curve: Curve = (x) => x ** exponent;
  return { curves: [curve, curve, curve], matrix: IDENTITY };
}

function isSrgb({ curves, matrix }: ColorProfile): boolean {
  const sameCurve = (curve: Curve): boolean =>
    [0.05, 0.25, 0.5, 0.75].every((x) => Math.abs(encodeSrgb(curve(x)) - x) < 0.003);
  return matrix.every((value, i) => Math.abs(value - IDENTITY[i]) < 0.003) && curves.every(sameCurve);
}

/** Converts in place. */
export function convertToSrgb(bitmap: Bitmap, profile: ColorProfile | undefined): Bitmap {
  if (!profile || isSrgb(profile)) return bitmap;
  const { pixels } = bitmap;
  const [reds, greens, blues] = profile.curves.map((curve) =>
    new Float32Array(256).map((_, i) => LINEAR_LEVELS * curve(i / 255)),
  );
  const encoded = new Uint8ClampedArray(LINEAR_LEVELS + 1).map((_, i) => 255 * encodeSrgb(i / LINEAR_LEVELS));
  const encode = (linear: number): number =>
    linear >= LINEAR_LEVELS ? 255 : linear > 0 ? encoded[(linear + 0.5) | 0] : 0;
  const m = Float64Array.from(profile.matrix);
  for (let at = 0; at < pixels.length; at += 4) {
    const r = reds[pixels[at]];
    const g = greens[pixels[at + 1]];
    const b = blues[pixels[at + 2]];
    pixels[at] = encode(m[0] * r + m[1] * g + m[2] * b);
    pixels[at + 1] = encode(m[3] * r + m[4] * g + m[5] * b);
    pixels[at + 2] = encode(m[6] * r + m[7] * g + m[8] * b);
  }
  return bitmap;
}

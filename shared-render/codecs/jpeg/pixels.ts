/** Turns the planes of a JPEG into rows of RGBA. */
import type { Size } from "../image.ts";
import type { RowSink } from "../row-sink.ts";
import type { ColorModel } from "./header.ts";
import type { Plane } from "./plane.ts";

type Row = Uint8ClampedArray;

/** Gives a plane's rows at the image's size. Subsampled colour is interpolated, as libjpeg does. */
function rowsOf(
  { samples, stride, layout: { densityX, densityY } }: Plane,
  { width, height }: Size,
): (y: number) => Row {
  if (densityX === 1 && densityY === 1) return (y) => samples.subarray(y * stride, y * stride + width);
  const position = (pixel: number, density: number, length: number): number =>
    Math.max(0, Math.min((pixel + 0.5) * density - 0.5, Math.ceil(length * density) - 1));
  const positions = new Float32Array(width).map((_, x) => position(x, densityX, width));
  const blended = new Float32Array(stride + 1);
  const row = new Uint8ClampedArray(width);
  return (y) => {
    const at = position(y, densityY, height);
    const [upper, lower, share] = [Math.floor(at) * stride, Math.ceil(at) * stride, at % 1];
    for (let x = 0; x < stride; x++)
      blended[x] = samples[upper + x] + (samples[lower + x] - samples[upper + x]) * share;
    for (let x = 0; x < width; x++) {
      const left = positions[x] | 0;
      row[x] = blended[left] + (blended[left + 1] - blended[left]) * (positions[x] - left);
    }
    return row;
  };
}

function fromYcc(rgba: Row, luma: Row, blues: Row, reds: Row): void {
  for (let x = 0, to = 0; to < rgba.length; x++, to += 4) {
    const blue = blues[x] - 128;
    const red = reds[x] - 128;
    // The JFIF weights, in 65536ths.
    rgba[to] = luma[x] + ((91_881 * red + 32_768) >> 16);
    rgba[to + 1] = luma[x] + ((32_768 - 22_554 * blue - 46_802 * red) >> 16);
    rgba[to + 2] = luma[x] + ((116_130 * blue + 32_768) >> 16);
    rgba[to + 3] = 255;
  }
}

function fromRgb(rgba: Row, reds: Row, greens: Row, blues: Row): void {
  for (let x = 0, to = 0; to < rgba.length; x++, to += 4) {
    rgba[to] = reds[x];
    rgba[to + 1] = greens[x];
    rgba[to + 2] = blues[x];
    rgba[to + 3] = 255;
  }
}

/** Inks are stored inverted, as Adobe writes them, and YCCK inverts the three colours once more. */
function applyBlack(rgba: Row, blacks: Row, inversion: number): void {
  for (let at = 0; at < rgba.length; at++) if (at % 4 < 3) rgba[at] = ((rgba[at] ^ inversion) * blacks[at >> 2]) / 255;
}

export function emitRows(planes: Plane[], model: ColorModel, size: Size, sink: RowSink): void {
  const sources = planes.map((plane) => rowsOf(plane, size));
  const convert = model === "ycc" || model === "ycck" ? fromYcc : fromRgb;
  for (let y = 0; y < size.height; y++) {
    const [first, second = first, third = first, blacks] = sources.map((source) => source(y));
    convert(sink.row, first, second, third);
    if (blacks) applyBlack(sink.row, blacks, model === "ycck" ? 0xff : 0);
    sink.commit();
  }
}

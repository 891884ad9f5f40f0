/** Turns a row of each PNG colour type and depth into RGBA. */
import { viewOf } from "../../bytes.ts";
import { GREY, GREY_ALPHA, INDEXED, type PngHeader, RGB, RGBA } from "./header.ts";

export type RowExpander = (samples: Uint8Array, width: number) => void;

/** The samples of the one colour that is see-through, if there is one. */
function colorKey({ chunks: { tRNS }, colorType, channels }: PngHeader): number[] | undefined {
  if (!tRNS || tRNS.length < 2 * channels || (colorType !== GREY && colorType !== RGB)) return undefined;
  return Array.from({ length: channels }, (_, channel) => viewOf(tRNS).getUint16(2 * channel));
}

/** Greys of up to 8 bits are a palette too. */
function paletteOf(header: PngHeader): Uint32Array {
  const { PLTE, tRNS } = header.chunks;
  const count = 1 << header.depth;
  const key = colorKey(header)?.[0];
  const colors = new Uint8Array(4 * count);
  for (let index = 0; index < count; index++) {
    const isIndexed = header.colorType === INDEXED && PLTE;
    if (isIndexed) colors.set(PLTE.subarray(3 * index, 3 * index + 3), 4 * index);
    else colors.fill((255 * index) / (count - 1), 4 * index, 4 * index + 3);
    colors[4 * index + 3] = isIndexed ? (tRNS?.[index] ?? 255) : index === key ? 0 : 255;
  }
  return new Uint32Array(colors.buffer);
}

function paletteExpander(header: PngHeader, words: Uint32Array): RowExpander {
  const palette = paletteOf(header);
  const { depth } = header;
  const mask = (1 << depth) - 1;
  return (samples, width) => {
    for (let x = 0, bit = 0; x < width; x++, bit += depth) {
      words[x] = palette[(samples[bit >> 3] >> (8 - depth - (bit & 7))) & mask];
    }
  };
}

function expandRgb(samples: Uint8Array, words: Uint32Array): void {
  for (let x = 0, at = 0; at < samples.length; x++, at += 3) {
    words[x] = samples[at] | (samples[at + 1] << 8) | (samples[at + 2] << 16) | 0xff000000;
  }
}

function generalExpander(header: PngHeader, rgba: Uint8Array): RowExpander {
  const { colorType, channels } = header;
  const size = header.depth / 8;
  const colorStep = channels < 3 ? 0 : size;
  const hasAlpha = colorType === GREY_ALPHA || colorType === RGBA;
  const keyBytes = colorKey(header)?.flatMap((sample) => (size === 2 ? [sample >> 8, sample & 0xff] : [sample]));
  return (samples, width) => {
    for (let to = 0, at = 0; to < 4 * width; to += 4, at += channels * size) {
      rgba[to] = samples[at];
      rgba[to + 1] = samples[at + colorStep];
      rgba[to + 2] = samples[at + 2 * colorStep];
      if (hasAlpha) rgba[to + 3] = samples[at + (channels - 1) * size];
      else rgba[to + 3] = keyBytes?.every((byte, i) => byte === samples[at + i]) ? 0 : 255;
    }
  };
}

/** The expander writes to the start of `target`. */
export function expanderFor(header: PngHeader, target: ArrayBuffer): RowExpander {
  const { colorType, depth, channels } = header;
  const [rgba, words] = [new Uint8Array(target), new Uint32Array(target)];
  if (colorType === RGBA && depth === 8) return (samples) => rgba.set(samples);
  if (colorType === RGB && depth === 8 && !colorKey(header)) return (samples) => expandRgb(samples, words);
  return channels === 1 && depth <= 8 ? paletteExpander(header, words) : generalExpander(header, rgba);
}

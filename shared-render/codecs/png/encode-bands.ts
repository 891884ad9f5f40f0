/** Encodes a picture band by band. It begins with a palette, and turns to full colour if that overflows. */
import { assemblePng, type Chunk, type PngHeader } from "./assemble.ts";
import { compressBands } from "./compress.ts";
import { Palette } from "./palette.ts";
import { packScanlines, scanlineSize } from "./scanlines.ts";

export interface BandedPicture extends PngHeader {
  /** The rows of each band but the last. */
  bandRows: number;
  /** `use` gets a band's premultiplied pixels, which are valid only until it returns. */
  paint<Result>(top: number, rows: number, use: (pixels: Int32Array) => Result): Result;
}

/** The last of zlib's fast levels. The next takes twice as long for a sixth less, which pays on a third of the bytes. */
const FULL_COLOR_LEVEL = 3;
const PALETTE_LEVEL = 4;
/** Rows are held until the palette is known to do, so that none is painted twice. */
const MAX_PALETTE_PIXELS = 8_000_000;

function dataChunks(pieces: readonly Uint8Array[]): Chunk[] {
  return pieces.map((piece) => ["IDAT", piece]);
}

export async function encodeBands(picture: BandedPicture, metadata: readonly Chunk[]): Promise<Uint8Array> {
  const { width, height, bandRows } = picture;
  const count = Math.ceil(height / bandRows);
  const palette = new Palette(width);
  const indexed: Uint8Array[] = [];
  /** The full-colour scanlines of the band that overflowed the palette. */
  let overflow: Uint8Array | undefined;
  let top = 0;

  function paintNext<Result>(use: (pixels: Int32Array) => Result): Result {
    const rows = Math.min(bandRows, height - top);
    top += rows;
    return picture.paint(top - rows, rows, use);
  }

  function* indexedBands(): Iterable<Uint8Array> {
    while (top < height) {
      const lines = paintNext((pixels) => {
        const lines = palette.toScanlines(pixels);
        if (!lines) overflow = packScanlines(pixels, picture);
        return lines;
      });
      if (!lines) return;
      indexed.push(lines);
      yield lines;
    }
  }

  function* fullColorBands(): Iterable<Uint8Array> {
    const buffers: Uint8Array[] = [];
    let packed = 0;
    const pack = (pixels: Int32Array): Uint8Array => {
      const turn = packed++ % 2;
      buffers[turn] ??= new Uint8Array(bandRows * scanlineSize(picture));
      return packScanlines(pixels, picture, buffers[turn]);
    };
    for (const lines of indexed.splice(0)) yield pack(palette.toPixels(lines));
    if (overflow) yield overflow;
    while (top < height) yield paintNext(pack);
  }

  if (width * height <= MAX_PALETTE_PIXELS) {
    const data = dataChunks(await compressBands(indexedBands(), count, PALETTE_LEVEL));
    if (!overflow) {
      return assemblePng({ width, height, channels: 1 }, [
        ...palette.chunks(picture.channels === 4),
        ...data,
        ...metadata,
      ]);
    }
  }
  return assemblePng(picture, [
    ...dataChunks(await compressBands(fullColorBands(), count, FULL_COLOR_LEVEL)),
    ...metadata,
  ]);
}

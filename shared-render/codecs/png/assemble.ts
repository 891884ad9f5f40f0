import { crc32 } from "node:zlib";
import { ByteWriter } from "../../bytes.ts";

const SIGNATURE = Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a);
const BIT_DEPTH = 8;
const CSS_PIXELS_PER_METRE = 96 / 0.0254;
const UNIT_METRE = 1;
const COLOR_TYPES = { 1: 3, 3: 2, 4: 6 };

export interface PngHeader {
  width: number;
  height: number;
  /** An index into a palette, RGB or RGBA. */
  channels: 1 | 3 | 4;
  /** Its pixels to one CSS pixel. Documents size a picture by this, and each guesses otherwise if it is absent. */
  density?: number;
}

export type Chunk = [type: "IHDR" | "pHYs" | "PLTE" | "tRNS" | "IDAT" | "tEXt" | "IEND", data: Uint8Array];

function densityChunk(density: number): Chunk {
  // Rounded up, because pandoc rounds down on its way back to inches.
  const perMetre = Math.min(Math.ceil(density * CSS_PIXELS_PER_METRE), 2 ** 31 - 1);
  return ["pHYs", new ByteWriter(9).u32(perMetre).u32(perMetre).u8(UNIT_METRE).finish()];
}

export function assemblePng({ width, height, channels, density }: PngHeader, body: readonly Chunk[]): Uint8Array {
  const header = new ByteWriter(13).u32(width).u32(height).u8(BIT_DEPTH).u8(COLOR_TYPES[channels]).u16(0).u8(0);
  const chunks: Chunk[] = [
    ["IHDR", header.finish()],
    ...(density ? [densityChunk(density)] : []),
    ...body,
    ["IEND", new Uint8Array(0)],
  ];
  const out = new ByteWriter(chunks.reduce((size, [, data]) => size + data.length + 12, SIGNATURE.length)).bytes(
    SIGNATURE,
  );
  for (const [type, data] of chunks) {
    const checkedFrom = out.u32(data.length).length;
    out.u32(crc32(out.text(type).bytes(data).finish().subarray(checkedFrom)));
  }
  return out.finish();
}

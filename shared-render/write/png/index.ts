/** Writes a PNG in bands: resvg paints a few rows at a time into a streaming encoder, so memory stays flat. */

import { assemblePng, type Chunk, type PngHeader } from "../../codecs/png/assemble.ts";
import { compressBands } from "../../codecs/png/compress.ts";
import { packScanlines, scanlineSize } from "../../codecs/png/scanlines.ts";
import { boxAt } from "../../geometry/box.ts";
import type { Page } from "../../picture.ts";
import { decodeImages } from "../bitmaps.ts";
import type { WriteContext } from "../context.ts";
import { paintingCost } from "./cost.ts";
import { Painter } from "./painter.ts";
import { loadRasterizer } from "./rasterizer.ts";
import { bandRowsOf } from "./size.ts";

export async function writePng(page: Page, context: WriteContext, metadata: readonly Chunk[]): Promise<Uint8Array> {
  const { width, height, picture } = page;
  const { theme } = context;
  const bandRows = bandRowsOf(page);
  context.budget.spend("paintedPixels", paintingCost(page, bandRows));

  const painter = new Painter(page, theme, await decodeImages([page], 1, context), await loadRasterizer(context.host));
  const header: PngHeader = { width, height, channels: picture.background?.[theme].a === 1 ? 3 : 4 };
  const buffers: Uint8Array[] = [];
  const compressed = await compressBands(Math.ceil(height / bandRows), (index) => {
    const rows = Math.min(bandRows, height - index * bandRows);
    buffers[index % 2] ??= new Uint8Array(bandRows * scanlineSize(header));
    const lines = buffers[index % 2].subarray(0, rows * scanlineSize(header));
    painter.paint(boxAt(0, index * bandRows, width, rows), (pixels) => packScanlines(pixels, header, lines));
    return lines;
  });

  const chunks = compressed.map((data): Chunk => ["IDAT", data]);
  return assemblePng(header, [...chunks, ...metadata]);
}

/** Writes a PNG in bands: a few rows at a time are painted into a streaming encoder, so memory stays flat. */

import type { Chunk } from "../../codecs/png/assemble.ts";
import { RowEncoder } from "../../codecs/png/encode-rows.ts";
import { boxAt } from "../../geometry/box.ts";
import type { Page } from "../../picture.ts";
import { dropLargeResvg } from "../../resvg.ts";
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
  context.budget.spend("paintedPixels", paintingCost(page, bandRows, context.budget.left("paintedPixels")));

  const painter = new Painter(page, theme, await decodeImages([page], 1, context), await loadRasterizer(context.host));
  const channels = picture.background?.[theme].a === 1 ? 3 : 4;
  const encoder = new RowEncoder({ width, height, channels, density: page.scale });
  try {
    for (let top = 0; top < height; top += bandRows)
      encoder.add(painter.paint(boxAt(0, top, width, Math.min(bandRows, height - top))));
  } finally {
    dropLargeResvg();
  }
  return encoder.finish(metadata);
}

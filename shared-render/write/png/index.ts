/** Writes a PNG in bands: resvg paints a few rows at a time into a streaming encoder, so memory stays flat. */

import type { Chunk } from "../../codecs/png/assemble.ts";
import { encodeBands } from "../../codecs/png/encode-bands.ts";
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
  context.budget.spend("paintedPixels", paintingCost(page, bandRows));

  const painter = new Painter(page, theme, await decodeImages([page], 1, context), await loadRasterizer(context.host));
  const channels = picture.background?.[theme].a === 1 ? 3 : 4;
  return encodeBands(
    { width, height, channels, bandRows, paint: (top, rows, use) => painter.paint(boxAt(0, top, width, rows), use) },
    metadata,
  ).finally(dropLargeResvg);
}

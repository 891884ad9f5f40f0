import type { Color } from "../../color.ts";
import { RenderError } from "../../errors.ts";
import type { RenderHost } from "../../host.ts";
import { type Resvg, withResvg } from "../../resvg.ts";
import { asPixels } from "./surface.ts";

export interface Rasterizer {
  /** Paints an SVG at its own size. `use` gets premultiplied pixels, which are valid only until it returns. */
  paint<Result>(svg: Uint8Array, background: Color | undefined, use: (pixels: Int32Array) => Result): Result;
}

function rgbaOf(resvg: Resvg, svg: Uint8Array, background: Color | undefined): Uint8Array {
  try {
    resvg.load(svg, { fontFiles: [], defaultFontFamily: undefined, background });
    return resvg.render();
  } catch (cause) {
    throw new RenderError(
      "bad-input",
      "The rasteriser gave up on this drawing's geometry. SVG and PDF do not need it.",
      { cause },
    );
  }
}

export async function loadRasterizer(host: RenderHost): Promise<Rasterizer> {
  const module = await host.loadWasm("resvg");
  return {
    paint: (svg, background, use) => withResvg(module, (resvg) => use(asPixels(rgbaOf(resvg, svg, background)))),
  };
}

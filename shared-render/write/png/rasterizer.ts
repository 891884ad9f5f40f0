import type { Color } from "../../color.ts";
import { RenderError } from "../../errors.ts";
import type { RenderHost } from "../../host.ts";
import { Resvg } from "../../resvg.ts";
import { asPixels } from "./surface.ts";

/** Wasm memory never shrinks, so an instance that has grown past this is replaced. */
const LARGEST_KEPT_MEMORY = 24_000_000;

/** Keeps one resvg instance for all renders, for as long as it is sound and small. */
export class Rasterizer {
  readonly #module: WebAssembly.Module;
  #resvg: Resvg | undefined;

  constructor(module: WebAssembly.Module) {
    this.#module = module;
  }

  /** Paints an SVG at its own size. `use` gets premultiplied pixels, which are valid only until it returns. */
  paint<Result>(svg: Uint8Array, background: Color | undefined, use: (pixels: Int32Array) => Result): Result {
    const resvg = this.#resvg ?? new Resvg(this.#module);
    // Held back until the call succeeds, so that an instance that trapped is never used again.
    this.#resvg = undefined;
    const result = use(asPixels(rgbaOf(resvg, svg, background)));
    resvg.free();
    if (resvg.memorySize <= LARGEST_KEPT_MEMORY) this.#resvg = resvg;
    return result;
  }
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

let shared: Rasterizer | undefined;

export async function loadRasterizer(host: RenderHost): Promise<Rasterizer> {
  shared ??= new Rasterizer(await host.loadWasm("resvg"));
  return shared;
}

import type { FontManifest } from "./font-manifest.ts";

export type WasmName = "harfbuzz" | "resvg" | "webp";

/** What the renderer needs from the place it runs in. Each file is asked for only when a drawing needs it. */
export interface RenderHost {
  fontManifest: FontManifest;
  /** The bytes of a shard that the manifest names, as the font build wrote them. */
  loadFontShard(file: string): Promise<Uint8Array>;
  loadWasm(name: WasmName): Promise<WebAssembly.Module>;
}

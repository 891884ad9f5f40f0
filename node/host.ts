import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type { FontManifest, RenderHost, WasmName } from "../shared-render/index.ts";

const FONTS = new URL("../fonts/dist/", import.meta.url);
const WASM_FILES: Record<WasmName, string> = {
  harfbuzz: "harfbuzzjs/dist/harfbuzz.wasm",
  resvg: "@resvg/resvg-wasm/index_bg.wasm",
  webp: "@jsquash/webp/codec/dec/webp_dec.wasm",
};

const modules = new Map<WasmName, WebAssembly.Module>();
let manifest: FontManifest | undefined;

export function packageVersion(): string {
  return JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8")).version;
}

/** What `new Worker()` takes for a source such as `node/cli/export.thread.ts`, which the build makes an entry of its own. */
export function threadScript(source: `${string}.thread.ts`): URL {
  const isBuilt = !import.meta.url.endsWith(".ts");
  return new URL(isBuilt ? source.replace(/^.*\/|ts$/g, "").concat("cjs") : `../${source}`, import.meta.url);
}

/** Finds fonts and wasm relative to this package. They are small and read once, so a blocking read is the quickest. */
export const nodeHost: RenderHost = {
  get fontManifest(): FontManifest {
    manifest ??= JSON.parse(readFileSync(new URL("manifest.json", FONTS), "utf8")) as FontManifest;
    return manifest;
  },

  async loadFontShard(file: string): Promise<Uint8Array> {
    return readFileSync(new URL(`assets/fonts/${file}`, FONTS));
  },

  async loadWasm(name: WasmName): Promise<WebAssembly.Module> {
    const module =
      modules.get(name) ??
      new WebAssembly.Module(readFileSync(createRequire(import.meta.url).resolve(WASM_FILES[name])));
    modules.set(name, module);
    return module;
  },
};

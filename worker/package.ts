/** What `import ... from "excaledge/worker"` gives. It is meant for Wrangler, which compiles the imported wasm. */
import webp from "@jsquash/webp/codec/dec/webp_dec.wasm";
import resvg from "@resvg/resvg-wasm/index_bg.wasm";
import harfbuzz from "harfbuzzjs/dist/harfbuzz.wasm";
import fontManifest from "../fonts/dist/manifest.json" with { type: "json" };
import type { AppOptions, Bindings } from "./app.ts";
import { RenderObjectBase } from "./objects/render-object.ts";

export { type AppOptions, type Bindings, createApp, createQueueHandler, signUrl } from "./app.ts";

/**
 * The wasm modules, and the list of the fonts in `excaledge/fonts/dist/assets`. Serve that folder as `ASSETS`.
 *
 * @example app.route("/diagrams", createApp(resources));
 */
export const resources: Pick<AppOptions, "fontManifest" | "wasm"> = {
  fontManifest,
  wasm: { harfbuzz, resvg, webp },
};

/**
 * The Durable Object that renders for the Worker. Export it, and bind it as `RENDERERS`.
 *
 * @example export { RenderObject } from "excaledge/worker";
 */
export class RenderObject extends RenderObjectBase {
  constructor(_state: unknown, env: Bindings) {
    super(env, resources);
  }
}

import webp from "@jsquash/webp/codec/dec/webp_dec.wasm";
import resvg from "@resvg/resvg-wasm/index_bg.wasm";
import harfbuzz from "harfbuzzjs/dist/harfbuzz.wasm";
import fontManifest from "../fonts/dist/manifest.json" with { type: "json" };
import { type AppOptions, createApp, createQueueHandler } from "./app.ts";

const options: AppOptions = { fontManifest, wasm: { harfbuzz, resvg, webp } };

export default { fetch: createApp(options).fetch, queue: createQueueHandler(options) };

/**
 * The renderer: bytes, read, Scene, layout, draw, Picture, write, SVG or PNG or PDF.
 *
 * It uses no DOM, files, network or clock; a `RenderHost` supplies fonts and wasm. Output is a pure function of the
 * input, the options and `Renderer.version`.
 */
export { concatenate, viewOf } from "./bytes.ts";
export { type Color, parseColor, toHex } from "./color.ts";
export { type DiffCounts, type DiffOptions, type DocumentDiff, diffDocuments } from "./diff/index.ts";
export { quote, RenderError, type RenderErrorCode } from "./errors.ts";
export type { RenderHost, WasmName } from "./host.ts";
export { mediaTypeOf, toDataUrl } from "./images/data-url.ts";
export { sniffBitmap } from "./images/sniff.ts";
export { inflateWithin } from "./inflate.ts";
export { inputTooLarge, type Limits, LOCAL_LIMITS, WORKER_LIMITS } from "./limits.ts";
export {
  CONTENT_TYPES,
  DIFF_FORMATS,
  FORMATS,
  type Format,
  OPTION_SPECS,
  type OptionSpec,
  type RenderOptions,
  type ResolvedOptions,
  resolveOptions,
} from "./options.ts";
export { readDocument } from "./read/containers/index.ts";
export {
  createDocument,
  isObject,
  type JsonObject,
  type LinkedFile,
  SCENE_CONTENT_TYPE,
  type SceneDocument,
  type SceneInput,
  serializeDocument,
} from "./read/document.ts";
export { createRenderer, type Renderer, type RenderResult, type SceneDescription } from "./renderer.ts";
export type { FontManifest } from "./text/manifest.ts";

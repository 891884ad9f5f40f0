/**
 * The renderer: bytes, read, Scene, layout, draw, Picture, write, SVG or PNG or PDF.
 *
 * It uses no DOM, files, network or clock; a `RenderHost` supplies fonts and wasm. Output is a pure function of the
 * input, the options and `Renderer.version`.
 */
export { concatenate, viewOf } from "./bytes.ts";
export { percentDecode } from "./codecs/data-url.ts";
export { type Color, parseColor, toHex } from "./color.ts";
export {
  createDocument,
  isLive,
  isObject,
  isUnedited,
  type JsonObject,
  type SceneDocument,
  serializeDocument,
} from "./containers/document.ts";
export { drawingKindOf } from "./containers/file-names.ts";
export { hasPluginFrontMatter, lacksFrontMatter } from "./containers/front-matter.ts";
export { readDocument } from "./containers/index.ts";
export { inflateWithin } from "./containers/inflate.ts";
export { parseJson } from "./containers/json.ts";
export type { DiffCounts } from "./diff/changes.ts";
export { type DiffOptions, diffDocuments } from "./diff/index.ts";
export { quote, RenderError, type RenderErrorCode, truncate } from "./errors.ts";
export type { FontManifest } from "./font-manifest.ts";
export type { RenderHost, WasmName } from "./host.ts";
export { inputTooLarge, type Limits, LOCAL_LIMITS, WORKER_LIMITS } from "./limits.ts";
export type { Finding } from "./lint/index.ts";
export { RULE_NAMES, type RuleName, resolveRules } from "./lint/names.ts";
export type { Arrangement, Panel } from "./operations/combine.ts";
export { animateDiff, combine } from "./operations/combine-and-animate.ts";
export { type CompleteResult, completeDocument } from "./operations/complete.ts";
export { type DescribeResult, describeDocument, hidesWords } from "./operations/describe.ts";
export { type DiffRequest, type DiffResult, renderDiff, resolveDiffRequest } from "./operations/diff.ts";
export { renderWithin } from "./operations/fit-bytes.ts";
export { findNeeds, type Needs } from "./operations/gather-files.ts";
export { type ImageLoader, openDocument, type Place, URL_SCHEME, visitLinkedFiles } from "./operations/linked-files.ts";
export { afterLint, type LintResult, lintDocument, unreportedWarnings, withFindings } from "./operations/lint.ts";
export { PREVIEW_SIZE, type PreviewOptions, renderPreview } from "./operations/preview.ts";
export { createRenderer, type Info, type Renderer, type RenderResult } from "./operations/renderer.ts";
export { isFullName, isLinkablePath, namesFor, type Vault, VaultFinder } from "./operations/vault.ts";
export { partToKeep } from "./operations/vault-settings.ts";
export {
  CONTENT_TYPES,
  DIFF_FORMATS,
  FLAG_WORDS,
  FORMATS,
  type Format,
  OPTION_SPECS,
  type OptionSpec,
  type RenderOptions,
  type ResolvedOptions,
  resolveOptions,
  reviveOptions,
  withoutDefaults,
} from "./options.ts";
export { rendererVersionOf } from "./revision.ts";
export { messageOf } from "./warnings.ts";

/** The library's functions: the shared operations, with Node's fonts and wasm. */
import {
  type DiffOptions as ComparisonOptions,
  createRenderer,
  type DiffResult,
  type Format,
  type Info,
  type RenderOptions as PictureOptions,
  RenderError,
  type RenderResult,
  renderDiff,
  resolveDiffRequest,
  resolveOptions,
  type SceneDocument,
} from "../shared-render/index.ts";
import { nodeHost } from "./host.ts";
import { type Input, openInput, type ReadOptions, resolveLimits } from "./read-options.ts";

export interface RenderOptions extends PictureOptions, ReadOptions {}

export interface DiffOptions extends Omit<RenderOptions, "format">, ComparisonOptions {
  /** Default `png`. `excalidraw` gives a file for the editor. */
  format?: Format | "excalidraw";
}

/**
 * Renders a drawing. Rejects with a `RenderError` when the input or an option is at fault.
 *
 * @example
 * const { body, warnings } = await render(await readFile("flow.excalidraw"), { format: "svg", theme: "dark" });
 * await writeFile("flow.svg", body);
 */
export async function render(input: Input, options?: RenderOptions | null): Promise<RenderResult> {
  const resolved = resolveOptions(options ?? {});
  const limits = resolveLimits(options?.limits);
  return createRenderer(nodeHost, limits).render(await openInput(input, limits, options), resolved);
}

/**
 * Tells what a drawing holds: its elements, size, fonts, frames and images.
 *
 * @example
 * const { frames } = await info(bytes);
 * for (const { id } of frames) await render(bytes, { frame: id });
 */
export async function info(input: Input, options?: ReadOptions | null): Promise<Info> {
  const limits = resolveLimits(options?.limits);
  return createRenderer(nodeHost, limits).info(await openInput(input, limits, options));
}

/**
 * Draws what changed between two versions of a drawing, and counts the changes.
 *
 * @example
 * const { body, added, removed, modified } = await diff(oldBytes, newBytes, { format: "svg" });
 */
export async function diff(before: Input, after: Input, options?: DiffOptions | null): Promise<DiffResult> {
  const limits = resolveLimits(options?.limits);
  const request = resolveDiffRequest(options ?? {});
  const open = (input: Input, name: string): Promise<SceneDocument> =>
    openInput(input, limits, options).catch((error: unknown) => {
      if (!(error instanceof RenderError) || error.code === "bad-option") throw error;
      throw new RenderError(error.code, `In the ${name} version: ${error.message}`, { cause: error });
    });
  return renderDiff(createRenderer(nodeHost, limits), await open(before, "old"), await open(after, "new"), request);
}

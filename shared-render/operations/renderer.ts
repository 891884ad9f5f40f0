import type { SceneDocument } from "../containers/document.ts";
import { scenePngChunk, sceneSvgMetadata } from "../containers/embed.ts";
import type { DiffTools } from "../diff/version.ts";
import type { RenderHost } from "../host.ts";
import type { Limits } from "../limits.ts";
import { CONTENT_TYPES, type ResolvedOptions, resolveOptions } from "../options.ts";
import type { Theme } from "../picture.ts";
import { cleanText } from "../read/fields.ts";
import type { Scene } from "../read/scene.ts";
import { rendererVersionOf } from "../revision.ts";
import { EXCALIFONT, findFamily } from "../text/families.ts";
import { writePdf } from "../write/pdf/index.ts";
import { writePng } from "../write/png/index.ts";
import { writeSvg } from "../write/svg/index.ts";
import { contentsOf, type SceneContents } from "./contents.ts";
import { type Draft, draftOf, flattened, type Job, prepareScene, startJob } from "./draft.ts";

export type { Draft };

export interface RenderResult {
  body: Uint8Array;
  contentType: string;
  /** In pixels; of the first page, when there are several. */
  width: number;
  height: number;
  /** The theme that the file was saved in, which `theme: "saved"` would show. */
  savedTheme: Theme;
  /** What an SVG says of the drawing in its `<desc>`, if it has one. For other formats, call `describe`. */
  summary?: string;
  /** What was substituted or left out. */
  warnings: string[];
}

export interface Info extends SceneContents {
  /** What held the drawing. */
  container: SceneDocument["container"];
  /** The size of the picture with default options. */
  width: number;
  height: number;
  /** The theme that the file was saved in. */
  savedTheme: Theme;
  warnings: string[];
}

/** Its methods throw a `RenderError` for anything that the input or the options cause. */
export interface Renderer extends DiffTools {
  /** Changes with the renderer and its fonts. */
  readonly version: string;
  render(document: SceneDocument, options: ResolvedOptions): Promise<RenderResult>;
  /** The first half of `render`, for operations that change the pages before `finishDraft` writes them. */
  draft(document: SceneDocument, options: ResolvedOptions): Promise<Draft>;
  info(document: SceneDocument): Promise<Info>;
  /** The laid-out scene, with what it takes to measure and draw it. */
  prepare(document: SceneDocument): Promise<Job & { scene: Scene }>;
  /** The document as Excalidraw can open it: linked drawings, formulas and notes become SVG images. */
  flatten(document: SceneDocument): Promise<SceneDocument>;
}

function write({ pages, scene, options, context }: Draft): Uint8Array | Promise<Uint8Array> {
  switch (options.format) {
    case "svg":
      return writeSvg(pages[0], options, context, scene && sceneSvgMetadata(scene));
    case "png":
      return writePng(pages[0], context, scene ? [scenePngChunk(scene)] : []);
    case "pdf":
      return writePdf(pages, options.pages === "frames", context);
  }
}

export async function finishDraft(draft: Draft): Promise<RenderResult> {
  const body = await write(draft);
  const { width, height, picture } = draft.pages[0];
  const warnings = draft.context.warnings.list();
  return {
    body,
    contentType: CONTENT_TYPES[draft.options.format],
    width,
    height,
    savedTheme: draft.savedTheme,
    ...(picture.description ? { summary: picture.description } : {}),
    warnings,
  };
}

/**
 * Makes a renderer for one host. It is cheap: fonts and wasm are loaded when first needed and shared by all renderers.
 *
 * @example
 * const renderer = createRenderer(host, WORKER_LIMITS);
 * const { body } = await renderer.render(readDocument(bytes, WORKER_LIMITS), resolveOptions({ format: "svg" }));
 */
export function createRenderer(host: RenderHost, limits: Limits): Renderer {
  const draft = async (document: SceneDocument, options: ResolvedOptions): Promise<Draft> => {
    const job = startJob(host, limits);
    return draftOf(document, await prepareScene(document, job), options, job);
  };
  return {
    version: rendererVersionOf(host.fontManifest),

    async render(document: SceneDocument, options: ResolvedOptions): Promise<RenderResult> {
      return finishDraft(await draft(document, options));
    },

    draft,

    async info(document: SceneDocument): Promise<Info> {
      const job = startJob(host, limits);
      const scene = await prepareScene(document, job);
      const { pages, savedTheme } = await draftOf(document, scene, resolveOptions({ format: "svg" }), job);
      const [{ width, height }] = pages;
      return {
        container: document.container,
        ...contentsOf(scene),
        width,
        height,
        savedTheme,
        warnings: job.warnings.list(),
      };
    },

    flatten(document: SceneDocument): Promise<SceneDocument> {
      return flattened(document, startJob(host, limits));
    },

    async prepare(document: SceneDocument): Promise<Job & { scene: Scene }> {
      const job = startJob(host, limits);
      return { ...job, scene: await prepareScene(document, job) };
    },

    async layOut(document: SceneDocument): Promise<{ scene: Scene; warnings: string[] }> {
      const job = startJob(host, limits);
      return { scene: await prepareScene(document, job), warnings: job.warnings.list() };
    },

    async measureText(
      text: string,
      { fontFamily, fontSize }: { fontFamily: number | string; fontSize: number },
    ): Promise<number> {
      const { typesetter } = startJob(host, limits);
      const styled = { text: cleanText(text), family: findFamily(fontFamily) ?? EXCALIFONT };
      await typesetter.prepare([styled]);
      return styled.text
        .split("\n")
        .reduce((widest, line) => Math.max(widest, typesetter.measure(line, styled.family, fontSize)), 0);
    },
  };
}

import { type SceneDocument, serializeDocument } from "../containers/document.ts";
import { scenePngChunk, sceneSvgMetadata } from "../containers/embed.ts";
import type { DiffTools } from "../diff/version.ts";
import { drawScene, textsToSet } from "../draw/index.ts";
import type { RenderHost } from "../host.ts";
import { layOut } from "../layout/index.ts";
import { Budget, type Limits } from "../limits.ts";
import { CONTENT_TYPES, type ResolvedOptions, resolveOptions } from "../options.ts";
import type { Page } from "../picture.ts";
import { cleanText } from "../read/fields.ts";
import { readScene } from "../read/index.ts";
import type { Scene } from "../read/scene.ts";
import { OUTPUT_REVISION } from "../revision.ts";
import { EXCALIFONT, findFamily } from "../text/families.ts";
import { Typesetter } from "../text/typesetter.ts";
import { Warnings } from "../warnings.ts";
import type { WriteContext } from "../write/context.ts";
import { toPage } from "../write/page.ts";
import { writePdf } from "../write/pdf/index.ts";
import { writePng } from "../write/png/index.ts";
import { affordablePage } from "../write/png/size.ts";
import { writeSvg } from "../write/svg/index.ts";
import { contentsOf, type SceneContents } from "./contents.ts";
import { idleOptionWarnings } from "./idle-options.ts";
import { shownDocument } from "./shown-document.ts";

export interface RenderResult {
  body: Uint8Array;
  contentType: string;
  /** In pixels; of the first page, when there are several. */
  width: number;
  height: number;
  /** What was substituted or left out. */
  warnings: string[];
}

export interface Info extends SceneContents {
  /** What held the drawing. */
  container: SceneDocument["container"];
  /** The size of the picture with default options. */
  width: number;
  height: number;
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
}

/** The state of one render. */
interface Job {
  host: RenderHost;
  budget: Budget;
  warnings: Warnings;
  typesetter: Typesetter;
}

function startJob(host: RenderHost, limits: Limits): Job {
  const warnings = new Warnings();
  return { host, warnings, budget: new Budget(limits), typesetter: new Typesetter(host, warnings, limits) };
}

async function prepareScene(document: SceneDocument, { budget, warnings, typesetter }: Job): Promise<Scene> {
  for (const warning of document.warnings) warnings.add(warning);
  const scene = readScene(document, budget, warnings);
  await typesetter.prepare(textsToSet(scene));
  layOut(scene, typesetter);
  return scene;
}

/** What a render has to write. Nothing in it keeps the Scene alive. */
interface Drawn {
  pages: Page[];
  /** The JSON of the scene to embed. */
  scene: string | undefined;
}

/** A drawing that is ready to be written. */
export interface Draft extends Drawn {
  options: ResolvedOptions;
  context: WriteContext;
}

function draw(document: SceneDocument, scene: Scene, options: ResolvedOptions, job: Job): Drawn {
  const { pictures, shown } = drawScene(scene, options, job);
  const pages = pictures.map((picture) => toPage(picture, options, job.warnings));
  const embeds = options.embed && options.format !== "pdf";
  return {
    pages: options.format === "png" ? [affordablePage(pages[0], job.budget.limits, job.warnings)] : pages,
    scene: embeds ? serializeDocument(shownDocument(document, shown(), job.warnings)) : undefined,
  };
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
  const { width, height } = draft.pages[0];
  const warnings = draft.context.warnings.list();
  return { body, contentType: CONTENT_TYPES[draft.options.format], width, height, warnings };
}

async function draft(document: SceneDocument, given: ResolvedOptions, job: Job): Promise<Draft> {
  const options = { ...given, paper: given.paper ?? "auto" };
  for (const warning of idleOptionWarnings(options)) job.warnings.add(warning);
  const drawn = draw(document, await prepareScene(document, job), options, job);
  return { ...drawn, options, context: { ...job, theme: options.theme === "dark" ? "dark" : "light" } };
}

/**
 * Makes a renderer for one host. It is cheap: fonts and wasm are loaded when first needed and shared by all renderers.
 *
 * @example
 * const renderer = createRenderer(host, WORKER_LIMITS);
 * const { body } = await renderer.render(readDocument(bytes, WORKER_LIMITS), resolveOptions({ format: "svg" }));
 */
export function createRenderer(host: RenderHost, limits: Limits): Renderer {
  return {
    version: `${OUTPUT_REVISION}-${host.fontManifest.version}`,

    async render(document: SceneDocument, options: ResolvedOptions): Promise<RenderResult> {
      return finishDraft(await draft(document, options, startJob(host, limits)));
    },

    draft(document: SceneDocument, options: ResolvedOptions): Promise<Draft> {
      return draft(document, options, startJob(host, limits));
    },

    async info(document: SceneDocument): Promise<Info> {
      const job = startJob(host, limits);
      const scene = await prepareScene(document, job);
      const [{ width, height }] = draw(document, scene, resolveOptions({ format: "svg" }), job).pages;
      return { container: document.container, ...contentsOf(scene), width, height, warnings: job.warnings.list() };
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

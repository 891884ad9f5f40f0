/** The first half of a render: from a document to pages. */

import { type SceneDocument, serializeDocument } from "../containers/document.ts";
import { summarizePicture } from "../describe/index.ts";
import { drawScene, textsToSet } from "../draw/index.ts";
import type { Insets } from "../draw/insets/index.ts";
import type { RenderHost } from "../host.ts";
import { layOut } from "../layout/index.ts";
import { Budget, type Limits } from "../limits.ts";
import type { ResolvedOptions, SettledOptions } from "../options.ts";
import type { Page, Theme } from "../picture.ts";
import { readScene } from "../read/index.ts";
import type { Scene } from "../read/scene.ts";
import { Typesetter } from "../text/typesetter.ts";
import { Warnings } from "../warnings.ts";
import type { WriteContext } from "../write/context.ts";
import { withLinkedFonts } from "../write/linked-fonts.ts";
import { toPage } from "../write/page.ts";
import { affordablePage } from "../write/png/size.ts";
import { flattenInsets } from "./flatten-insets.ts";
import { idleOptionWarnings } from "./idle-options.ts";
import { savedThemeOf, settleOptions } from "./settle-options.ts";
import { shownDocument } from "./shown-document.ts";

/** The state of one render. */
export interface Job {
  host: RenderHost;
  budget: Budget;
  warnings: Warnings;
  typesetter: Typesetter;
}

export function startJob(host: RenderHost, limits: Limits): Job {
  const warnings = new Warnings();
  return { host, warnings, budget: new Budget(limits), typesetter: new Typesetter(host, warnings, limits) };
}

export async function prepareScene(document: SceneDocument, { budget, warnings, typesetter }: Job): Promise<Scene> {
  for (const warning of document.warnings) warnings.add(warning);
  const scene = readScene(document, budget, warnings);
  await typesetter.prepare(textsToSet(scene));
  layOut(scene, typesetter);
  return scene;
}

/** A drawing that is ready to be written. Nothing in it keeps the Scene alive. */
export interface Draft {
  pages: Page[];
  /** The JSON of the scene to embed. */
  scene: string | undefined;
  options: SettledOptions;
  savedTheme: Theme;
  context: WriteContext;
}

async function insetsOf(
  document: SceneDocument,
  scene: Scene,
  images: SettledOptions["images"],
  job: Job,
): Promise<Insets | undefined> {
  if (!scene.elements.some((element) => element.type === "image" && element.inset)) return undefined;
  const { Insets } = await import("../draw/insets/index.ts");
  return new Insets(job, images, document.fonts);
}

export async function draftOf(document: SceneDocument, scene: Scene, given: ResolvedOptions, job: Job): Promise<Draft> {
  const { warnings } = job;
  const options = settleOptions(given, document);
  const { pictures, showsFrames, shown } = drawScene(scene, options, job);
  for (const warning of idleOptionWarnings(given, options, showsFrames)) warnings.add(warning);
  if (options.format === "svg") {
    pictures[0].description = summarizePicture({ ...job, document, picture: pictures[0], shown: shown() });
  }
  const insets = await insetsOf(document, scene, options.images, job);
  const pages: Page[] = [];
  for (const picture of pictures) {
    pages.push(
      toPage(insets ? { ...picture, figures: await insets.fill(picture.figures) } : picture, options, warnings),
    );
  }
  const context: WriteContext = { ...job, theme: options.theme === "dark" ? "dark" : "light" };
  if (options.format === "svg") pages[0] = await withLinkedFonts(pages[0], context);
  const elements = options.embed && options.format !== "pdf" ? shown() : undefined;
  const embedded =
    elements && (await flattenInsets(shownDocument(document, elements, warnings), elements, insets, context));
  return {
    pages: options.format === "png" ? [affordablePage(pages[0], job.budget.limits, warnings)] : pages,
    scene: embedded && serializeDocument(embedded),
    options,
    savedTheme: savedThemeOf(document),
    context,
  };
}

/** The document as Excalidraw can open it, with an image in place of each inset. */
export async function flattened(document: SceneDocument, job: Job): Promise<SceneDocument> {
  const scene = await prepareScene(document, job);
  const insets = await insetsOf(document, scene, undefined, job);
  return flattenInsets(document, scene.elements, insets, { ...job, theme: "light" });
}

/** The first half of a render: from a document to pages. */

import { type SceneDocument, serializeDocument } from "../containers/document.ts";
import { summarizePicture } from "../describe/index.ts";
import { type DrawnScene, drawScene, drawWhole, textsToSet } from "../draw/index.ts";
import type { Insets } from "../draw/insets/index.ts";
import { RenderError } from "../errors.ts";
import type { RenderHost } from "../host.ts";
import { layOut } from "../layout/index.ts";
import { Budget, type Limits } from "../limits.ts";
import type { ResolvedOptions, SettledOptions } from "../options.ts";
import type { Page, Theme } from "../picture.ts";
import { readScene } from "../read/index.ts";
import type { Scene } from "../read/scene.ts";
import { Typesetter } from "../text/typesetter.ts";
import { Visibility } from "../visibility/index.ts";
import { Warnings } from "../warnings.ts";
import type { WriteContext } from "../write/context.ts";
import { withLinkedFonts } from "../write/linked-fonts.ts";
import { toPage } from "../write/page.ts";
import { affordablePage } from "../write/png/size.ts";
import { flattenInsets } from "./flatten-insets.ts";
import { idleOptionWarnings } from "./idle-options.ts";
import { savedThemeOf, settleOptions } from "./settle-options.ts";
import { shownDocument, warnOfHiddenContent } from "./shown-document.ts";

/** The state of one render. */
export interface Job {
  host: RenderHost;
  budget: Budget;
  warnings: Warnings;
  typesetter: Typesetter;
}

export function startJob(host: RenderHost, limits: Limits, warnings: Warnings = new Warnings()): Job {
  return { host, warnings, budget: new Budget(limits), typesetter: new Typesetter(host, warnings, limits) };
}

export async function prepareScene(document: SceneDocument, { budget, warnings, typesetter }: Job): Promise<Scene> {
  for (const warning of document.warnings) warnings.add(warning);
  const scene = readScene(document, budget, warnings);
  await typesetter.prepare(textsToSet(scene));
  layOut(scene, typesetter, budget, warnings);
  return scene;
}

/** Warnings quote elements, so those about the whole drawing are replaced by those about `part`. */
async function warnOnlyOf(part: SceneDocument, { host, budget, warnings }: Job): Promise<void> {
  const all = warnings.takeAll();
  if (all.length === 0) return;
  await prepareScene(part, startJob(host, budget.limits, warnings));
  if (warnings.list().length < all.length)
    warnings.add("Further warnings are withheld, since they may name other parts of a private drawing.");
}

async function viewDrawer({ section }: SceneDocument): Promise<typeof drawWhole> {
  if (section === undefined) return drawWhole;
  const { Parts } = await import("../draw/insets/parts.ts");
  return (scene, padding, context, warnings) => new Parts(scene, context, warnings).view(section, padding);
}

/** What the picture shows is worked out when it is first asked for. */
export async function drawDocument(
  document: SceneDocument,
  scene: Scene,
  options: SettledOptions,
  job: Job,
): Promise<DrawnScene & { visibility(): Visibility }> {
  const drawn = drawScene(scene, options, job, await viewDrawer(document));
  let known: Visibility | undefined;
  const visibility = (): Visibility => (known ??= new Visibility(drawn.view, drawn.canvasColor));
  if (document.isPrivate && options.frame !== undefined) {
    if (!drawn.showsFrames && scene.frames.length > 1)
      throw new RenderError("bad-option", "The drawing is a mask, which cannot be narrowed to one of its frames.");
    await warnOnlyOf({ ...shownDocument(document, visibility()), fonts: document.fonts }, job);
  }
  return { ...drawn, visibility };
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
  const { pictures, showsFrames, visibility } = await drawDocument(document, scene, options, job);
  for (const warning of idleOptionWarnings(given, options, showsFrames)) warnings.add(warning);
  if (options.format === "svg") {
    pictures[0].description = summarizePicture({ ...job, document, visibility: visibility() }, pictures[0].title);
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
  const shown = options.embed && options.format !== "pdf" ? visibility() : undefined;
  if (shown) warnOfHiddenContent(document, shown, warnings);
  const embedded = shown && (await flattenInsets(shownDocument(document, shown), shown.elements, insets, context));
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

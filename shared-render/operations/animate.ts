/** A diff as a GIF that flips between the two versions, so that the eye finds what moves. */

import { encode } from "modern-gif";
import { decodeImage } from "../codecs/index.ts";
import type { SceneDocument } from "../containers/document.ts";
import { type Change, countChanges, findChanges } from "../diff/changes.ts";
import { merge } from "../diff/merge.ts";
import { readVersion, type Version } from "../diff/version.ts";
import { RenderError } from "../errors.ts";
import { heightOf, union, widthOf } from "../geometry/box.ts";
import { translation } from "../geometry/matrix.ts";
import type { ResolvedOptions } from "../options.ts";
import { type Page, type Picture, shownBox } from "../picture.ts";
import { isFrame } from "../read/scene.ts";
import { Warnings } from "../warnings.ts";
import { toPage } from "../write/page.ts";
import { affordablePage } from "../write/png/size.ts";
import type { DiffRequest, DiffResult } from "./diff.ts";
import type { Draft } from "./draft.ts";
import { finishDraft, type Renderer } from "./renderer.ts";

/** Unlike a PNG, a GIF's frames are held whole in memory. */
const MAX_GIF_PIXELS = 16_000_000;
/** A GIF's pixel is opaque or clear. Below this alpha it is clear. */
const MIN_OPAQUE_ALPHA = 128;

/** A version without what did not change. Frames stay where they hold a change, or where one is to be shown alone. */
function changedPart(version: Version, changes: readonly Change[], keepsFrames: boolean): SceneDocument {
  const changed = changes
    .filter(({ status }) => status !== "unchanged")
    .flatMap(({ element, previous }) => [element, previous]);
  const kept = new Set([...changed, ...changed.map((element) => element?.frame)]);
  // What counts as added is copied as it is.
  const shown = version.scene.elements
    .filter((element) => kept.has(element) || (keepsFrames && isFrame(element)))
    .map((element): Change => ({ status: "added", element, previous: undefined, aspects: [] }));
  const { records, files, linkedFiles } = merge(shown, version, version);
  return { ...version.document, elements: records, files, linkedFiles };
}

/** Both versions get the same view, so that unchanged elements do not jump. With `frame`, the view is that frame. */
function commonView(pictures: readonly Picture[], isOfFrame: boolean): Partial<Picture> {
  if (isOfFrame) {
    return {
      width: Math.max(...pictures.map(({ width }) => width)),
      height: Math.max(...pictures.map(({ height }) => height)),
    };
  }
  const inked = pictures.filter(({ figures }) => figures.length > 0);
  const area = (inked.length > 0 ? inked : pictures).map((picture) => shownBox(picture, 0)).reduce(union);
  return { width: widthOf(area), height: heightOf(area), view: translation(-area.left, -area.top) };
}

async function pixelsOf(draft: Draft, page: Page): Promise<Uint8ClampedArray<ArrayBuffer>> {
  const { body: bytes, width, height } = await finishDraft({ ...draft, pages: [page] });
  const { pixels } = await decodeImage({ format: "png", bytes, width, height }, page, draft.context);
  for (let at = 3; at < pixels.length; at += 4) pixels[at] = pixels[at] < MIN_OPAQUE_ALPHA ? 0 : 255;
  return new Uint8ClampedArray(pixels);
}

/** A frame that is to be shown alone may be in only one version. The other is then blank. */
async function draftBoth(renderer: Renderer, documents: SceneDocument[], options: ResolvedOptions): Promise<Draft[]> {
  const drafts: (Draft | undefined)[] = [];
  for (const document of documents) {
    try {
      drafts.push(await renderer.draft(document, options));
    } catch (error) {
      if (!(error instanceof RenderError) || error.code !== "unknown-frame" || drafts.includes(undefined)) throw error;
      drafts.push(undefined);
    }
  }
  const [found] = drafts.filter((draft) => draft !== undefined);
  const blank = { ...found.pages[0], picture: { ...found.pages[0].picture, figures: [] } };
  return drafts.map((draft) => draft ?? { ...found, pages: [blank] });
}

/** Shows the old version and then the new one, each for `delay` milliseconds, for ever. */
export async function animateDiff(
  renderer: Renderer,
  before: SceneDocument,
  after: SceneDocument,
  { hideUnchanged, options: given }: DiffRequest,
  delay: number,
): Promise<DiffResult> {
  // The new version's export settings hold for both.
  const old = await readVersion({ ...before, exportSettings: after.exportSettings }, renderer);
  const now = await readVersion(after, renderer);
  const changes = findChanges(old, now);
  const counts = countChanges(changes);
  const warnings = new Warnings();
  if (counts.unchanged === changes.length) warnings.add("No element has changed.");
  if (given.embed) warnings.add("A GIF cannot carry the scene, so it is not embedded.");

  const options = { ...given, format: "png", embed: false } as const;
  const isOfFrame = options.frame !== undefined;
  const whole = await draftBoth(renderer, [old.document, now.document], options);
  const view = commonView(
    whole.map(({ pages }) => pages[0].picture),
    isOfFrame,
  );
  const parts = hideUnchanged && [old, now].map((version) => changedPart(version, changes, isOfFrame));
  const drafts = parts ? await draftBoth(renderer, parts, options) : whole;

  const { limits } = whole[1].context.budget;
  const gifLimits = { ...limits, outputPixels: Math.min(limits.outputPixels, MAX_GIF_PIXELS) };
  const pictures = drafts.map(({ pages }) => ({ ...pages[0].picture, ...view }));
  const wanted = pictures.map((picture) => toPage(picture, whole[1].options, warnings));
  const [page] = wanted
    .map((each) => affordablePage(each, gifLimits, new Warnings()))
    .sort((a, b) => a.scale - b.scale);
  const { width, height } = page;
  if (page.scale < wanted[0].scale)
    warnings.add(`The GIF is scaled down to ${width} x ${height}, to stay within the limits.`);

  const frames = [];
  for (const [index, draft] of drafts.entries()) {
    for (const warning of whole[index].context.warnings.list()) warnings.add(warning);
    const data = await pixelsOf(
      { ...draft, context: { ...draft.context, warnings } },
      { ...page, picture: pictures[index] },
    );
    frames.push({ data, delay, transparent: pictures.some(({ background }) => background?.light.a !== 1) });
  }
  const body = new Uint8Array(await encode({ width, height, frames }));
  const { savedTheme } = whole[1];
  return { body, contentType: "image/gif", width, height, savedTheme, warnings: warnings.list(), ...counts };
}

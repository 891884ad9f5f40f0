/** Renders for a reader that takes only so many bytes, such as GitHub's image proxy. The scene is drawn only once. */
import type { SceneDocument } from "../containers/document.ts";
import { RenderError } from "../errors.ts";
import { boxAt } from "../geometry/box.ts";
import { scaling } from "../geometry/matrix.ts";
import { Budget } from "../limits.ts";
import type { ResolvedOptions } from "../options.ts";
import type { ImageMark, Page } from "../picture.ts";
import { Warnings } from "../warnings.ts";
import { imageDemandsOf, withImages } from "../write/bitmaps.ts";
import type { WriteContext } from "../write/context.ts";
import { pageAt } from "../write/page.ts";
import { writePng } from "../write/png/index.ts";
import { affordablePage } from "../write/png/size.ts";
import { DENSE_SCREEN, reduceImages } from "../write/reduce-images.ts";
import { type Draft, finishDraft, type Renderer, type RenderResult } from "./renderer.ts";

const BASE64_GROWTH = 4 / 3;
const MARGIN = 0.9;
/** Images that the paths leave less than this share of the bytes would be a blur. */
const MIN_IMAGE_SHARE = 0.1;
const MAX_RASTER_PIXELS = 8_000_000;
/** The bytes of a PNG go with its area if it is photographs, and nearly with its width if it is lines. */
const SHRINK_POWERS = [0.6, 1, 1, 1];

/** Each attempt may use the whole of the limits, as the last one's memory is free again. */
function withFreshBudget({ context }: Draft): WriteContext {
  return { ...context, budget: new Budget(context.budget.limits) };
}

function finishPage(draft: Draft, page: Page): Promise<RenderResult> {
  return finishDraft({ ...draft, pages: [page], context: withFreshBudget(draft) });
}

function withWarning(result: RenderResult, what: string, maxBytes: number): RenderResult {
  return { ...result, warnings: [...result.warnings, `${what}, to fit in ${maxBytes} bytes.`] };
}

function cannotFit(maxBytes: number): RenderError {
  return new RenderError("limit-exceeded", `The picture cannot be made to fit in ${maxBytes} bytes.`);
}

function imageBytesOf(page: Page): number {
  return BASE64_GROWTH * imageDemandsOf([page], 1).reduce((sum, { mark }) => sum + mark.image.bytes.length, 0);
}

/** The result if it fits, and else only its size, so that its memory is free for the next attempt. */
async function attempt(draft: Draft, page: Page, maxBytes: number): Promise<RenderResult | number> {
  const least = draft.options.format === "svg" ? imageBytesOf(page) : 0;
  if (least > maxBytes) return least;
  const result = await finishPage(draft, page);
  return result.body.length <= maxBytes ? result : result.body.length;
}

async function smallerPng(draft: Draft, firstSize: number, maxBytes: number): Promise<RenderResult> {
  let [page, size] = [draft.pages[0], firstSize];
  for (const power of SHRINK_POWERS) {
    page = pageAt(page.picture, page.scale * ((MARGIN * maxBytes) / size) ** power);
    const outcome = await attempt(draft, page, maxBytes);
    if (typeof outcome !== "number") {
      return withWarning(outcome, `The PNG is scaled down to ${page.width} x ${page.height}`, maxBytes);
    }
    size = outcome;
  }
  throw cannotFit(maxBytes);
}

/** Nothing if the rest of the SVG leaves its images too little room. */
async function withReducedImages(draft: Draft, page: Page, maxBytes: number): Promise<RenderResult | undefined> {
  if (imageBytesOf(page) === 0) return undefined;
  const bare = withImages(page, (image) => ({ ...image, bytes: new Uint8Array() }));
  const room = maxBytes - (await finishPage(draft, bare)).body.length;
  if (room < MIN_IMAGE_SHARE * maxBytes) return undefined;
  const reduced = await reduceImages(page, (MARGIN * room) / BASE64_GROWTH, withFreshBudget(draft));
  const outcome = await attempt(draft, reduced, maxBytes);
  return typeof outcome === "number" ? undefined : outcome;
}

/** A page of the same size that shows one bitmap of the whole picture. */
async function rasterized(draft: Draft): Promise<Page> {
  const [page] = draft.pages;
  const context = withFreshBudget(draft);
  const density = Math.min(DENSE_SCREEN, Math.sqrt(MAX_RASTER_PIXELS / (page.width * page.height)));
  const raster = affordablePage(pageAt(page.picture, page.scale * density), context.budget.limits, new Warnings());
  const { width, height } = raster;
  const mark: ImageMark = {
    kind: "image",
    id: page.picture.title,
    image: { format: "png", bytes: await writePng(raster, context, []), width, height },
    matrix: scaling(1 / raster.scale),
    invertsInDark: draft.options.theme === "auto",
    placeholder: [],
  };
  const box = boxAt(0, 0, page.picture.width, page.picture.height);
  const figures = [{ marks: [mark], box, opacity: 1, clips: [], link: undefined }];
  return { ...page, picture: { ...page.picture, view: scaling(1), background: undefined, figures } };
}

async function smallerSvg(draft: Draft, maxBytes: number): Promise<RenderResult> {
  const vectors = await withReducedImages(draft, draft.pages[0], maxBytes);
  if (vectors) return withWarning(vectors, "The images are reduced", maxBytes);
  const raster = await withReducedImages(draft, await rasterized(draft), maxBytes);
  if (raster) return withWarning(raster, "The SVG holds a bitmap of the drawing, without text or links", maxBytes);
  throw cannotFit(maxBytes);
}

/**
 * The ordinary result if it fits in `maxBytes`. Otherwise, with a warning, the embedded scene is given up; then a PNG
 * is made smaller, and an SVG keeps its size but has its images reduced, or at last becomes one bitmap. A PDF is
 * never changed.
 *
 * @example await renderWithin(renderer, document, resolveOptions({ format: "svg" }), 5 * 2 ** 20);
 */
export async function renderWithin(
  renderer: Renderer,
  document: SceneDocument,
  options: ResolvedOptions,
  maxBytes: number,
): Promise<RenderResult> {
  const draft = await renderer.draft(document, options);
  if (options.format === "pdf") return finishDraft(draft);
  let outcome = await attempt(draft, draft.pages[0], maxBytes);
  if (typeof outcome === "number" && draft.scene !== undefined) {
    draft.scene = undefined;
    draft.context.warnings.add(`The scene is not embedded, to fit in ${maxBytes} bytes.`);
    outcome = await attempt(draft, draft.pages[0], maxBytes);
  }
  if (typeof outcome !== "number") return outcome;
  return options.format === "png" ? smallerPng(draft, outcome, maxBytes) : smallerSvg(draft, maxBytes);
}

/** Several drawings on one sheet, as vectors. Each panel is what the drawing would be alone, at its own size. */
import { parseColor, WHITE } from "../color.ts";
import { createDocument, type SceneDocument } from "../containers/document.ts";
import { themed } from "../draw/context.ts";
import { figureOf, transformed } from "../draw/insets/sheet.ts";
import { RenderError } from "../errors.ts";
import { transformBox } from "../geometry/box.ts";
import { compose, translation } from "../geometry/matrix.ts";
import { Budget } from "../limits.ts";
import { type ResolvedOptions, resolveOptions } from "../options.ts";
import { cutTo, edgeOf, type Figure, type Picture } from "../picture.ts";
import { cleanText } from "../read/fields.ts";
import { HELVETICA } from "../text/families.ts";
import { shortenToWidth } from "../text/shorten.ts";
import { Warnings } from "../warnings.ts";
import { pageAt, toPage } from "../write/page.ts";
import { affordablePage } from "../write/png/size.ts";
import type { Draft } from "./draft.ts";
import { idleOptionWarnings } from "./idle-options.ts";
import { finishDraft, type Renderer, type RenderResult } from "./renderer.ts";
import { settleOptions } from "./settle-options.ts";

export interface Panel {
  document: SceneDocument;
  /** Names it in warnings and errors. */
  name: string;
  caption?: string;
}

export interface Arrangement {
  /** A row is aligned at the top, and a column at the left. */
  layout: "horizontal" | "vertical";
  gap: number;
}

const CAPTION_FONT = { fontFamily: "Helvetica", fontSize: 14 };
const CAPTION_COLOR = "#333333";
/** Of the strip under a panel. */
const CAPTION_HEIGHT = 22;
const CAPTION_MARGIN = 4;
const ELLIPSIS = "…";
/** A part is drawn at its own size, with no writer in mind. Only the sheet is scaled. */
const AS_PART = {
  format: "svg",
  scale: 1,
  width: undefined,
  height: undefined,
  paper: "auto",
  pages: "one",
  embed: false,
} as const;

async function captionOf(renderer: Renderer, caption: string, width: number): Promise<Draft> {
  const line = cleanText(caption.replace(/\s+/g, " "));
  const { typesetter } = await renderer.prepare(createDocument([]));
  await typesetter.prepare([{ text: line + ELLIPSIS, family: HELVETICA }]);
  const measure = (text: string): number => typesetter.measure(text, HELVETICA, CAPTION_FONT.fontSize);
  const maxWidth = Math.max(0, width - 2 * CAPTION_MARGIN);
  const text = shortenToWidth(line, { maxWidth, measure, ellipsis: ELLIPSIS, minKept: 0 });
  const document = createDocument([{ type: "text", text, strokeColor: CAPTION_COLOR, ...CAPTION_FONT }]);
  return renderer.draft(document, resolveOptions({ ...AS_PART, padding: 0, transparent: true }));
}

/** A picture's background and figures, with its corner at this point of the sheet. */
function placed(picture: Picture, x: number, y: number, budget: Budget): Figure[] {
  const [edge, paint] = [edgeOf(picture), picture.background];
  const backing = paint ? [figureOf([{ kind: "fill", path: edge, rule: "nonzero", paint }])] : [];
  const figures = [...backing, ...cutTo(picture.figures, edge)];
  const matrix = compose(translation(x, y), picture.view);
  return transformed(figures, matrix, budget).map((figure, index) => {
    const { link } = figures[index];
    return { ...figure, link: link && { ...link, area: transformBox(matrix, link.area) } };
  });
}

/** To whole pixels of the output, so that panels meet without a seam. */
function trimmed({ pages: [{ picture }] }: Draft, scale: number): Picture {
  const { width, height } = pageAt(picture, scale);
  return { ...picture, width: width / scale, height: height / scale };
}

/** The first drawing's export settings hold for the sheet. */
export async function combine(
  renderer: Renderer,
  panels: readonly Panel[],
  { layout, gap }: Arrangement,
  given: ResolvedOptions,
): Promise<RenderResult> {
  const options = settleOptions(given, panels[0].document);
  const warnings = new Warnings();
  const ownWarnings = idleOptionWarnings(given, options, false);
  for (const warning of ownWarnings) warnings.add(warning);
  if (given.embed) warnings.add("A sheet of several drawings is no scene, so none is embedded.");

  const drafts: Draft[] = [];
  for (const { document, name } of panels) {
    const draft = await renderer.draft(document, { ...given, ...AS_PART }).catch((error: unknown) => {
      throw error instanceof RenderError
        ? new RenderError(error.code, `${name}: ${error.message}`, { cause: error })
        : error;
    });
    drafts.push(draft);
  }

  const budget = new Budget(drafts[0].context.budget.limits);
  const parts: Figure[][] = [];
  let [width, height] = [0, 0];
  for (const [index, { name, caption }] of panels.entries()) {
    const picture = trimmed(drafts[index], options.scale);
    const [x, y] = index === 0 ? [0, 0] : layout === "horizontal" ? [width + gap, 0] : [0, height + gap];
    parts.push(placed(picture, x, y, budget));
    const label = caption === undefined ? undefined : await captionOf(renderer, caption, picture.width);
    if (label) {
      const text = label.pages[0].picture;
      const top = y + picture.height + (CAPTION_HEIGHT - text.height) / 2;
      parts.push(
        transformed(text.figures, compose(translation(x + (picture.width - text.width) / 2, top), text.view), budget),
      );
    }
    width = Math.max(width, x + picture.width);
    height = Math.max(height, y + picture.height + (label ? CAPTION_HEIGHT : 0));

    const found = [drafts[index], label].flatMap((draft) => draft?.context.warnings.list() ?? []);
    if (drafts[index].options.theme !== options.theme)
      found.push(`It is shown in the first drawing's theme, ${options.theme}.`);
    for (const warning of found) if (!ownWarnings.includes(warning)) warnings.about(name).add(warning);
  }

  const sheet: Picture = {
    title: [...new Set(drafts.map(({ pages }) => pages[0].picture.title))].join(", "),
    width,
    height,
    view: translation(0, 0),
    background: options.transparent ? undefined : themed(parseColor(options.background ?? "") ?? WHITE),
    figures: parts.flat(),
  };
  const wanted = toPage(sheet, options, warnings);
  const page = options.format === "png" ? affordablePage(wanted, budget.limits, warnings) : wanted;
  return finishDraft({ ...drafts[0], pages: [page], options, context: { ...drafts[0].context, budget, warnings } });
}

/** A PNG for a language model to look at: within the size and the bytes that models take, and zoomed in if asked. */
import { WHITE } from "../color.ts";
import type { SceneDocument } from "../containers/document.ts";
import { themed } from "../draw/context.ts";
import { boxOf } from "../draw/footprint.ts";
import { quote, RenderError } from "../errors.ts";
import { type Box, grow, heightOf, NOWHERE, overlaps, union, widthOf } from "../geometry/box.ts";
import { translation } from "../geometry/matrix.ts";
import { resolveOptions } from "../options.ts";
import type { Picture } from "../picture.ts";
import { pageAt } from "../write/page.ts";
import { affordablePage } from "../write/png/size.ts";
import { finishDraft, type Renderer, type RenderResult } from "./renderer.ts";

export interface PreviewOptions {
  frame?: string;
  /** Ids of the elements to zoom to. */
  elements?: string[];
  theme?: "light" | "dark";
  /** The longer side, in pixels. */
  size?: number;
}

/** Models shrink what is much larger. */
export const PREVIEW_SIZE = 1280;
/** Some clients take no more than a megabyte, in base64. */
const MAX_BYTES = 700_000;
/** Enlarging a small drawing further would cost tokens and show nothing more. */
const MAX_SCALE = 1.5;
const MAX_ZOOM = 3;
const ZOOM_MARGIN = 50;
const MAX_IDS_LISTED = 20;

async function boxOfElements(renderer: Renderer, document: SceneDocument, ids: readonly string[]): Promise<Box> {
  const { elements } = (await renderer.layOut(document)).scene;
  const positions = new Map(document.elements.map((record, position) => [record, `#${position + 1}`]));
  const byId = new Map<string | undefined, Box>();
  for (const element of elements.toReversed()) {
    for (const name of [element.id, element.label?.id, positions.get(element.record)]) byId.set(name, boxOf(element));
  }
  const boxes = ids.map((id) => {
    const box = byId.get(id);
    if (box) return box;
    const known = elements.slice(0, MAX_IDS_LISTED).flatMap((element) => (element.id ? quote(element.id) : []));
    throw new RenderError("bad-option", `No element has the id ${quote(id)}. Some ids are: ${known.join(", ")}.`);
  });
  return grow(boxes.reduce(union, NOWHERE), ZOOM_MARGIN);
}

function zoomed(picture: Picture, area: Box): Picture {
  const figures = picture.figures.filter(({ box }) => overlaps(box, area));
  return {
    ...picture,
    width: widthOf(area),
    height: heightOf(area),
    view: translation(-area.left, -area.top),
    figures,
  };
}

export async function renderPreview(
  renderer: Renderer,
  document: SceneDocument,
  preview: PreviewOptions,
): Promise<RenderResult> {
  const { frame, elements = [], theme, size = PREVIEW_SIZE } = preview;
  const area = elements.length > 0 ? await boxOfElements(renderer, document, elements) : undefined;
  const draft = await renderer.draft(document, resolveOptions({ frame, theme, width: size, height: size }));
  const whole = draft.pages[0].picture;
  // Clients put a transparent picture on black as often as on white.
  const picture = { ...(area ? zoomed(whole, area) : whole), background: whole.background ?? themed(WHITE) };
  const scale = Math.min(size / Math.max(picture.width, picture.height, 1), area ? MAX_ZOOM : MAX_SCALE);
  const { budget, warnings } = draft.context;
  const result = await finishDraft({
    ...draft,
    pages: [affordablePage(pageAt(picture, scale), budget.limits, warnings)],
  });
  if (result.body.length <= MAX_BYTES) return result;
  const smaller = 0.9 * Math.max(result.width, result.height) * Math.sqrt(MAX_BYTES / result.body.length);
  return renderPreview(renderer, document, { ...preview, size: Math.floor(smaller) });
}

/** Excalidraw knows no insets, so a scene that is written out holds an SVG image of each. It has only what shows. */
import { toDataUrl } from "../codecs/data-url.ts";
import type { SceneDocument } from "../containers/document.ts";
import { type Inset, insetOf } from "../containers/inset.ts";
import type { Insets } from "../draw/insets/index.ts";
import { quote, RenderError } from "../errors.ts";
import type { ImageElement, SceneElement } from "../read/scene.ts";
import type { WriteContext } from "../write/context.ts";
import { pageAt } from "../write/page.ts";
import { writeSvg } from "../write/svg/index.ts";

const SVG_TYPE = "image/svg+xml";

async function svgOf(
  element: ImageElement,
  inset: Inset,
  insets: Insets,
  context: WriteContext,
): Promise<Uint8Array | undefined> {
  // One that cannot be drawn has its warning from the picture.
  const sheet = await insets.sheetOf(element, inset).catch((error: unknown) => {
    if (!(error instanceof RenderError)) throw error;
  });
  if (!sheet) return undefined;
  if (sheet.figures.some(({ mask }) => mask)) context.warnings.add("The scene holds the whole of each masked image.");
  // A crop is in the pixels of the picture that Obsidian made.
  const scale = element.naturalSize ? element.naturalSize[0] / Math.max(sheet.width, 1) : 1;
  return writeSvg(
    pageAt({ ...sheet, title: "", background: undefined }, scale),
    { theme: "light", text: "font" },
    context,
  );
}

/** `insets` is absent if the elements have none. */
export async function flattenInsets(
  document: SceneDocument,
  elements: readonly SceneElement[],
  insets: Insets | undefined,
  context: WriteContext,
): Promise<SceneDocument> {
  if (!insets) return document;
  const files = new Map(Object.entries(document.files).filter(([, file]) => !insetOf(file)));
  // Each image holds its own copy of all that it shows, so they can add up to far more than the files did.
  let room = context.budget.limits.inputBytes;
  for (const element of elements) {
    // A card is no picture of anything.
    if (element.type !== "image" || !element.inset || element.inset.kind === "card" || files.has(element.fileId))
      continue;
    const { fileId: id, inset } = element;
    const svg = room > 0 ? await svgOf(element, inset, insets, context) : undefined;
    room -= svg?.length ?? 0;
    if (room <= 0)
      context.warnings.add(
        `The scene lacks the ${inset.kind} ${quote(inset.name)}: it would pass the "inputBytes" limit.`,
      );
    else if (svg) files.set(id, { id, mimeType: SVG_TYPE, dataURL: toDataUrl(SVG_TYPE, svg) });
  }
  return { ...document, files: Object.fromEntries(files) };
}

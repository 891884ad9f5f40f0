/** Excalidraw knows no insets, so a scene that is written out holds an SVG image of each. It has only what shows. */
import { toDataUrl } from "../codecs/data-url.ts";
import type { JsonObject, SceneDocument } from "../containers/document.ts";
import { insetOf } from "../containers/inset.ts";
import type { Insets } from "../draw/insets/index.ts";
import type { SceneElement } from "../read/scene.ts";
import type { WriteContext } from "../write/context.ts";
import { pageAt } from "../write/page.ts";
import { writeSvg } from "../write/svg/index.ts";

const SVG_TYPE = "image/svg+xml";

/** `insets` is absent if the elements have none. */
export async function flattenInsets(
  document: SceneDocument,
  elements: readonly SceneElement[],
  insets: Insets | undefined,
  context: WriteContext,
): Promise<SceneDocument> {
  const files = new Map<string, unknown>(Object.entries(document.files).filter(([, file]) => !insetOf(file)));
  for (const element of elements) {
    // A card is no picture of anything.
    if (element.type !== "image" || !element.inset || element.inset.kind === "card" || files.has(element.fileId))
      continue;
    // One that cannot be drawn has its warning already.
    const sheet = await insets?.sheetOf(element, element.inset).catch(() => undefined);
    if (!sheet) continue;
    if (sheet.figures.some(({ mask }) => mask)) context.warnings.add("The scene holds the whole of each masked image.");
    // A crop is in the pixels of the picture that Obsidian made.
    const scale = (element.naturalSize?.[0] ?? sheet.width) / sheet.width;
    const page = pageAt({ ...sheet, title: "", background: undefined }, scale);
    const dataURL = toDataUrl(SVG_TYPE, writeSvg(page, { theme: "light", text: "font" }, context));
    files.set(element.fileId, { id: element.fileId, mimeType: SVG_TYPE, dataURL });
  }
  return { ...document, files: Object.fromEntries(files) as JsonObject };
}

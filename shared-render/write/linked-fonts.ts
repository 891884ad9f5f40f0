import { type EncodedImage, linksToFonts } from "../codecs/index.ts";
import { RenderError } from "../errors.ts";
import type { Page } from "../picture.ts";
import { unreadableImage } from "../warnings.ts";
import { imageDemandsOf, withImages } from "./bitmaps.ts";
import type { WriteContext } from "./context.ts";

/** Readies a page for SVG output: an old export among its images gets our copies of the fonts that it links to. */
export async function withLinkedFonts(page: Page, context: WriteContext): Promise<Page> {
  const linking = imageDemandsOf([page], 1).filter(({ mark }) => linksToFonts(mark.image));
  if (linking.length === 0) return page;
  const { setLinkedText } = await import("../codecs/svg/linked-fonts.ts");
  const images = new Map<EncodedImage, EncodedImage | undefined>();
  for (const { mark } of linking) {
    try {
      images.set(mark.image, await setLinkedText(mark.image, context));
    } catch (error) {
      if (error instanceof RenderError) throw error;
      context.warnings.add(unreadableImage(mark.id, error));
      images.set(mark.image, undefined);
    }
  }
  return withImages(page, (image) => (images.has(image) ? images.get(image) : image));
}

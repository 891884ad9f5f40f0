import { spendWork, withOwnMemory } from "../cost.ts";
import { decodeDataUrl, isDataUrl, toDataUrl } from "../data-url.ts";
import { encodePng } from "../encode.ts";
import type { Bitmap, DecodeContext, EncodedImage, Size, TargetSize } from "../image.ts";
import { readCleanImage } from "../read.ts";
import type { ImageUse } from "./paint-cost.ts";
import { parseLength } from "./size.ts";
import { allElements, type XmlElement } from "./tree.ts";

export type Decoder = (image: EncodedImage, wanted: TargetSize, context: DecodeContext) => Promise<Bitmap>;

/** The share of the memory and work that are left which resvg's copies may take. It decodes one for each use. */
const COPIES_SHARE = 0.4;
/** Writing a pixel into a PNG and reading it out again. */
const COPIED_PIXEL = 12;

/** The proportions are kept, since the SVG may fit the image by them. */
function scaleOf(image: EncodedImage, drawn: Size): number {
  const scale = Math.max(drawn.width / image.width, drawn.height / image.height);
  return image.format === "svg" ? scale : Math.min(scale, 1);
}

function toPngUrl(bitmap: Bitmap): string {
  return toDataUrl("image/png", encodePng(bitmap, 1));
}

/** resvg writes a space into the addresses that it passes on. */
function keyOf(url: string): string {
  return url.replace(" ", "");
}

/** An image without a width or a height has its natural one, which the stand-in would hide. */
function fixImageSize({ attributes }: XmlElement, image: Size): void {
  const [width, height] = ["width", "height"].map((name) => parseLength(attributes.get(name)));
  const scale = width === undefined ? (height ?? image.height) / image.height : width / image.width;
  for (const name of ["width", "height"] as const) {
    if ((attributes.get(name) ?? "auto") === "auto") attributes.set(name, String(image[name] * scale));
  }
}

export class NestedImages {
  readonly #byStandIn = new Map<string, EncodedImage>();

  constructor(root: XmlElement) {
    const standIns = new Map<string, string>();
    for (const element of allElements(root)) {
      const href = element.attributes.get("href") ?? "";
      if (!isDataUrl(href)) continue;
      const pixels = new Uint8ClampedArray(Uint32Array.of(standIns.size).buffer);
      const standIn = standIns.get(href) ?? toPngUrl({ width: 1, height: 1, pixels });
      standIns.set(href, standIn);
      const image = this.#byStandIn.get(standIn) ?? readCleanImage(decodeDataUrl(href));
      this.#byStandIn.set(standIn, image);
      element.attributes.set("href", standIn);
      if (element.name === "image") fixImageSize(element, image);
    }
  }

  /** The address of each image that is drawn, by its stand-in's. */
  async decode(
    uses: Map<string, ImageUse>,
    outerOversampling: number,
    context: DecodeContext,
    decode: Decoder,
  ): Promise<Map<string, string>> {
    const { budget, warnings } = context;
    const demands = [...uses].flatMap(([url, drawn]) => {
      const image = this.#byStandIn.get(keyOf(url));
      return image ? { key: keyOf(url), image, scale: scaleOf(image, drawn), count: drawn.count } : [];
    });
    const pixels = demands.reduce(
      (sum, { image, scale, count }) => sum + count * image.width * image.height * scale ** 2,
      0,
    );
    const room = COPIES_SHARE * Math.min(budget.left("imagePixels"), budget.left("paintedPixels") / COPIED_PIXEL);
    const shrink = Math.min(1, Math.sqrt(room / pixels));
    // Counted first, or the images could use up the budget that their copies need.
    spendWork(budget, COPIED_PIXEL * Math.min(pixels, room));
    const oversampling = shrink * outerOversampling;
    if (oversampling < 1) warnings.add("The images inside an SVG image are shown at a lower resolution.");
    const urls = new Map<string, string>();
    for (const { key, image, scale } of demands) {
      const wanted = {
        width: shrink * scale * image.width,
        height: shrink * scale * image.height,
        isExact: true,
        oversampling: Math.max(oversampling, 1),
      };
      try {
        const bitmap = await withOwnMemory(budget, (own) => decode(image, wanted, { ...context, budget: own }));
        urls.set(key, toPngUrl(bitmap));
      } catch (error) {
        warnings.add(`An image inside an SVG image cannot be read (${(error as Error).message}) and is left out.`);
      }
    }
    return urls;
  }
}

export function swapAddresses(root: XmlElement, urls: Map<string, string>): void {
  for (const { attributes } of allElements(root)) {
    const url = urls.get(keyOf(attributes.get("href") ?? ""));
    if (url) attributes.set("href", url);
  }
}

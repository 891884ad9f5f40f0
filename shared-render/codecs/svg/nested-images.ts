import { RenderError } from "../../errors.ts";
import { Warnings } from "../../warnings.ts";
import { isDataUrl, toDataUrl } from "../data-url.ts";
import { encodePng } from "../encode.ts";
import type { Bitmap, DecodeContext, EncodedImage, Size } from "../image.ts";
import { readImage } from "../read.ts";
import type { ImageUse } from "./paint-cost.ts";
import { parseLength } from "./size.ts";
import { allElements, type XmlElement } from "./tree.ts";

export type Decoder = (image: EncodedImage, wanted: Size, context: DecodeContext) => Promise<Bitmap>;

const LARGEST_NESTED_SVG = 2_000_000;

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
      // It was cleaned with the SVG around it, and has no new warnings.
      const image = this.#byStandIn.get(standIn) ?? readImage(href, new Warnings());
      this.#byStandIn.set(standIn, image);
      element.attributes.set("href", standIn);
      if (element.name === "image") fixImageSize(element, image);
    }
  }

  get isEmpty(): boolean {
    return this.#byStandIn.size === 0;
  }

  /** The address of each image that is drawn, by its stand-in's. */
  async decode(uses: Map<string, ImageUse>, context: DecodeContext, decode: Decoder): Promise<Map<string, string>> {
    const urls = new Map<string, string>();
    for (const [url, drawn] of uses) {
      const image = this.#byStandIn.get(keyOf(url));
      if (!image) continue;
      // The proportions are kept, since the SVG may fit the image by them.
      const largest = image.format === "svg" ? Math.sqrt(LARGEST_NESTED_SVG / (image.width * image.height)) : 1;
      const scale = Math.min(largest, Math.max(drawn.width / image.width, drawn.height / image.height));
      try {
        const bitmap = await decode(image, { width: scale * image.width, height: scale * image.height }, context);
        // resvg keeps and decodes a copy for each use.
        context.budget.spend("imagePixels", drawn.count * bitmap.width * bitmap.height);
        urls.set(keyOf(url), toPngUrl(bitmap));
      } catch (error) {
        if (error instanceof RenderError) throw error;
        context.warnings.add(
          `An image inside an SVG image cannot be read (${(error as Error).message}) and is left out.`,
        );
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

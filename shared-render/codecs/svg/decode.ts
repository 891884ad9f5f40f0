import { Resvg } from "../../resvg.ts";
import type { Bitmap, DecodeContext, EncodedImage, Size } from "../image.ts";
import { simplifyStyles } from "./dialect.ts";
import { weighExpansion } from "./expansion.ts";
import { chooseFonts } from "./fonts.ts";
import { replaceForeignObjects } from "./foreign-text.ts";
import { type Decoder, NestedImages, swapAddresses } from "./nested-images.ts";
import { PaintCost } from "./paint-cost.ts";
import { refuseGiantNumbers } from "./size.ts";
import { allElements, parseXml, writeXml, type XmlElement } from "./tree.ts";
import { backgroundOf, makeStretchable } from "./viewport.ts";

/** About a second of painting, and more for a file that is large in itself. */
const FREE_WORK = 150_000_000;
const WORK_PER_BYTE = 30;
const WORK_PER_WEIGHT = 5000;
/** Starting an instance and loading fonts. */
const WORK_PER_IMAGE = 500_000;
/** The memory of resvg's trees and ours, in pixels. */
const MEMORY_PER_WEIGHT = 300;
const MOST_MEMORY = 64_000_000;
/** An SVG that is too heavy at the wanted size is tried at these fractions of it. */
const SCALES = [1, 0.7, 0.5, 0.35, 0.25];

function atSize(root: XmlElement, { width, height }: Size): Uint8Array {
  root.attributes.set("width", String(width)).set("height", String(height));
  return writeXml(root);
}

function affordableSize(simplified: XmlElement, wanted: Size, mostWork: number, mostMemory: number): [Size, PaintCost] {
  for (const scale of SCALES) {
    const size = { width: Math.ceil(scale * wanted.width), height: Math.ceil(scale * wanted.height) };
    const cost = new PaintCost(simplified, size, mostWork);
    if (cost.work <= mostWork && cost.memory <= mostMemory) return [size, cost];
  }
  throw new Error("the SVG's filters, layers, patterns or dashes take too much work to paint");
}

function toBitmap(premultiplied: Uint8Array, { width, height }: Size): Bitmap {
  const pixels = new Uint8ClampedArray(premultiplied);
  for (let at = 0; at < pixels.length; at += 4) {
    const alpha = pixels[at + 3];
    if (alpha > 0 && alpha < 255) for (let i = at; i < at + 3; i++) pixels[i] = (255 * pixels[i]) / alpha;
  }
  return { width, height, pixels };
}

export async function decodeSvg(
  image: EncodedImage,
  wanted: Size,
  context: DecodeContext,
  decodeNested: Decoder,
): Promise<Bitmap> {
  const { budget, warnings, host } = context;
  budget.spend("imagePixels", wanted.width * wanted.height);
  const root = parseXml(new TextDecoder().decode(image.bytes));
  simplifyStyles(root);
  replaceForeignObjects(root, warnings);
  makeStretchable(root);
  const weight = weighExpansion(root);
  if (MEMORY_PER_WEIGHT * weight > budget.limits.imagePixels) {
    throw new Error('the SVG has more shapes and text than the "imagePixels" limit has room for');
  }
  refuseGiantNumbers(root);
  budget.spend("paintedPixels", WORK_PER_IMAGE + WORK_PER_WEIGHT * weight);
  const nested = new NestedImages(root);
  const setting = { ...(await chooseFonts(root, context)), background: backgroundOf(root) };
  const module = await host.loadWasm("resvg");

  const resvg = new Resvg(module);
  resvg.load(atSize(root, wanted), setting);
  const simplified = parseXml(resvg.simplified());
  const mostWork = FREE_WORK + WORK_PER_BYTE * image.bytes.length;
  const [size, cost] = affordableSize(simplified, wanted, mostWork, Math.min(MOST_MEMORY, budget.limits.imagePixels));
  budget.spend("paintedPixels", cost.work);
  const isSmaller = size.width < wanted.width || size.height < wanted.height;
  if (isSmaller) warnings.add("An SVG image is heavy to paint, so it is shown at a lower resolution.");

  const urls = await nested.decode(cost.imageUses, context, decodeNested);
  if (isSmaller || !nested.isEmpty) {
    swapAddresses(root, urls);
    resvg.load(atSize(root, size), setting);
  }
  try {
    return toBitmap(resvg.render(), size);
  } catch (error) {
    if (cost.unseenLayers.size === 0) throw error;
  }
  // resvg panics on a layer far off the canvas. Those can be taken out only of the simplified form, which is less exact.
  for (const parent of allElements(simplified)) {
    parent.children = parent.children.filter((child) => typeof child === "string" || !cost.unseenLayers.has(child));
  }
  swapAddresses(simplified, urls);
  const second = new Resvg(module);
  second.load(atSize(simplified, size), setting);
  return toBitmap(second.render(), size);
}

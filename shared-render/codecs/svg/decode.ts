import type { Budget } from "../../limits.ts";
import { type Resvg, type Setting, withResvg } from "../../resvg.ts";
import { spendWork, WORK_PER_BYTE } from "../cost.ts";
import type { Bitmap, DecodeContext, EncodedImage, Size, TargetSize } from "../image.ts";
import { type Decoder, swapAddresses } from "./nested-images.ts";
import { PaintCost } from "./paint-cost.ts";
import { parseXml } from "./parse.ts";
import { prepare } from "./prepare.ts";
import { allElements, writeXml, type XmlElement } from "./tree.ts";

/** About a second of painting. A file that is large in itself gets more. */
const FREE_WORK = 150_000_000;
const MAX_MEMORY = 64_000_000;
/** An SVG that is too heavy at the wanted size is tried at these fractions of it. */
const SCALES = [1, 0.7, 0.5, 0.35, 0.25];
/** Of the work that is left. */
const FAIR_SHARE = 0.5;
const MIN_SAVING = 0.25;

function atSize(root: XmlElement, { width, height }: Size): Uint8Array {
  root.attributes.set("width", String(width)).set("height", String(height));
  return writeXml(root);
}

/** The largest size that leaves work for other images, unless a smaller one would save little. */
function affordableSize(simplified: XmlElement, wanted: Size, maxWork: number, budget: Budget): [Size, PaintCost] {
  const [workLeft, mostMemory] = [budget.left("paintedPixels"), Math.min(MAX_MEMORY, budget.left("imagePixels"))];
  let best: [Size, PaintCost] | undefined;
  for (const scale of SCALES) {
    const size = { width: Math.ceil(scale * wanted.width), height: Math.ceil(scale * wanted.height) };
    const cost = new PaintCost(simplified, size, maxWork);
    if (!(cost.work <= Math.min(maxWork, workLeft) && cost.memory <= mostMemory)) continue;
    if (best && cost.work > (1 - MIN_SAVING) * best[1].work) break;
    best = [size, cost];
    if (cost.work <= FAIR_SHARE * workLeft) break;
  }
  if (best) return best;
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

function withLoaded<Result>(
  module: WebAssembly.Module,
  svg: Uint8Array,
  setting: Setting,
  use: (resvg: Resvg) => Result,
): Result {
  const loadAndUse = (resvg: Resvg): Result => {
    resvg.load(svg, setting);
    return use(resvg);
  };
  // `eachBitmap` drops the instance after the last image.
  return withResvg(module, loadAndUse);
}

export async function decodeSvg(
  image: EncodedImage,
  wanted: TargetSize,
  context: DecodeContext,
  decodeNested: Decoder,
): Promise<Bitmap> {
  const { budget, warnings, host } = context;
  const { root, nested, setting } = await prepare(image, context);
  const module = await host.loadWasm("resvg");
  const simplified = parseXml(withLoaded(module, atSize(root, wanted), setting, (resvg) => resvg.simplified()));
  const [size, cost] = affordableSize(simplified, wanted, FREE_WORK + WORK_PER_BYTE * image.bytes.length, budget);
  spendWork(budget, cost.work);
  const oversampling = (wanted.oversampling ?? 1) * Math.min(size.width / wanted.width, size.height / wanted.height);
  if (oversampling < 1) warnings.add("An SVG image is heavy to paint, so it is shown at a lower resolution.");

  const urls = await nested.decode(cost.imageUses, Math.max(oversampling, 1), context, decodeNested);
  swapAddresses(root, urls);
  const paint = (tree: XmlElement): Bitmap =>
    withLoaded(module, atSize(tree, size), setting, (resvg) => toBitmap(resvg.render(), size));
  try {
    return paint(root);
  } catch (error) {
    if (cost.unseenLayers.size === 0) throw error;
  }
  // resvg panics on a layer far off the canvas. Those can be taken out only of the simplified form, which is less exact.
  for (const parent of allElements(simplified)) {
    parent.children = parent.children.filter((child) => typeof child === "string" || !cost.unseenLayers.has(child));
  }
  swapAddresses(simplified, urls);
  return paint(simplified);
}

/** Rewrites a cleaned SVG into one that resvg draws as a browser would, and counts the cost of parsing it. */
import type { Budget } from "../../limits.ts";
import type { Setting } from "../../resvg.ts";
import { spendWork } from "../cost.ts";
import type { DecodeContext, EncodedImage } from "../image.ts";
import { mendInheritance, simplifyStyles } from "./dialect.ts";
import { weighExpansion } from "./expansion.ts";
import { chooseFonts } from "./fonts.ts";
import { replaceForeignObjects } from "./foreign-text.ts";
import { NestedImages } from "./nested-images.ts";
import { setLinesForResvg } from "./own-text.ts";
import { parseXml } from "./parse.ts";
import { refuseGiantNumbers } from "./size.ts";
import type { XmlElement } from "./tree.ts";
import { backgroundOf, makeStretchable, spellOutViewports } from "./viewport.ts";

const WORK_PER_WEIGHT = 5000;
const WORK_PER_IMAGE = 100_000;
/** The memory of resvg's trees and ours, in pixels. */
const MEMORY_PER_WEIGHT = 300;
/** Ours, which stay while the images inside it are decoded. */
const KEPT_SHARE = 1 / 3;

export interface PreparedSvg {
  root: XmlElement;
  nested: NestedImages;
  setting: Setting;
}

function affordableWeight(root: XmlElement, budget: Budget): number {
  const weight = weighExpansion(root);
  if (MEMORY_PER_WEIGHT * weight <= budget.limits.imagePixels) return weight;
  throw new Error('the SVG has more shapes and text than the "imagePixels" limit has room for');
}

export async function prepare(image: EncodedImage, context: DecodeContext): Promise<PreparedSvg> {
  const { budget, typesetter } = context;
  const root = parseXml(new TextDecoder().decode(image.bytes));
  const nested = new NestedImages(root);
  simplifyStyles(root);
  mendInheritance(root);
  const weight = affordableWeight(root, budget);
  spendWork(budget, WORK_PER_IMAGE + WORK_PER_WEIGHT * weight);
  await replaceForeignObjects(root, context);
  await setLinesForResvg(root, typesetter);
  spellOutViewports(root);
  makeStretchable(root);
  const finalWeight = affordableWeight(root, budget);
  spendWork(budget, WORK_PER_WEIGHT * Math.max(finalWeight - weight, 0));
  budget.spend("imagePixels", KEPT_SHARE * MEMORY_PER_WEIGHT * finalWeight);
  refuseGiantNumbers(root);
  return { root, nested, setting: { ...(await chooseFonts(root, context)), background: backgroundOf(root) } };
}

import type { Warnings } from "../../warnings.ts";
import type { EncodedImage } from "../image.ts";
import { weighExpansion } from "./expansion.ts";
import { LINKS_TO_FONTS } from "./font-links.ts";
import { parseRootTag, parseXml } from "./parse.ts";
import { type NestedImageReader, Sanitizer } from "./sanitize.ts";
import { fixSize } from "./size.ts";
import { SVG_NAMESPACE, writeXml } from "./tree.ts";

const UNKNOWN_FORMAT = "it is not a PNG, JPEG, GIF, WebP, BMP, AVIF, ICO or SVG";

function encodingOf(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const declared = /^<\?xml[^>]*encoding=["']([\w-]+)/.exec(String.fromCharCode(...bytes.subarray(0, 100)))?.[1];
  // A declaration that can be read byte by byte is not in UTF-16, whatever it says.
  return declared && !/^utf/i.test(declared) ? declared : "utf-8";
}

function decodeMarkup(bytes: Uint8Array): string {
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding).decode(bytes).trim();
  } catch (cause) {
    throw new Error(`the SVG is in the unknown encoding ${encoding}`, { cause });
  }
}

export function readSvgImage(bytes: Uint8Array, warnings: Warnings, readNested: NestedImageReader): EncodedImage {
  const text = decodeMarkup(bytes);
  if (!text.startsWith("<") || !/[<:]svg[\s/>]/.test(text)) throw new Error(UNKNOWN_FORMAT);
  const sanitizer = new Sanitizer(warnings, readNested);
  const root = parseXml(text, sanitizer.removedReference);
  if (root.name !== "svg" || root.namespace !== SVG_NAMESPACE) throw new Error(UNKNOWN_FORMAT);
  sanitizer.clean(root);
  if (sanitizer.linksToFonts) root.attributes.set(LINKS_TO_FONTS, "");
  // Checked for SVG output too, since its viewer would have to expand the references.
  weighExpansion(root);
  fixSize(root);
  return cleanSvgImage(writeXml(root));
}

export function cleanSvgImage(bytes: Uint8Array): EncodedImage {
  const size = fixSize(parseRootTag(bytes));
  const [width, height] = [size.width, size.height].map((length) => Math.max(1, Math.round(length)));
  return { format: "svg", bytes, width, height };
}

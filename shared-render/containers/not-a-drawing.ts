/** Errors that say what an input is when it is not a drawing. */

import type { ImageFormat } from "../codecs/image.ts";
import { RenderError } from "../errors.ts";
import { latin1 } from "./encoding.ts";
import { positionIn } from "./json.ts";

const HOW_TO_EMBED = 'In Excalidraw, choose "Export image", switch on "Embed scene" and save as PNG or SVG.';

const FOREIGN_BYTES: [signature: RegExp, name: string][] = [
  [/^%PDF-/, "a PDF"],
  // biome-ignore lint/suspicious/noControlCharactersInRegex: a file signature
  [/^PK\x03\x04/, "a ZIP archive or an office document"],
  [/^\0...ftyp/s, "a video, or an AVIF or HEIC picture"],
  [/^(?:II\*\0|MM\0\*)/, "a TIFF picture"],
  [/^(?:\xef\xbf\xbd|\xc2\x89|\x89)PNG/, "a PNG that was damaged by being handled as text"],
];

const FOREIGN_TEXT: [pattern: RegExp, message: string][] = [
  [
    /^\s*version https:\/\/(?:git-lfs|hawser)\.github\.com\/spec/,
    'The input is a Git LFS pointer, not the file it stands for. Run "git lfs pull", or use the address of the real file.',
  ],
  [/^[\ufffd\x89]PNG/, "The input is a PNG that was read as text. Pass its bytes instead."],
  [/^\s*https?:\/\/\S+$/, "The input is a web address, not a drawing. Pass what the address holds."],
  [
    /^\S+\.(?:excalidraw|excalidrawlib|json|md|png|svg)$/i,
    "The input is a file name, not a drawing. Pass what the file holds.",
  ],
  [/^excalidraw-plugin:/m, 'The Obsidian note has no "Drawing" section, so it may be cut short.'],
];

const HTML_PAGE = "The input is an HTML page, not a drawing. If it came from a link, use the address of the raw file.";
const UNKNOWN_TEXT =
  "The input is text that holds no drawing. Expected Excalidraw JSON, a PNG or SVG with an embedded scene, or Markdown with a scene in a code fence.";

export function pictureWithoutScene(format: ImageFormat): RenderError {
  const name = format === "webp" ? "WebP" : format.toUpperCase();
  return new RenderError("not-a-scene", `This ${name} is a picture with no Excalidraw scene in it. ${HOW_TO_EMBED}`);
}

export function refuseForeignBytes(bytes: Uint8Array): void {
  const head = latin1(bytes.subarray(0, 12));
  const name = FOREIGN_BYTES.find(([signature]) => signature.test(head))?.[1];
  if (name) throw new RenderError("not-a-scene", `The input is ${name}, not an Excalidraw drawing.`);
}

export function refuseConflict(text: string): void {
  const start = text.search(/^<{7}(?: |$)/m);
  if (start < 0 || !/^>{7}(?: |$)/m.test(text)) return;
  const { line } = positionIn(text, start);
  throw new RenderError("bad-input", `The file has an unresolved merge conflict at line ${line}.`);
}

/** The lower-case name of the first element or document type, when the text begins as markup. */
export function rootElementOf(text: string): string | undefined {
  const token = /\s*<(?:(!--)|(\?)|(?:!doctype\s+)?(?:[\w.-]+:)?([\w.-]+))/iy;
  for (let match = token.exec(text); match; match = token.exec(text)) {
    if (match[3]) return /^(?:head|body|meta|title|script)$/i.test(match[3]) ? "html" : match[3].toLowerCase();
    const closer = match[1] ? "-->" : "?>";
    const end = text.indexOf(closer, token.lastIndex);
    if (end < 0) break;
    token.lastIndex = end + closer.length;
  }
  return undefined;
}

export function refuseForeignText(text: string, root: string | undefined): never {
  if (root === "html") throw new RenderError("not-a-scene", HTML_PAGE);
  if (root === "mxfile")
    throw new RenderError("not-a-scene", "The input is a draw.io diagram, not an Excalidraw drawing.");
  const head = text.slice(0, 2048);
  throw new RenderError("not-a-scene", FOREIGN_TEXT.find(([pattern]) => pattern.test(head))?.[1] ?? UNKNOWN_TEXT);
}

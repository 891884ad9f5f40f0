/**
 * Takes a drawing out of its container, which is recognised by content and never by name.
 *
 * It guarantees a document of plain JSON values, within the limits on size and nesting, that shares nothing with the
 * input. It throws only `RenderError`. Elements are passed on as the file had them.
 */
import { Buffer } from "node:buffer";
import { sniffBitmap } from "../codecs/sniff.ts";
import { RenderError } from "../errors.ts";
import { inputTooLarge, type Limits } from "../limits.ts";
import type { SceneDocument, SceneInput } from "./document.ts";
import { decodeText } from "./encoding.ts";
import { gunzipWithin } from "./inflate.ts";
import { parseJson, startsAsJson } from "./json.ts";
import { copyAsJson } from "./json-bounds.ts";
import { hasFence, readMarkdown } from "./markdown.ts";
import {
  pictureWithoutScene,
  refuseConflict,
  refuseForeignBytes,
  refuseForeignText,
  rootElementOf,
} from "./not-a-drawing.ts";
import { readPng, readSvg } from "./payload.ts";
import { documentFromJson } from "./scene-json.ts";

export function readDocument(input: SceneInput, limits: Limits): SceneDocument {
  if (typeof input === "string") {
    if (input.length > limits.inputBytes / 3 && Buffer.byteLength(input) > limits.inputBytes)
      throw inputTooLarge(limits);
    return readText(input, limits);
  }
  if (ArrayBuffer.isView(input))
    return readBytes(new Uint8Array(input.buffer, input.byteOffset, input.byteLength), limits);
  if (input instanceof ArrayBuffer) return readBytes(new Uint8Array(input), limits);
  return documentFromJson({ value: copyAsJson(input, limits) }, limits);
}

function readBytes(file: Uint8Array, limits: Limits): SceneDocument {
  if (file.length > limits.inputBytes) throw inputTooLarge(limits);
  const bytes = file[0] === 0x1f && file[1] === 0x8b ? gunzipWithin(file, limits) : file;
  const format = sniffBitmap(bytes);
  if (format === "png") return readPng(bytes, limits);
  if (format) throw pictureWithoutScene(format);
  refuseForeignBytes(bytes);
  return readText(decodeText(bytes), limits);
}

/** Editors and DOS tools leave byte-order marks, NULs and Ctrl-Z around a file. Line numbers stay as they were. */
function withoutPadding(text: string): string {
  let start = 0;
  let end = text.length;
  while (text[start] === "\ufeff") start++;
  while (end > start && (text[end - 1] <= " " || /\s/.test(text[end - 1]))) end--;
  return text.slice(start, end);
}

function readText(padded: string, limits: Limits): SceneDocument {
  const text = withoutPadding(padded);
  if (text === "") throw new RenderError("not-a-scene", "The input is empty.");
  if (startsAsJson(text)) {
    try {
      return documentFromJson(parseJson(text, limits), limits);
    } catch (error) {
      refuseConflict(text);
      // Markdown may begin with a link or a quotation.
      if (!hasFence(text)) throw error;
    }
  }
  refuseConflict(text);
  const root = rootElementOf(text);
  if (root === "svg") return readSvg(text, limits);
  if (root !== "html" && hasFence(text)) return readMarkdown(text, limits);
  return refuseForeignText(text, root);
}

/** Finds the scene that Excalidraw embeds in an exported PNG or SVG. */

import { Buffer } from "node:buffer";
import { type PngChunk, pngChunks } from "../codecs/png/chunks.ts";
import { RenderError } from "../errors.ts";
import type { Limits } from "../limits.ts";
import { isObject, SCENE_CONTENT_TYPE, type SceneDocument } from "./document.ts";
import { decodeText, latin1 } from "./encoding.ts";
import { inflateWithin } from "./inflate.ts";
import { type ParsedJson, parseJson } from "./json.ts";
import { pictureWithoutScene } from "./not-a-drawing.ts";
import { documentFromJson } from "./scene-json.ts";

/** The oldest files hold the scene itself; later ones wrap its bytes, one to a character. */
function unwrap(payload: string, limits: Limits): ParsedJson {
  const parsed = parseJson(payload, limits);
  const envelope = parsed.value;
  if (!isObject(envelope) || typeof envelope.encoded !== "string") return parsed;
  const bytes = Buffer.from(envelope.encoded, "latin1");
  return parseJson(decodeText(envelope.compressed ? inflateWithin(bytes, limits) : bytes), limits);
}

function damaged(container: "png" | "svg", cause: string): RenderError {
  return new RenderError("bad-input", `The scene embedded in this ${container.toUpperCase()} is damaged. ${cause}`);
}

function readPayload(container: "png" | "svg", payload: string, limits: Limits): SceneDocument {
  try {
    return { ...documentFromJson(unwrap(payload, limits), limits), container };
  } catch (error) {
    throw error instanceof RenderError && error.code === "bad-input" ? damaged(container, error.message) : error;
  }
}

/** Optimisers turn Excalidraw's `tEXt` chunk into either of the other two kinds. */
function payloadOf({ type, data }: PngChunk, limits: Limits): string | undefined {
  if (type !== "tEXt" && type !== "zTXt" && type !== "iTXt") return undefined;
  if (latin1(data.subarray(0, SCENE_CONTENT_TYPE.length + 1)) !== `${SCENE_CONTENT_TYPE}\0`) return undefined;
  const rest = data.subarray(SCENE_CONTENT_TYPE.length + 1);
  if (type === "tEXt") return latin1(rest);
  if (type === "zTXt") return latin1(inflateWithin(rest.subarray(1), limits));
  // A compression flag and method, a language and a translated keyword come before the text.
  const text = rest.subarray(rest.indexOf(0, rest.indexOf(0, 2) + 1) + 1);
  return decodeText(rest[0] ? inflateWithin(text, limits) : text);
}

export function readPng(bytes: Uint8Array, limits: Limits): SceneDocument {
  for (const chunk of pngChunks(bytes)) {
    if (chunk.type === "IEND") throw pictureWithoutScene("png");
    const payload = chunk.isWhole ? payloadOf(chunk, limits) : undefined;
    if (payload !== undefined) return readPayload("png", payload, limits);
  }
  throw new RenderError("bad-input", "The PNG is damaged or cut short, and no scene is in the part that is there.");
}

export function readSvg(text: string, limits: Limits): SceneDocument {
  const opening = /<!--\s*payload-start\s*-->/.exec(text);
  if (!opening) throw pictureWithoutScene("svg");
  const rest = text.slice(opening.index + opening[0].length);
  const end = rest.search(/<!--\s*payload-end\s*-->/);
  if (end < 0) throw damaged("svg", "It has no end, so the file may be cut short.");
  // Formatters wrap and indent the base64, and some write its line breaks as character references.
  const bytes = Buffer.from(rest.slice(0, end).replace(/&#\w+;/g, ""), "base64");
  const isByteString = /<!--\s*payload-version:\s*[2-9]/.test(text.slice(0, opening.index));
  return readPayload("svg", isByteString ? latin1(bytes) : bytes.toString("utf8"), limits);
}

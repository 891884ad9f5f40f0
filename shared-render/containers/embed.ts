/** Packs a scene into a picture in the form that Excalidraw's own loader reopens. */

import { Buffer } from "node:buffer";
import { deflateSync } from "node:zlib";
import type { Chunk } from "../codecs/png/assemble.ts";
import { SCENE_CONTENT_TYPE } from "./document.ts";

/** JSON in which each character stands for one byte. */
function envelope(sceneJson: string): string {
  const encoded = deflateSync(sceneJson).toString("latin1");
  return JSON.stringify({ version: "1", encoding: "bstring", compressed: true, encoded });
}

/** Excalidraw reads only the first `tEXt` chunk of a file. */
export function scenePngChunk(sceneJson: string): Chunk {
  return ["tEXt", Buffer.from(`${SCENE_CONTENT_TYPE}\0${envelope(sceneJson)}`, "latin1")];
}

/** The `<metadata>` element. Excalidraw needs exactly these spaces, and the base64 on one line. */
export function sceneSvgMetadata(sceneJson: string): string {
  const base64 = Buffer.from(envelope(sceneJson), "latin1").toString("base64");
  return (
    `<metadata><!-- payload-type:${SCENE_CONTENT_TYPE} --><!-- payload-version:2 -->` +
    `<!-- payload-start -->${base64}<!-- payload-end --></metadata>`
  );
}

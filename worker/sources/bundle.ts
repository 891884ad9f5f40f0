/**
 * A drawing with the files that it links to, as one run of bytes, so that one hash covers them all.
 * It holds `SIGNATURE`, a line of JSON, the drawing, and the files.
 */
import { Buffer } from "node:buffer";
import {
  concatenate,
  type Limits,
  openDocument,
  type Place,
  readDocument,
  type SceneDocument,
} from "../../shared-render/index.ts";
import { readVersioned, withFormatVersion } from "../storage/record.ts";

/** No drawing starts like this. */
const SIGNATURE = "\u0001excaledge bundle\n";

/** What became of one path in the vault, or of one URL: its bytes, or why there are none. */
export type LinkedContent = Uint8Array | { failure: string };

export interface Bundle {
  drawing: Uint8Array;
  path: string;
  /** By path or URL. What was not found is absent. */
  files: Map<string, LinkedContent>;
  /** Why the vault could not be listed, if it was tried. */
  listingFailure?: string;
  /** The files are then data URLs, by the ids of the drawing's images. */
  isShareLink?: boolean;
}

interface Contents extends Pick<Bundle, "path" | "listingFailure" | "isShareLink"> {
  drawingLength: number;
  /** Each with its length, or its failure. */
  files: [name: string, content: number | { failure: string }][];
}

export function packBundle({ drawing, files, ...facts }: Bundle): Uint8Array {
  const contents: Contents = {
    ...facts,
    drawingLength: drawing.length,
    files: [...files].map(([name, content]) => [name, content instanceof Uint8Array ? content.length : content]),
  };
  const head = new TextEncoder().encode(`${SIGNATURE}${JSON.stringify(withFormatVersion(contents))}\n`);
  return concatenate([head, drawing, ...[...files.values()].filter((content) => content instanceof Uint8Array)]);
}

function unpackBundle(bytes: Uint8Array): Bundle | undefined {
  if (!Buffer.from(SIGNATURE).equals(bytes.subarray(0, SIGNATURE.length))) return undefined;
  let offset = bytes.indexOf(0x0a, SIGNATURE.length) + 1;
  const contents = readVersioned<Contents>(
    JSON.parse(new TextDecoder().decode(bytes.subarray(SIGNATURE.length, offset))),
  );
  if (!contents) return undefined;
  const take = (length: number): Uint8Array => {
    offset += length;
    return bytes.subarray(offset - length, offset);
  };
  const { drawingLength, files, ...facts } = contents;
  return {
    ...facts,
    drawing: take(drawingLength),
    files: new Map(files.map(([name, content]) => [name, typeof content === "number" ? take(content) : content])),
  };
}

function placeOf({ path, files, listingFailure }: Bundle): Place {
  const read = async (name: string): Promise<Uint8Array | undefined> => {
    const content = files.get(name);
    if (content && "failure" in content) throw new Error(content.failure);
    return content;
  };
  const list = async (): Promise<string[]> => {
    if (listingFailure !== undefined) throw new Error(listingFailure);
    return [...files.keys()];
  };
  return { path, vault: { read, list }, readUrl: read };
}

function openShareLink({ drawing, files }: Bundle, limits: Limits): SceneDocument {
  const document = readDocument(drawing, limits);
  const images = Array.from(files, ([id, content]) => {
    const dataURL = new TextDecoder().decode(content as Uint8Array);
    return [id, { id, mimeType: /^data:([^;,]*)/.exec(dataURL)?.[1], dataURL }];
  });
  return { ...document, files: { ...document.files, ...Object.fromEntries(images) } };
}

/** Only for bytes that we bundled: untrusted ones go to `readDocument`, which refuses anything that looks like a bundle. */
export async function openBundle(bytes: Uint8Array, limits: Limits): Promise<SceneDocument> {
  const bundle = unpackBundle(bytes);
  if (!bundle) return readDocument(bytes, limits);
  return bundle.isShareLink ? openShareLink(bundle, limits) : openDocument(bundle.drawing, limits, placeOf(bundle));
}

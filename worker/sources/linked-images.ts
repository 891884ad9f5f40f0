import {
  type ImageLoader,
  type Limits,
  type LinkedFile,
  loadLinkedFiles,
  readDocument,
  type SceneDocument,
  serializeDocument,
  withFiles,
} from "../../shared-render/index.ts";
import { sha256 } from "../digest.ts";
import { fitWarnings } from "../header-values.ts";
import type { Fetched, Fetcher } from "../outbound/fetcher.ts";
import { Problem, toProblem } from "../problem.ts";
import type { Download } from "./remote.ts";

/** The free plan allows a request 50 subrequests, and the cache needs some. */
const MOST_FETCHES = 32;

/** Four characters of base64 hold three bytes. */
const BYTES_PER_BASE64 = 3 / 4;

/** Gives a function to call before each request for a drawing's images. */
export function fetchAllowance(): () => void {
  let fetches = 0;
  return () => {
    if (++fetches > MOST_FETCHES) throw new Problem("limit-exceeded", `Images get ${MOST_FETCHES} requests in all.`);
  };
}

export async function fetchImage(fetcher: Fetcher, url: URL): Promise<Uint8Array> {
  return (await fetcher.get({ url: url.href, label: url.host + url.pathname })).bytes;
}

/** Obsidian's drawings start with front matter. No other container links to files, so no other is parsed here. */
export function mayLinkImages(bytes: Uint8Array, path: string): boolean {
  return /\.md$/i.test(path) || new TextDecoder().decode(bytes.subarray(0, 16)).startsWith("---");
}

/**
 * Makes one self-contained scene of a drawing and the images it names, so that its hash covers them all.
 * An image that cannot be had stays a placeholder, with a warning.
 */
export async function withLinkedImages(
  drawing: Fetched,
  load: ImageLoader,
  limits: Limits,
  linksOf: (document: SceneDocument) => LinkedFile[] = (document) => document.linkedFiles,
): Promise<Download> {
  // Parsed twice, so that no parsed scene waits on the network.
  const links = linksOf(readDocument(drawing.bytes, limits));
  if (links.length === 0) return drawing;

  let isIncomplete = false;
  const loadOrExplain: ImageLoader = async (target) => {
    try {
      return await load(target);
    } catch (error) {
      const problem = toProblem(error);
      isIncomplete ||= problem.isPassing;
      throw problem;
    }
  };
  const room = (limits.inputBytes - drawing.bytes.length) * BYTES_PER_BASE64;
  const loaded = await loadLinkedFiles(links, loadOrExplain, limits, room);

  // No ETag: the drawing's own would vouch for images that may have changed.
  const outcome = { drawingHash: await sha256(drawing.bytes), isIncomplete };
  if (Object.keys(loaded.files).length === 0)
    return { ...outcome, bytes: drawing.bytes, warnings: fitWarnings(loaded.warnings) };
  const document = withFiles(readDocument(drawing.bytes, limits), loaded);
  return {
    ...outcome,
    bytes: new TextEncoder().encode(serializeDocument(document)),
    warnings: fitWarnings(document.warnings),
  };
}

import {
  inputTooLarge,
  type LinkedFile,
  quote,
  readDocument,
  type SceneDocument,
  serializeDocument,
  toDataUrl,
} from "../../shared-render/index.ts";
import { sha256 } from "../digest.ts";
import { Problem, toProblem } from "../problem.ts";
import { fitWarnings } from "../render/warnings.ts";
import type { Services } from "../services.ts";
import { type Fetched, fetchSource } from "./fetch.ts";
import type { Download } from "./remote.ts";

/** The free plan allows a request 50 subrequests, and the cache needs some. */
const MOST_FETCHES = 32;

/** Gets one image as a data URL. It calls `spendFetch` before each request. */
export type ImageFinder = (link: LinkedFile, spendFetch: () => void) => Promise<string>;

/** The renderer sniffs the type. */
export function toUntypedDataUrl(bytes: Uint8Array): string {
  return toDataUrl("application/octet-stream", bytes);
}

export async function fetchImage(services: Services, url: URL): Promise<string> {
  return toUntypedDataUrl((await fetchSource(services, { url: url.href, label: url.host + url.pathname })).bytes);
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
  services: Services,
  drawing: Fetched,
  findImage: ImageFinder,
  linksOf: (document: SceneDocument) => LinkedFile[] = (document) => document.linkedFiles,
): Promise<Download> {
  const { limits } = services.config;
  // Parsed twice, so that no parsed scene waits on the network.
  const links = linksOf(readDocument(drawing.bytes, limits));
  if (links.length === 0) return drawing;

  let fetches = 0;
  const spendFetch = (): void => {
    if (++fetches > MOST_FETCHES) throw new Problem("limit-exceeded", `Images get ${MOST_FETCHES} requests in all.`);
  };
  const images: [string, { id: string; dataURL: string }][] = [];
  const warnings: string[] = [];
  let size = drawing.bytes.length;
  let isIncomplete = false;
  for (const link of links) {
    try {
      const dataURL = await findImage(link, spendFetch);
      size += dataURL.length;
      images.push([link.fileId, { id: link.fileId, dataURL }]);
    } catch (error) {
      const problem = toProblem(error);
      isIncomplete ||= problem.isPassing;
      warnings.push(`The image ${quote(link.target)} was left out. ${problem.message}`);
    }
    if (size > limits.inputBytes) throw inputTooLarge(limits);
  }

  // No ETag: the drawing's own would vouch for images that may have changed.
  const outcome = { drawingHash: await sha256(drawing.bytes), isIncomplete };
  if (images.length === 0) return { ...outcome, bytes: drawing.bytes, warnings: fitWarnings(warnings) };
  const document = readDocument(drawing.bytes, limits);
  const scene = serializeDocument({ ...document, files: { ...document.files, ...Object.fromEntries(images) } });
  return {
    ...outcome,
    bytes: new TextEncoder().encode(scene),
    warnings: fitWarnings([...warnings, ...document.warnings]),
  };
}

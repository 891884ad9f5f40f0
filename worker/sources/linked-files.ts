import { type Limits, type Place, visitLinkedFiles } from "../../shared-render/index.ts";
import { sha256 } from "../digest.ts";
import type { Fetched } from "../outbound/fetcher.ts";
import { Problem, toProblem } from "../problem.ts";
import { type Bundle, packBundle } from "./bundle.ts";
import type { Download } from "./remote.ts";

/** The free plan allows a request 50 subrequests, and the cache needs some. */
export const MAX_LINKED_FETCHES = 32;

/** Obsidian's drawings start with front matter. No other container links to files, so no other is parsed here. */
export function mayLinkFiles(bytes: Uint8Array, path: string): boolean {
  return /\.md$/i.test(path) || new TextDecoder().decode(bytes.subarray(0, 16)).startsWith("---");
}

/** Fetches the files that a drawing links to, and bundles them with it. */
export async function withLinkedFiles(drawing: Fetched, place: Place, limits: Limits): Promise<Download> {
  const bundle: Bundle = { drawing: drawing.bytes, path: place.path, files: new Map() };
  let [fetches, isIncomplete] = [0, false];
  const explain = (error: unknown): string => {
    const problem = toProblem(error);
    isIncomplete ||= problem.isPassing;
    return problem.message;
  };
  const recording = (read: Place["readUrl"]) => async (name: string) => {
    try {
      if (++fetches > MAX_LINKED_FETCHES)
        throw new Problem("limit-exceeded", `Images get ${MAX_LINKED_FETCHES} requests in all.`);
      const bytes = await read(name);
      if (bytes) bundle.files.set(name, bytes);
      return bytes;
    } catch (error) {
      bundle.files.set(name, { failure: explain(error) });
      throw error;
    }
  };
  const list = (): Promise<readonly string[]> =>
    place.vault.list().catch((error) => {
      bundle.listingFailure = explain(error);
      throw error;
    });
  await visitLinkedFiles(drawing.bytes, limits, {
    path: place.path,
    vault: { read: recording(place.vault.read), list },
    readUrl: recording(place.readUrl),
  });
  if (fetches === 0) return drawing;
  // No ETag: the drawing's own would vouch for images that may have changed.
  return { bytes: packBundle(bundle), isBundle: true, drawingHash: await sha256(drawing.bytes), isIncomplete };
}

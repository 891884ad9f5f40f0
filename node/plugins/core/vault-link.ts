/** Finds what a page's link means, by the rules that a drawing's own links follow. */
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import {
  drawingKindOf,
  hasPluginFrontMatter,
  LOCAL_LIMITS,
  namesFor,
  type Place,
  VaultFinder,
} from "../../../shared-render/index.ts";
import { readFileWithin } from "../../files/read.ts";
import { foldersUpFrom, type Root } from "../../files/root.ts";
import { Vaults } from "../../files/vault.ts";
import type { VaultLink } from "./render.ts";

/** Listing a large vault for each link would be slow, so a listing is used for this long, unless it lacks a file. */
const LISTING_MILLISECONDS = 1000;
/** By the site's root. */
const listings = new Map<string | undefined, { vaults: Vaults; madeAt: number }>();

/** A repository around the site may hold old copies and private drawings, so only Obsidian's own vault outranks `root`. */
function ceilingOf(page: string, root: Root | undefined): Root | undefined {
  const isInObsidian = foldersUpFrom(dirname(page)).some((folder) => existsSync(join(folder, ".obsidian")));
  return !isInObsidian && root?.find(dirname(page)) ? root : undefined;
}

async function search({ root, vault, path }: Place & { root: Root }, target: string): Promise<string | undefined> {
  const names = new Set([...(drawingKindOf(target) ? [target] : []), ...namesFor(target)]);
  const found = await new VaultFinder(vault).find([...names], path);
  return found && join(root.path, found.path);
}

export async function findInVault({ target, page }: VaultLink, root: Root | undefined): Promise<string> {
  const ceiling = ceilingOf(page, root);
  const listed = listings.get(root?.path);
  const isFresh = listed && Date.now() - listed.madeAt < LISTING_MILLISECONDS;
  const remembered = isFresh && (await search(listed.vaults.placeOf(page, ceiling), target));
  if (remembered) return remembered;
  // Only the path is wanted, so no file is read.
  const vaults = new Vaults(async () => new Uint8Array(), root);
  listings.set(root?.path, { vaults, madeAt: Date.now() });
  const place = vaults.placeOf(page, ceiling);
  const found = await search(place, target);
  if (!found) throw new Error(`There is no file of that name in ${place.root.path}.`);
  return found;
}

export function isDrawingNote(path: string): boolean {
  return hasPluginFrontMatter(readFileWithin(path, LOCAL_LIMITS).toString());
}

/** Finds what a page's link means, by the rules that a drawing's own links follow. */
import { join } from "node:path";
import {
  drawingKindOf,
  hasPluginFrontMatter,
  LOCAL_LIMITS,
  namesFor,
  VaultFinder,
} from "../../../shared-render/index.ts";
import { readFileWithin } from "../../files/read.ts";
import type { Root } from "../../files/root.ts";
import { Vaults } from "../../files/vault.ts";
import type { VaultLink } from "./render.ts";

/** By the site's root. Listing a large vault for each link would be slow, so a listing is kept until it lacks a file. */
const known = new Map<string | undefined, Vaults>();

async function search(vaults: Vaults, { target, page }: VaultLink): Promise<string | undefined> {
  const { root, vault, path } = vaults.placeOf(page);
  const names = new Set([...(drawingKindOf(target) ? [target] : []), ...namesFor(target)]);
  const found = await new VaultFinder(vault).find([...names], path);
  return found && join(root.path, found.path);
}

export async function findInVault(link: VaultLink, root: Root | undefined): Promise<string> {
  const listed = known.get(root?.path);
  const remembered = listed && (await search(listed, link));
  if (remembered) return remembered;
  // Only the path is wanted, so no file is read.
  const vaults = new Vaults(async () => new Uint8Array(), root);
  known.set(root?.path, vaults);
  const found = await search(vaults, link);
  if (!found) throw new Error(`There is no file of that name in ${vaults.placeOf(link.page).root.path}.`);
  return found;
}

export function isDrawingNote(path: string): boolean {
  return hasPluginFrontMatter(readFileWithin(path, LOCAL_LIMITS).toString());
}

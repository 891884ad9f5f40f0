import { type Dirent, readdirSync } from "node:fs";
import { join } from "node:path";

/**
 * The files under a folder, in the order of their names. Hidden entries and `node_modules` are passed over, and a
 * link to a folder is not followed.
 */
export function* walk(folder: string, onUnreadable: (folder: string, error: unknown) => void): Generator<string> {
  let entries: Dirent[] = [];
  try {
    entries = readdirSync(folder, { withFileTypes: true });
  } catch (error) {
    onUnreadable(folder, error);
  }
  for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
    if (entry.name.startsWith(".") || entry.name === "node_modules") continue;
    const path = join(folder, entry.name);
    if (entry.isDirectory()) yield* walk(path, onUnreadable);
    else if (entry.isFile() || entry.isSymbolicLink()) yield path;
  }
}

/**
 * Switches on Node's cache of compiled code, which Node 20 lacks. Node runs what it finds there, and its default folder
 * is in the shared temporary one, where another user could make it first. So ours is in the user's own cache.
 */
import { existsSync, mkdirSync, statSync } from "node:fs";
import module from "node:module";
import { homedir } from "node:os";
import { join } from "node:path";
import { foldersUpFrom, realPathOf } from "../files/root.ts";

const OTHERS_MAY_WRITE = 0o022;
/** In such a folder, only an entry's owner may rename or remove it. */
const STICKY = 0o1000;

/** Whether nobody else can change what is in `folder`, or put another in its place. Windows has no such owners and modes. */
function isPrivate(folder: string): boolean {
  const user = process.getuid?.();
  if (user === undefined) return true;
  return foldersUpFrom(folder)
    .filter(existsSync)
    .every((each) => {
      const { uid, mode } = statSync(each);
      return (uid === user || uid === 0) && (!(mode & OTHERS_MAY_WRITE) || (each !== folder && mode & STICKY));
    });
}

export function enableCompileCache(): void {
  const { NODE_COMPILE_CACHE, NODE_DISABLE_COMPILE_CACHE, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (!module.enableCompileCache || NODE_COMPILE_CACHE || NODE_DISABLE_COMPILE_CACHE) return;
  try {
    const folder = realPathOf(join(XDG_CACHE_HOME || LOCALAPPDATA || join(homedir(), ".cache"), "excaledge"));
    if (!isPrivate(folder)) return;
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    // Someone else may have made it in between, also as a link.
    if (realPathOf(folder) === folder && isPrivate(folder)) module.enableCompileCache(folder);
  } catch {
    // Without a home that can be written to, each run compiles again.
  }
}

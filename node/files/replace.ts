/** The only way that a file's content is written. */
import { open, rename, rm } from "node:fs/promises";
import { dirname, join } from "node:path";

/** Ends the name of a file that is being written, or that a killed process left. */
export const UNFINISHED = ".part";

interface Options {
  /** The permissions, exactly. */
  mode?: number;
  /** Waits until the file is on disk, so that it outlives a loss of power. */
  durable?: boolean;
}

async function syncFolder(folder: string): Promise<void> {
  // Windows cannot open a folder.
  if (process.platform === "win32") return;
  const handle = await open(folder, "r");
  await handle.sync().finally(() => handle.close());
}

/** A reader sees the old file or the new one, never a part. A link at `path` is replaced, not followed. */
export async function replaceFile(
  path: string,
  parts: readonly (string | Uint8Array)[],
  { mode, durable }: Options = {},
): Promise<void> {
  const temporary = join(
    dirname(path),
    `.excaledge-${process.pid}-${Math.random().toString(36).slice(2)}${UNFINISHED}`,
  );
  const file = await open(temporary, "wx", mode);
  try {
    try {
      for (const part of parts) await file.writeFile(part);
      // Opening applied the umask.
      if (mode !== undefined && ((await file.stat()).mode & mode) !== mode) await file.chmod(mode);
      if (durable) await file.sync();
    } finally {
      await file.close();
    }
    await rename(temporary, path);
  } catch (error) {
    await rm(temporary, { force: true });
    throw error;
  }
  if (durable) await syncFolder(dirname(path));
}

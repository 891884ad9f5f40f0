import { mkdir, readdir, rm } from "node:fs/promises";
import { join } from "node:path";
import { replaceFile, UNFINISHED } from "../files/replace.ts";

/** Runs `attempt`, and gives nothing where the file does not exist. */
export async function unlessAbsent<Value>(attempt: Promise<Value>): Promise<Value | undefined> {
  try {
    return await attempt;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return undefined;
    throw error;
  }
}

/** Once this resolves the file is on disk. Whenever the process is killed, there is the old file or the new, never a part. */
export function writeDurably(path: string, parts: readonly (string | Uint8Array)[]): Promise<void> {
  return replaceFile(path, parts, { mode: 0o600, durable: true });
}

export async function finishedFiles(folder: string): Promise<string[]> {
  return (await readdir(folder)).filter((name) => !name.endsWith(UNFINISHED)).sort();
}

/** Makes the folder, and removes what a killed process left half written. */
export async function prepareFolder(folder: string): Promise<void> {
  await mkdir(folder, { recursive: true, mode: 0o700 });
  for (const name of await readdir(folder)) if (name.endsWith(UNFINISHED)) await rm(join(folder, name));
}

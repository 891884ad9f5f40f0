/** The folders that pictures go into. A name there is a hash of what made the picture, so only we write under it. */
import { lstatSync, mkdirSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { replaceFile } from "../../files/replace.ts";
import type { RenderedPicture } from "./render.ts";

/** A link is not ours, and what it leads to must not be published. */
function isStored(file: string): boolean {
  return lstatSync(file, { throwIfNoEntry: false })?.isFile() === true;
}

async function store(file: string, body: Uint8Array | string): Promise<void> {
  mkdirSync(dirname(file), { recursive: true });
  await replaceFile(file, [body]);
}

export function readPicture(file: string): RenderedPicture | undefined {
  if (!isStored(file) || !isStored(`${file}.json`)) return undefined;
  try {
    return { ...JSON.parse(readFileSync(`${file}.json`, "utf8")), file };
  } catch {
    // Without its record, the picture is rendered again.
    return undefined;
  }
}

export async function storePicture({ file, ...facts }: RenderedPicture, body: Uint8Array): Promise<void> {
  await store(file, body);
  await store(`${file}.json`, JSON.stringify(facts));
}

/** A copy that is up to date is not touched, since a dev server may be watching the folder. */
export async function copyPicture({ file }: RenderedPicture, folder: string): Promise<void> {
  const [body, copy] = [readFileSync(file), join(folder, basename(file))];
  if (!isStored(copy) || !readFileSync(copy).equals(body)) await store(copy, body);
}

/**
 * The rule for replacing. A name that a person typed is written wherever it leads. One that we derived, or that a model
 * chose, stays within its root and spares someone's own drawing. Neither replaces an input.
 */
import { type BigIntStats, existsSync, lstatSync, mkdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, extname, join } from "node:path";
import { crc32 } from "node:zlib";
import { LOCAL_LIMITS, type SceneDocument } from "../../shared-render/index.ts";
import { readFileWithin } from "./read.ts";
import { replaceFile } from "./replace.ts";
import { type Root, realPathOf } from "./root.ts";

export interface FileToSave {
  path: string;
  body: Uint8Array;
  /** Absent for a name that a person typed. */
  root?: Root;
  force: boolean;
  isInput(file: BigIntStats): boolean;
  /** The drawings that `body` is made from. Called only if the old file holds a scene. */
  sources(): Promise<SceneDocument[]>;
}

/** How the old file compared with the new content. */
export type FileState = "missing" | "out of date" | "up to date";

/** Says why a file was left as it is. The caller adds what to do about it. */
export class SparedError extends Error {
  readonly yieldsToForce: boolean;

  constructor(message: string, yieldsToForce: boolean) {
    super(message);
    this.yieldsToForce = yieldsToForce;
  }
}

const PERMISSIONS = 0o777n;
/** The names of open descriptors. Replacing the file behind one would cut off whoever holds it. */
const DESCRIPTOR = /^\/(?:dev\/(?:fd\/|stderr$)|proc\/)/;
/** A file this many times larger than the new one is more than the same picture compressed in another way. */
const MAX_SIZE_RATIO = 10;

/** Checksums by real path. Under `watch` and `mcp`, what this process saved is ours however much the drawing changes. */
const saved = new Map<string, number>();

export function inputSpared(): SparedError {
  return new SparedError("It is an input, and inputs are never overwritten.", false);
}

/** A link is followed only to a file of the same kind within the root, so never to a script or a setting. */
function placeWithin(root: Root, { path, force }: FileToSave): string {
  const folder = root.find(dirname(path));
  if (folder === undefined) throw new SparedError(`Its folder is a symbolic link out of ${root.path}.`, false);
  const real = root.find(path);
  if (real !== undefined && extname(real).toLowerCase() === extname(path).toLowerCase()) return real;
  if (force) return join(folder, basename(path));
  const where = real === undefined ? `out of ${root.path}` : "to a file of another kind";
  throw new SparedError(`It is a symbolic link ${where}.`, true);
}

/** A file that may not be read may still be replaced. */
async function isUpToDate(path: string, { size }: BigIntStats, body: Uint8Array): Promise<boolean> {
  if (size > MAX_SIZE_RATIO * body.length) return false;
  try {
    const old = readFileSync(path);
    return old.equals(body) || (await import("./same-picture.ts")).isSamePicture(old, body);
  } catch {
    return false;
  }
}

async function spareOwnDrawing(path: string, { body, sources }: FileToSave): Promise<void> {
  let old: Buffer;
  try {
    old = readFileWithin(path, LOCAL_LIMITS);
  } catch {
    throw new SparedError("It cannot be read, and may hold a drawing.", true);
  }
  if (saved.get(path) === crc32(old)) return;
  const loss = await (await import("./own-drawing.ts")).lossInReplacing(path, old, body, sources);
  if (loss) throw new SparedError(loss, true);
}

interface Plan {
  state: FileState;
  /** Where the bytes go. */
  path: string;
  mode?: number;
  /** A device or a pipe, which is written into, and never read. */
  isStream?: boolean;
}

async function planOf(file: FileToSave): Promise<Plan> {
  const { root, body, force, isInput } = file;
  const given = root ? placeWithin(root, file) : file.path;
  const old = (root ? lstatSync : statSync)(given, { bigint: true, throwIfNoEntry: false });
  if (old && isInput(old)) throw inputSpared();
  if (old && !root && (!old.isFile() || DESCRIPTOR.test(given)))
    return { state: "out of date", path: given, isStream: true };

  const path = root ? given : realPathOf(given);
  if (!old) return { state: "missing", path };
  if (old.isSymbolicLink()) return { state: "out of date", path };
  if (!old.isFile()) throw new SparedError("It is not a file.", false);
  if (await isUpToDate(path, old, body)) return { state: "up to date", path };
  if (root && !force) await spareOwnDrawing(path, file);
  return { state: "out of date", path, mode: Number(old.mode & PERMISSIONS) };
}

/** Writes nothing, and refuses what `saveFile` would refuse. */
export async function checkFile(file: FileToSave): Promise<FileState> {
  return (await planOf(file)).state;
}

/** A file that is up to date is not touched, so that build tools and Git see no change. */
export async function saveFile(file: FileToSave): Promise<FileState> {
  const { state, path, mode, isStream } = await planOf(file);
  if (isStream) writeFileSync(path, file.body);
  else if (state !== "up to date") {
    // Where a file is in the way, writing names the cause better than this would.
    if (!existsSync(dirname(path))) mkdirSync(dirname(path), { recursive: true });
    await replaceFile(path, [file.body], { mode });
  }
  saved.set(path, crc32(file.body));
  return state;
}

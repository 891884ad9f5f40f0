import { type BigIntStats, createReadStream, existsSync, fstatSync, statSync } from "node:fs";
import {
  inputTooLarge,
  type Limits,
  openDocument,
  readDocument,
  type SceneDocument,
} from "../../shared-render/index.ts";
import { isFile, readFileWithin } from "../files/read.ts";
import { Vaults } from "../files/vault.ts";
import { concerning } from "./failure.ts";
import { PIPE } from "./names.ts";

const STDIN = 0;
const CLOCK_TICK_MILLISECONDS = 20;

/** The same for every name that a file has: links, and other spellings on a disk that ignores case. */
function identityOf({ dev, ino }: BigIntStats): string {
  return `${dev}:${ino}`;
}

function fingerprintOf(stats: BigIntStats): string {
  // Two writes within one tick of the disk's clock have the same times, so a fingerprint taken that soon is not trusted.
  const isFresh = Math.abs(Date.now() - Number(stats.ctimeMs)) < CLOCK_TICK_MILLISECONDS;
  return [identityOf(stats), stats.size, stats.mtimeNs, stats.ctimeNs, isFresh].join(":");
}

function statsIfAny(path: string): BigIntStats | undefined {
  try {
    return statSync(path, { bigint: true, throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** Changes whenever the file is written, replaced or removed. */
export function currentFingerprint(path: string): string {
  const stats = statsIfAny(path);
  return stats ? fingerprintOf(stats) : "none";
}

async function collect(stream: AsyncIterable<Uint8Array>, limits: Limits): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of stream) {
    size += chunk.length;
    if (size > limits.inputBytes) throw inputTooLarge(limits);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** How drawings are read. */
export interface InputSettings {
  limits: Limits;
  /** The paths of font files, by family id or name. */
  fonts: Readonly<Record<string, string>>;
}

/** Reads the files of one run, and remembers them so that none is overwritten. */
export class Inputs {
  /** Of each file, from just before it was first read. */
  readonly fingerprints = new Map<string, string>();
  readonly #limits: Limits;
  readonly #fontPaths: InputSettings["fonts"];
  readonly #fonts = new Map<string, Uint8Array>();
  /** What came from a pipe, which cannot be read twice. */
  readonly #piped = new Map<string, Uint8Array>();
  readonly #identities = new Set<string>();
  readonly #vaults = new Vaults((path) => this.read(path));

  constructor({ limits, fonts }: InputSettings) {
    this.#limits = limits;
    this.#fontPaths = fonts;
    for (const path of Object.values(fonts)) this.spare(path);
  }

  /** Keeps a file from being overwritten, though it has not been read. Gives false if there is no such file. */
  spare(path: string, stats: BigIntStats | undefined = statsIfAny(path)): boolean {
    if (!stats?.isFile()) return false;
    this.#identities.add(identityOf(stats));
    return true;
  }

  includes(stats: BigIntStats): boolean {
    return this.#identities.has(identityOf(stats));
  }

  async read(path: string): Promise<Uint8Array> {
    if (/^https?:\/\//i.test(path) && !existsSync(path)) {
      throw new Error("This is a URL, and only files are read. Pipe it in: curl -L <url> | excaledge -");
    }
    const stats = path === PIPE ? fstatSync(STDIN, { bigint: true }) : statSync(path, { bigint: true });
    this.spare(path, stats);
    if (!this.fingerprints.has(path)) this.fingerprints.set(path, fingerprintOf(stats));
    if (stats.isDirectory()) throw new Error("This is a folder. To convert the drawings in it, use excaledge -r.");
    if (stats.isFile() && path !== PIPE) return readFileWithin(path, this.#limits);
    const bytes = await collect(path === PIPE ? process.stdin : createReadStream(path), this.#limits);
    this.#piped.set(path, bytes);
    return bytes;
  }

  /** The bare scenes of drawings that have been opened before. The missing side of a diff has none. */
  async scenesIn(paths: readonly string[]): Promise<SceneDocument[]> {
    const files = await Promise.all(paths.map((path) => this.#piped.get(path) ?? this.read(path)));
    return files.filter(({ length }) => length > 0).map((bytes) => readDocument(bytes, this.#limits));
  }

  /** The drawing with the images that it links to, as seen from `place`. One from a pipe lies in the working folder. */
  async open(path: string, place: string = path): Promise<SceneDocument> {
    const bytes = await this.read(path);
    const isOnDisk = place !== PIPE && isFile(place);
    const document = await openDocument(bytes, this.#limits, this.#vaults.placeOf(isOnDisk ? place : "stdin"));
    for (const [family, file] of Object.entries(this.#fontPaths)) {
      if (!this.#fonts.has(family)) this.#fonts.set(family, await concerning(file, () => this.read(file)));
    }
    return { ...document, fonts: { ...document.fonts, ...Object.fromEntries(this.#fonts) } };
  }
}

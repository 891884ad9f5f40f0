import { type BigIntStats, createReadStream, existsSync, fstatSync, readFileSync, statSync } from "node:fs";
import { inputTooLarge, type Limits, openDocument, type SceneDocument } from "../../shared-render/index.ts";
import { Vaults } from "../files/vault.ts";
import { PIPE } from "./names.ts";

const STDIN = 0;

/** The same for every name that a file has: links, and other spellings on a disk that ignores case. */
function identityOf({ dev, ino }: BigIntStats): string {
  return `${dev}:${ino}`;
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

/** Reads the files of one run, and remembers them so that none is overwritten. */
export class Inputs {
  readonly #limits: Limits;
  readonly #identities = new Set<string>();
  readonly #vaults = new Vaults((path) => this.read(path));

  constructor(limits: Limits) {
    this.#limits = limits;
  }

  protect(path: string): BigIntStats {
    const stats = path === PIPE ? fstatSync(STDIN, { bigint: true }) : statSync(path, { bigint: true });
    if (stats.isFile()) this.#identities.add(identityOf(stats));
    return stats;
  }

  includes(stats: BigIntStats): boolean {
    return this.#identities.has(identityOf(stats));
  }

  async read(path: string): Promise<Uint8Array> {
    if (/^https?:\/\//i.test(path) && !existsSync(path)) {
      throw new Error("This is a URL, and only files are read. Pipe it in: curl -L <url> | excaledge -");
    }
    const stats = this.protect(path);
    if (stats.isDirectory()) throw new Error("This is a folder. To convert the drawings in it, use excaledge -r.");
    if (!stats.isFile()) return collect(path === PIPE ? process.stdin : createReadStream(path), this.#limits);
    if (stats.size > this.#limits.inputBytes) throw inputTooLarge(this.#limits);
    return readFileSync(path === PIPE ? STDIN : path);
  }

  /** The drawing with the images that it links to, as seen from `place`. One from a pipe lies in the working folder. */
  async open(path: string, place: string = path): Promise<SceneDocument> {
    const bytes = await this.read(path);
    const isFile = place !== PIPE && statSync(place, { throwIfNoEntry: false })?.isFile();
    return openDocument(bytes, this.#limits, this.#vaults.placeOf(isFile ? place : "stdin"));
  }
}

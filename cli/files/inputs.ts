import { type BigIntStats, createReadStream, existsSync, fstatSync, readFileSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { inputTooLarge, type Limits } from "../../shared-render/index.ts";
import type { ImageLoader } from "../reading.ts";
import { PIPE } from "./names.ts";
import { Vaults } from "./vault.ts";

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
  readonly #vaults = new Vaults();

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

  /** A drawing from a pipe is taken to lie in the working folder. */
  imagesOf(drawing: string): ImageLoader {
    return (target) => {
      const isFile = drawing !== PIPE && statSync(drawing).isFile();
      const path = this.#vaults.find(target, isFile ? dirname(drawing) : ".");
      return path === undefined ? undefined : this.read(path);
    };
  }
}

/** KV's interface over a folder. Each key is a file named by its hash: a line of JSON about it, then its value. */
import { createHash } from "node:crypto";
import { createReadStream } from "node:fs";
import { readFile, rm } from "node:fs/promises";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import type { KvNamespace } from "../../worker/bindings.ts";
import { finishedFiles, unlessAbsent, writeDurably } from "./durable-file.ts";

/** More than a key and its metadata take. */
const MAX_HEAD_BYTES = 16_000;
const FORMAT_VERSION = 1;

interface Head {
  formatVersion: number;
  key: string;
  metadata?: unknown;
  expiresAt?: number;
}

function split(file: Buffer): { head: Head; value: Buffer } {
  const end = file.indexOf("\n");
  return { head: JSON.parse(file.toString("utf8", 0, end)), value: file.subarray(end + 1) };
}

function hasExpired({ expiresAt = Infinity }: Head): boolean {
  return expiresAt <= Date.now();
}

export class FileStore implements KvNamespace {
  readonly #folder: string;

  constructor(folder: string) {
    this.#folder = folder;
  }

  get(key: string, type: "json"): Promise<unknown>;
  get(key: string, type: "arrayBuffer"): Promise<ArrayBuffer | null>;
  async get(key: string, type: "json" | "arrayBuffer"): Promise<unknown> {
    const entry = await this.#read(key);
    if (!entry) return null;
    return type === "json" ? JSON.parse(entry.value.toString()) : new Uint8Array(entry.value).buffer;
  }

  async getWithMetadata(key: string): Promise<{ value: ReadableStream | null; metadata: unknown }> {
    const entry = await this.#read(key);
    return { value: entry ? new Response(entry.value as BodyInit).body : null, metadata: entry?.head.metadata ?? null };
  }

  put(
    key: string,
    value: string | Uint8Array,
    { expirationTtl, metadata }: Parameters<KvNamespace["put"]>[2] = {},
  ): Promise<void> {
    const head: Head = {
      formatVersion: FORMAT_VERSION,
      key,
      metadata,
      expiresAt: expirationTtl && Date.now() + expirationTtl * 1000,
    };
    return writeDurably(this.#pathOf(key), [`${JSON.stringify(head)}\n`, value]);
  }

  delete(key: string): Promise<void> {
    return rm(this.#pathOf(key), { force: true });
  }

  async list({ prefix }: { prefix: string }): Promise<{ keys: { metadata?: unknown }[] }> {
    return { keys: (await this.#heads()).filter((head) => head.key.startsWith(prefix) && !hasExpired(head)) };
  }

  async removeExpired(): Promise<void> {
    // Each is read again, since it may have been written anew meanwhile.
    for (const { key } of (await this.#heads()).filter(hasExpired))
      if (!(await this.#read(key))) await this.delete(key);
  }

  async #heads(): Promise<Head[]> {
    const heads: Head[] = [];
    for (const name of (await finishedFiles(this.#folder)).filter((each) => /^[0-9a-f]{64}$/.test(each))) {
      const start = await unlessAbsent(buffer(createReadStream(join(this.#folder, name), { end: MAX_HEAD_BYTES })));
      if (start) heads.push(split(start).head);
    }
    return heads;
  }

  async #read(key: string): Promise<{ head: Head; value: Buffer } | undefined> {
    const file = await unlessAbsent(readFile(this.#pathOf(key)));
    const entry = file && split(file);
    return entry && !hasExpired(entry.head) ? entry : undefined;
  }

  #pathOf(key: string): string {
    return join(this.#folder, createHash("sha256").update(key).digest("hex"));
  }
}

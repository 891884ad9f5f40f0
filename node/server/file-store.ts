/**
 * KV's interface over a folder. Each key is a file named by its hash: a line of JSON about it, then its value.
 * A damaged file is reported and counts as absent. It stays until its key is written again or deleted.
 */
import { createHash } from "node:crypto";
import { createReadStream } from "node:fs";
import { readFile, rm } from "node:fs/promises";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import * as v from "valibot";
import type { KvNamespace } from "../../worker/bindings.ts";
import { finishedFiles, unlessAbsent, writeDurably } from "./durable-file.ts";

/** More than a key and its metadata take. */
const MAX_HEAD_BYTES = 16_000;
const FORMAT_VERSION = 1;

const HEAD = v.object({
  formatVersion: v.number(),
  key: v.string(),
  metadata: v.optional(v.unknown()),
  expiresAt: v.optional(v.number()),
  /** Of the value. Release 0.2 did not write it. */
  bytes: v.optional(v.number()),
});
const JSON_TEXT = v.pipe(v.string(), v.parseJson());
const HEAD_LINE = v.pipe(JSON_TEXT, HEAD);

type Head = v.InferOutput<typeof HEAD>;

interface Entry {
  head: Head;
  value: Buffer;
}

function split(file: Buffer): Entry | undefined {
  const end = file.indexOf("\n");
  const { success, output: head } = v.safeParse(HEAD_LINE, file.toString("utf8", 0, Math.max(end, 0)));
  return success ? { head, value: file.subarray(end + 1) } : undefined;
}

function hasExpired({ expiresAt = Infinity }: Head): boolean {
  return expiresAt <= Date.now();
}

export class FileStore implements KvNamespace {
  readonly #folder: string;
  readonly #report: (error: unknown) => void;

  constructor(folder: string, report: (error: unknown) => void) {
    this.#folder = folder;
    this.#report = report;
  }

  get(key: string, type: "json"): Promise<unknown>;
  get(key: string, type: "arrayBuffer"): Promise<ArrayBuffer | null>;
  async get(key: string, type: "json" | "arrayBuffer"): Promise<unknown> {
    const entry = await this.#read(key);
    if (!entry) return null;
    if (type === "arrayBuffer") return new Uint8Array(entry.value).buffer;
    const { success, output } = v.safeParse(JSON_TEXT, entry.value.toString());
    if (!success) this.#reportDamage(this.#pathOf(key));
    return success ? output : null;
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
      bytes: Buffer.byteLength(value),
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
    for (const { key } of (await this.#heads()).filter(hasExpired)) {
      // It is read again, since it may have been written anew meanwhile.
      const head = await this.#headOf(this.#pathOf(key));
      if (head && hasExpired(head)) await this.delete(key).catch(this.#report);
    }
  }

  async #heads(): Promise<Head[]> {
    const heads: Head[] = [];
    for (const name of (await finishedFiles(this.#folder)).filter((each) => /^[0-9a-f]{64}$/.test(each))) {
      const head = await this.#headOf(join(this.#folder, name));
      if (head) heads.push(head);
    }
    return heads;
  }

  /** It never throws, so that one file cannot stop a walk over all. */
  async #headOf(path: string): Promise<Head | undefined> {
    try {
      const start = await unlessAbsent(buffer(createReadStream(path, { end: MAX_HEAD_BYTES })));
      return start && (split(start)?.head ?? this.#reportDamage(path));
    } catch (error) {
      this.#report(error);
      return undefined;
    }
  }

  async #read(key: string): Promise<Entry | undefined> {
    const path = this.#pathOf(key);
    const file = await unlessAbsent(readFile(path));
    if (!file) return undefined;
    const entry = split(file);
    if (!entry || entry.value.length !== (entry.head.bytes ?? entry.value.length)) return this.#reportDamage(path);
    return hasExpired(entry.head) ? undefined : entry;
  }

  #reportDamage(path: string): undefined {
    this.#report(new Error(`The record ${path} is damaged, and counts as absent. Restore it or remove it.`));
  }

  #pathOf(key: string): string {
    return join(this.#folder, createHash("sha256").update(key).digest("hex"));
  }
}

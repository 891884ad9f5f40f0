import { type Limits, withoutDefaults } from "../../shared-render/index.ts";
import type { PassRateLimit } from "../admission/rate-limit.ts";
import { MAX_PROXY_BYTES } from "../client.ts";
import { sha256 } from "../digest.ts";
import type { Source } from "../sources/source.ts";
import type { EdgeCache } from "../storage/edge-cache.ts";
import { readVersioned } from "../storage/record.ts";
import type { Store } from "../storage/store.ts";
import type { Task } from "../task.ts";
import { type Artifact, type ArtifactDetails, jsonOf } from "./artifact.ts";
import type { Order, Runner } from "./runner.ts";
import type { Input, Work } from "./work.ts";

/** How to make an output: the drawings, and what to do with them. */
export interface Recipe {
  sources: Source[];
  work: Work;
}

export interface Obtained {
  key: string;
  details: ArtifactDetails;
  /** A stream where a cached body is too large to be worth holding. */
  body: Uint8Array | ReadableStream<Uint8Array>;
  size: number;
  wasCached: boolean;
}

const STREAM_ABOVE_BYTES = 512_000;
const MAX_KV_VALUE_BYTES = 25_000_000;
const PUBLISHED_SECONDS = 30 * 24 * 60 * 60;
const REPUBLISH_AFTER_MILLISECONDS = 24 * 60 * 60 * 1000;

function obtained(key: string, artifact: Artifact, wasCached: boolean): Obtained {
  return { key, ...artifact, size: artifact.body.length, wasCached };
}

/** One spelling for requests that give the same output. A diff does not use its drawings' export settings. */
function canonical(work: Work, sources: readonly Source[]): Work {
  if (work.kind === "diff")
    return { ...work, request: { ...work.request, options: withoutDefaults(work.request.options) } };
  return "options" in work && sources.every(({ isPlain }) => isPlain)
    ? { ...work, options: withoutDefaults(work.options) }
    : work;
}

export async function bytesOf({ body }: Obtained): Promise<Uint8Array> {
  return body instanceof Uint8Array ? body : new Uint8Array(await new Response(body).arrayBuffer());
}

export interface ArtifactTools {
  rendererVersion: string;
  runner: Runner;
  limits: Limits;
  cache: EdgeCache;
  store: Store;
  task: Task;
  passRateLimit: PassRateLimit;
}

/** Finished outputs, filed under the hash of all that decides them. */
export class Artifacts {
  readonly #tools: ArtifactTools;

  constructor(tools: ArtifactTools) {
    this.#tools = tools;
  }

  /** Private content has keys of its own, so that nobody can confirm a guess at it by getting a cache hit. */
  keyOf({ sources, work }: Recipe): Promise<string> {
    const { rendererVersion, limits } = this.#tools;
    const contents = sources.map(({ hash, isPrivate, isBundle }) => [hash, isPrivate, isBundle]);
    // These limits can shrink a picture. The others can only refuse it.
    const { outputPixels, paintedPixels, imagePixels } = limits;
    return sha256(
      JSON.stringify([rendererVersion, outputPixels, paintedPixels, imagePixels, contents, canonical(work, sources)]),
    );
  }

  /** The recipe's output from the nearest cache that has it, or newly made. A hit reads and parses no scene. */
  async obtain(recipe: Recipe, knownKey?: string): Promise<Obtained> {
    const key = knownKey ?? (await this.keyOf(recipe));
    const cached = await this.findCached(key);
    if (cached) return cached;
    await this.#tools.passRateLimit();
    const mayBePublished = recipe.sources.some((source) => source.mayBePublished);
    return (mayBePublished ? await this.#findPublished(key) : undefined) ?? this.#make(recipe);
  }

  async findCached(key: string): Promise<Obtained | undefined> {
    return this.#findInMemory(key) ?? this.#findInCache(key);
  }

  /** For a small output that is not worth a call to the cache. Only this isolate keeps it, and no rate limit applies. */
  async compute(recipe: Recipe): Promise<Artifact> {
    const { runner, cache } = this.#tools;
    const order = await this.#orderFor(recipe);
    const name = `render/${order.key}`;
    const artifact =
      cache.remembered<ArtifactDetails>(name) ?? (await runner.inTurn(order.work, () => runner.perform(order)));
    cache.remember(name, artifact);
    return artifact;
  }

  /** The same output, or a reduced one where it is a picture that GitHub's proxy would drop for its size. */
  async fitForProxy(recipe: Recipe, whole: Obtained): Promise<Obtained> {
    if (whole.size <= MAX_PROXY_BYTES || !whole.details.contentType.startsWith("image/")) return whole;
    if (!(whole.body instanceof Uint8Array)) await whole.body.cancel();
    return this.obtain({ ...recipe, work: { ...recipe.work, maxBytes: MAX_PROXY_BYTES } });
  }

  /** Renders ahead of time for every data centre, and for the proxy too. */
  async prepare(recipe: Recipe): Promise<ArtifactDetails> {
    const whole = await this.obtain(recipe);
    if (whole.size <= MAX_KV_VALUE_BYTES) await this.#publish(whole);
    const fitted = await this.fitForProxy(recipe, { ...whole, body: new Uint8Array() });
    if (fitted.key !== whole.key) await this.#publish(fitted);
    return whole.details;
  }

  /** Puts an output where every data centre finds it. Its details go first, since they can outgrow KV's metadata. */
  async #publish(output: Obtained): Promise<void> {
    if (await this.#isNewlyPublished(output.key))
      return output.body instanceof Uint8Array ? undefined : output.body.cancel();
    const details = new TextEncoder().encode(JSON.stringify(output.details));
    const bytes = new Uint8Array(details.length + output.size);
    bytes.set(details);
    bytes.set(await bytesOf(output), details.length);
    await this.#tools.store.putBytes(
      `render/${output.key}`,
      bytes,
      { detailsBytes: details.length, publishedAt: this.#tools.task.now() },
      PUBLISHED_SECONDS,
    );
  }

  /** Many pushes and spellings of options lead to one key, and KV allows a hundred times more reads than writes. */
  async #isNewlyPublished(key: string): Promise<boolean> {
    const { store, task } = this.#tools;
    const stored = await task.tolerate("store read", () => store.open(`render/${key}`));
    await stored?.body.cancel();
    const publishedAt = readVersioned<{ publishedAt?: number }>(stored?.metadata)?.publishedAt ?? -Infinity;
    return task.now() - publishedAt < REPUBLISH_AFTER_MILLISECONDS;
  }

  #findInMemory(key: string): Obtained | undefined {
    const artifact = this.#tools.cache.remembered<ArtifactDetails>(`render/${key}`);
    return artifact && obtained(key, artifact, true);
  }

  async #findInCache(key: string): Promise<Obtained | undefined> {
    const { cache, task } = this.#tools;
    const found = await cache.open<ArtifactDetails>(`render/${key}`);
    if (!found) return undefined;
    const { details, response } = found;
    const size = Number(response.headers.get("Content-Length"));
    if (size > STREAM_ABOVE_BYTES && response.body) return { key, details, body: response.body, size, wasCached: true };
    const body = await task.tolerate("cache read", async () => new Uint8Array(await response.arrayBuffer()));
    if (body) cache.remember(`render/${key}`, { details, body });
    return body && obtained(key, { details, body }, true);
  }

  #findPublished(key: string): Promise<Obtained | undefined> {
    const { cache, store, task } = this.#tools;
    return task.tolerate("store read", async () => {
      const stored = await store.open(`render/${key}`);
      const layout = readVersioned<{ detailsBytes: number }>(stored?.metadata);
      if (!stored || !layout) return undefined;
      const bytes = new Uint8Array(await new Response(stored.body).arrayBuffer());
      const details = jsonOf<ArtifactDetails>(bytes.subarray(0, layout.detailsBytes));
      const artifact = { details, body: bytes.subarray(layout.detailsBytes) };
      await cache.put(`render/${key}`, artifact);
      return obtained(key, artifact, true);
    });
  }

  async #orderFor(recipe: Recipe): Promise<Order> {
    const inputs: Input[] = [];
    for (const source of recipe.sources)
      inputs.push({ bytes: await source.read(), isBundle: source.isBundle, isPrivate: source.isPrivate });
    // Reading can find that a source has moved on, and the key must name what is drawn.
    return { key: await this.keyOf(recipe), work: recipe.work, inputs, limits: this.#tools.limits };
  }

  async #make(recipe: Recipe): Promise<Obtained> {
    const { runner, cache } = this.#tools;
    const order = await this.#orderFor(recipe);
    const { key } = order;
    return runner.inTurn(order.work, async () => {
      const madeMeanwhile = this.#findInMemory(key);
      if (madeMeanwhile) return madeMeanwhile;
      const artifact = await runner.perform(order);
      await cache.put(`render/${key}`, artifact);
      // Sent from the cache, a large picture holds no memory while a slow client reads it.
      const streamed = artifact.body.length > STREAM_ABOVE_BYTES ? await this.#findInCache(key) : undefined;
      return streamed ? { ...streamed, wasCached: false } : obtained(key, artifact, false);
    });
  }
}

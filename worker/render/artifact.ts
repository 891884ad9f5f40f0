import { type ResolvedOptions, readDocument, type SceneDocument } from "../../shared-render/index.ts";
import { alone } from "../admission/gate.ts";
import { passRateLimit } from "../admission/rate-limit.ts";
import { sha256 } from "../digest.ts";
import type { Services } from "../services.ts";
import type { Source } from "../sources/source.ts";
import type { Entry } from "../storage/edge-cache.ts";
import { unstamp } from "../storage/record.ts";
import { fitWarnings } from "./warnings.ts";

export interface ArtifactDetails {
  contentType: string;
  width?: number;
  height?: number;
  warnings: string[];
  /** Further response headers. */
  headers?: Record<string, string>;
}

/** A finished output. */
export type Artifact = Entry<ArtifactDetails>;

/** How to make an output, and what it depends on. */
export interface Recipe {
  sources: Source[];
  /** With the sources' content, all that decides the output. JSON in a fixed order. */
  variant: unknown;
  /** Gets a document for each source. Runs only when nothing is cached. */
  make(documents: SceneDocument[]): Promise<Artifact>;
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
const PUBLISHED_SECONDS = 30 * 24 * 60 * 60;

/** Private content has keys of its own, so that nobody can confirm a guess at it by getting a cache hit. */
export function artifactKey({ renderer, config }: Services, sources: Source[], variant: unknown): Promise<string> {
  const contents = sources.map(({ hash, isPrivate }) => [hash, isPrivate]);
  // These limits can shrink a picture. The others can only refuse it.
  const { outputPixels, paintedPixels, imagePixels } = config.limits;
  return sha256(JSON.stringify([renderer.version, outputPixels, paintedPixels, imagePixels, contents, variant]));
}

export async function renderArtifact(
  { renderer }: Services,
  document: SceneDocument,
  options: ResolvedOptions,
): Promise<Artifact> {
  const { body, contentType, width, height, warnings } = await renderer.render(document, options);
  return { body, details: { contentType, width, height, warnings: fitWarnings(warnings) } };
}

export function renderRecipe(services: Services, source: Source, options: ResolvedOptions): Recipe {
  return { sources: [source], variant: options, make: ([document]) => renderArtifact(services, document, options) };
}

function obtained(key: string, artifact: Artifact, wasCached: boolean): Obtained {
  return { key, ...artifact, size: artifact.body.length, wasCached };
}

function findInMemory(services: Services, key: string): Obtained | undefined {
  const artifact = services.memory.get<Artifact>(`render/${key}`);
  return artifact && obtained(key, artifact, true);
}

async function findInCache(services: Services, key: string): Promise<Obtained | undefined> {
  const found = await services.cache.open<ArtifactDetails>(`render/${key}`);
  if (!found) return undefined;
  const { details, response } = found;
  const size = Number(response.headers.get("Content-Length"));
  if (size > STREAM_ABOVE_BYTES && response.body) return { key, details, body: response.body, size, wasCached: true };
  const body = await services.tolerate("cache read", async () => new Uint8Array(await response.arrayBuffer()));
  if (body) services.memory.set(`render/${key}`, { details, body }, body.length);
  return body && obtained(key, { details, body }, true);
}

function findPublished(services: Services, key: string): Promise<Obtained | undefined> {
  return services.tolerate("store read", async () => {
    const stored = await services.store.open(`render/${key}`);
    const layout = unstamp<{ detailsBytes: number }>(stored?.metadata);
    if (!stored || !layout) return undefined;
    const bytes = new Uint8Array(await new Response(stored.body).arrayBuffer());
    const details = JSON.parse(new TextDecoder().decode(bytes.subarray(0, layout.detailsBytes)));
    const artifact = { details, body: bytes.subarray(layout.detailsBytes) };
    await services.cache.put(`render/${key}`, artifact);
    return obtained(key, artifact, true);
  });
}

export async function bytesOf({ body }: Obtained): Promise<Uint8Array> {
  return body instanceof Uint8Array ? body : new Uint8Array(await new Response(body).arrayBuffer());
}

/** Puts an output where every data centre finds it. Its details go first, since they can outgrow KV's metadata. */
export async function publish(services: Services, output: Obtained): Promise<void> {
  const details = new TextEncoder().encode(JSON.stringify(output.details));
  const bytes = new Uint8Array(details.length + output.size);
  bytes.set(details);
  bytes.set(await bytesOf(output), details.length);
  await services.store.putBytes(`render/${output.key}`, bytes, { detailsBytes: details.length }, PUBLISHED_SECONDS);
}

async function make(services: Services, recipe: Recipe): Promise<Obtained> {
  await passRateLimit(services);
  const inputs: Uint8Array[] = [];
  for (const source of recipe.sources) inputs.push(await source.read());
  // Reading can find that a source has moved on, and the key must name what is drawn.
  const key = await artifactKey(services, recipe.sources, recipe.variant);
  return alone(async () => {
    const madeMeanwhile = findInMemory(services, key);
    if (madeMeanwhile) return madeMeanwhile;
    const artifact = await recipe.make(inputs.splice(0).map((input) => readDocument(input, services.config.limits)));
    await services.cache.put(`render/${key}`, artifact);
    // Sent from the cache, a large picture holds no memory while a slow client reads it.
    const streamed = artifact.body.length > STREAM_ABOVE_BYTES ? await findInCache(services, key) : undefined;
    return streamed ? { ...streamed, wasCached: false } : obtained(key, artifact, false);
  });
}

/** The recipe's output from the nearest cache that has it, or newly made. A hit reads and parses no scene. */
export async function obtain(services: Services, recipe: Recipe, knownKey?: string): Promise<Obtained> {
  const key = knownKey ?? (await artifactKey(services, recipe.sources, recipe.variant));
  const mayBePublished = recipe.sources.length === 1 && recipe.sources[0].mayBePublished;
  return (
    findInMemory(services, key) ??
    (await findInCache(services, key)) ??
    (mayBePublished ? await findPublished(services, key) : undefined) ??
    make(services, recipe)
  );
}

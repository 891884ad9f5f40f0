/** Reads public files with a token, for when a forge limits anonymous requests. */
import type * as v from "valibot";
import { type FetchRequest, parseAnswer, UNCHANGED } from "../outbound/fetcher.ts";
import { RateLimited } from "../outbound/refusals.ts";
import { Problem } from "../problem.ts";
import type { Variables } from "../variables.ts";
import type { Forge, ForgeReader, ForgeTools } from "./forge.ts";
import { labelOf, type RepositoryFile } from "./repository-file.ts";

/** Forges hide what is private with 404. So on a public read these are about us or our token, and not about the file. */
export const TRANSIENT_FOR_PUBLIC_READS = [401, 403];

/** How to ask a forge whether anyone may read a repository's files. */
export interface Visibility {
  request(file: RepositoryFile): Omit<FetchRequest, "etag">;
  isPublic: v.GenericSchema<unknown, boolean>;
}

/** The private token given under this name too is not used, since it may serve only signed URLs and webhooks. */
export function publicTokenOf(
  { tokenVariable, publicTokenVariable }: Pick<Forge, "tokenVariable" | "publicTokenVariable">,
  variables: Variables,
): string | undefined {
  const token = variables.text(publicTokenVariable);
  return token === variables.text(tokenVariable) ? undefined : token;
}

/** Asks conditionally, since GitHub does not count a 304 against a token's quota. */
async function isPublic(
  visibility: Visibility,
  file: RepositoryFile,
  { fetcher, memory }: ForgeTools,
): Promise<boolean> {
  const request = visibility.request(file);
  const key = `public/${request.url}`;
  const answer = await fetcher.fetch({ ...request, accept: "application/json", etag: memory.get<string>(key) });
  if (answer === UNCHANGED) return true;
  if (!parseAnswer(answer, request.label, visibility.isPublic)) return false;
  memory.set(key, answer.etag, key.length);
  return true;
}

/**
 * The reader's token may open private repositories. So it reads nothing until the forge has said, during the same
 * request, that the repository is public.
 */
export function publicOnly(reader: ForgeReader, visibility: Visibility, tools: ForgeTools): ForgeReader {
  const verdicts = new Map<string, Promise<boolean>>();
  const refusePrivate = async (file: RepositoryFile): Promise<void> => {
    if (!verdicts.has(file.name)) verdicts.set(file.name, isPublic(visibility, file, tools));
    if (!(await verdicts.get(file.name))) throw new Problem("source-not-found", `${labelOf(file)} was not found.`);
  };
  return {
    read: (file, etag) => refusePrivate(file).then(() => reader.read(file, etag)),
    list: (file) => refusePrivate(file).then(() => reader.list(file)),
  };
}

/** The fallback reader takes over while the forge limits the first. */
export function withFallback(first: ForgeReader, fallback: ForgeReader): ForgeReader {
  const attempt = <Value>(ask: (reader: ForgeReader) => Promise<Value>): Promise<Value> =>
    ask(first).catch((error) => (error instanceof RateLimited ? ask(fallback) : Promise.reject(error)));
  return {
    read: (file, etag) => attempt((reader) => reader.read(file, etag)),
    list: (file) => attempt((reader) => reader.list(file)),
  };
}

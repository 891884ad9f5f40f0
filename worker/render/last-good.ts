/** The picture that a URL last showed in this data centre, for when a newer one cannot be rendered. */
import { sha256 } from "../digest.ts";
import type { EdgeCache } from "../storage/edge-cache.ts";
import type { Artifacts, Obtained } from "./artifacts.ts";
import type { Work } from "./work.ts";

const WARNING = "The newest version could not be rendered just now, so this is the last good picture.";

interface Shown {
  /** The picture's. */
  key: string;
}

/** The work is part of the name, since one URL gives different clients different pictures. */
async function nameOf(url: string, work: Work): Promise<string> {
  return `shown/${await sha256(JSON.stringify([url, work]))}`;
}

export async function noteLastGood(cache: EdgeCache, url: string, work: Work, key: string): Promise<void> {
  const name = await nameOf(url, work);
  if (cache.remembered<Shown>(name)?.details.key === key) return;
  await cache.put<Shown>(name, { details: { key }, body: new Uint8Array() });
}

export async function findLastGood(
  cache: EdgeCache,
  artifacts: Artifacts,
  url: string,
  work: Work,
): Promise<Obtained | undefined> {
  const shown = await cache.get<Shown>(await nameOf(url, work));
  const picture = shown && (await artifacts.findCached(shown.details.key));
  return picture && { ...picture, details: { ...picture.details, warnings: [WARNING, ...picture.details.warnings] } };
}

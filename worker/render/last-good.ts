/** The picture that a URL last showed in this data centre, for when a newer one cannot be rendered. */
import { sha256 } from "../digest.ts";
import type { EdgeCache } from "../storage/edge-cache.ts";
import type { Artifacts, Obtained, Recipe } from "./artifacts.ts";

const WARNING = "The newest version could not be rendered just now, so this is the last good picture.";
const HOUR = 60 * 60 * 1000;
/** A spent quota returns within a day. An older picture may show what its owner removed long ago. */
const MAX_AGE = 48 * HOUR;

interface Shown {
  /** The picture's. */
  key: string;
  shownAt: number;
}

/** One URL gives different clients different pictures, and a diff must not show a side that has been deleted. */
export async function lastGoodName(url: string, { work, sources }: Recipe): Promise<string> {
  return `shown/${await sha256(JSON.stringify([url, work, sources.map(({ isMissing }) => isMissing)]))}`;
}

export async function noteLastGood(cache: EdgeCache, name: string, key: string, now: number): Promise<void> {
  const noted = cache.remembered<Shown>(name)?.details;
  if (noted?.key === key && now - noted.shownAt < HOUR) return;
  await cache.put<Shown>(name, { details: { key, shownAt: now }, body: new Uint8Array() });
}

export async function findLastGood(
  cache: EdgeCache,
  artifacts: Artifacts,
  name: string,
  now: number,
): Promise<Obtained | undefined> {
  const shown = (await cache.get<Shown>(name))?.details;
  const picture = shown && now - shown.shownAt < MAX_AGE ? await artifacts.findCached(shown.key) : undefined;
  return picture && { ...picture, details: { ...picture.details, warnings: [WARNING, ...picture.details.warnings] } };
}
